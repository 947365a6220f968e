package radcal.core.nonlinearity.align;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Sampling;

/**
 * The calibration views of one detector and sweep, in step with each other as far as is known.
 *
 * @param hots in order of time, faulty ones too
 * @param coldSlip the whole samples that have been taken out of all cold views
 * @param likelySlip what the search by whole samples takes that to be, which jitter may mislead; it is costly, and made on demand
 * @param others the indices of the views of other sources
 * @param probes a few of those, which tell how the two sources lie against each other
 */
public record AlignedViews(
        List<RawScan> hots,
        List<RawScan> colds,
        SubsampleAlignment jitter,
        int coldSlip,
        IntSupplier likelySlip,
        int[] others,
        List<RawScan> probes) {
    private static final int PROBES = 3;

    /** Where every scan must be aligned, more views are asked, so that some differ from both sources. */
    private static final int MORE_PROBES = 8;

    /** A source's temperature turns the phase of its views, so those further apart than this say nothing of jitter. */
    private static final double SAME_SOURCE_KELVIN = 2;

    /** Reads the views with some indices; empty if a source has none with numbers. */
    public static Optional<AlignedViews> read(FrontEnd frontEnd, Sources sources, int[] hot, int[] cold, int[] others) {
        FringeSlipSearch search = new FringeSlipSearch(frontEnd);
        List<RawScan> hots = search.group(hot);
        List<RawScan> colds =
                Arrays.stream(cold).mapToObj(view -> frontEnd.read(view, 0)).toList();
        if (Faults.best(hots).isEmpty() || Faults.best(colds).isEmpty()) {
            return Optional.empty();
        }
        if (!Arrays.stream(cold).allMatch(view -> frontEnd.view(view).isSpace())) {
            return Optional.of(of(frontEnd, sources, hots, search.group(colds), others));
        }
        Sampling sampling = frontEnd.sampling();
        boolean jitter = !SubsampleAlignment.measured(
                        delays(hots, frontEnd).map(SourceDelays::jitter).orElse(0.0), sampling)
                .steady();
        MoonScreen moon = new MoonScreen(Faults.best(hots), jitter, sampling, frontEnd.settings());
        // A lit view would mislead the search for slips, and a view that has slipped can be screened only after it.
        colds = search.group(moon.screen(colds));
        boolean slipped = colds.stream().anyMatch(scan -> scan.slip() != 0);
        return Optional.of(of(frontEnd, sources, hots, slipped ? moon.screen(colds) : colds, others));
    }

    /** From the views of two sources, each in step among themselves by whole samples, and each with one that has numbers. */
    public static AlignedViews of(
            FrontEnd frontEnd, Sources sources, List<RawScan> hots, List<RawScan> colds, int[] others) {
        Optional<SourceDelays> ofHot = delays(hots, frontEnd);
        Optional<SourceDelays> ofCold = delays(colds, frontEnd);
        double seen = Math.max(
                ofHot.map(SourceDelays::jitter).orElse(0.0),
                ofCold.map(SourceDelays::jitter).orElse(0.0));
        SubsampleAlignment jitter = SubsampleAlignment.measured(seen, frontEnd.sampling());
        if (!jitter.steady()) {
            hots = advanced(hots, ofHot, seen, frontEnd.sampling());
            colds = advanced(colds, ofCold, seen, frontEnd.sampling());
        }
        boolean freeRunning = frontEnd.settings().freeRunning();
        List<RawScan> probes = probes(frontEnd, others, freeRunning || !jitter.steady() ? MORE_PROBES : PROBES);
        List<RawScan> goodHots = Faults.best(hots);
        List<RawScan> goodColds = Faults.best(colds);
        IntSupplier likely = () -> new FringeSlipSearch(frontEnd).coldSlip(goodHots, goodColds, probes, sources);
        if (!jitter.steady() && !freeRunning) {
            // Jitter misleads the search by whole samples, so what that finds must prove itself against no slip.
            return new AlignedViews(hots, colds, jitter, 0, likely, others, probes);
        }
        int slip = likely.getAsInt();
        return new AlignedViews(hots, frontEnd.reread(colds, slip), jitter, slip, () -> slip, others, probes);
    }

    private static Optional<SourceDelays> delays(List<RawScan> views, FrontEnd frontEnd) {
        List<RawScan> best = Faults.best(views);
        double first = frontEnd.view(best.get(0).view()).kelvin();
        boolean alike = best.stream()
                .noneMatch(scan -> Math.abs(frontEnd.view(scan.view()).kelvin() - first) > SAME_SOURCE_KELVIN);
        return best.size() > 1 && alike ? Optional.of(SourceDelays.of(best, frontEnd.sampling())) : Optional.empty();
    }

    /** Takes out of each good view as much of its delay as stands clear of noise. */
    private static List<RawScan> advanced(
            List<RawScan> views, Optional<SourceDelays> found, double jitter, Sampling sampling) {
        double trust = found.map(delays -> jitter * jitter / (jitter * jitter + delays.variance()))
                .orElse(0.0);
        List<Integer> best = Faults.best(views).stream().map(RawScan::view).toList();
        return views.stream()
                .map(scan -> trust > 0 && best.contains(scan.view())
                        ? scan.advanced(trust * found.orElseThrow().delays()[best.indexOf(scan.view())], sampling)
                        : scan)
                .toList();
    }

    private static List<RawScan> probes(FrontEnd frontEnd, int[] others, int wanted) {
        return spread(others, wanted).mapToObj(view -> frontEnd.read(view, 0)).toList();
    }

    private static IntStream spread(int[] others, int wanted) {
        int count = Math.min(wanted, others.length);
        return IntStream.range(0, count).map(p -> others[(2 * p + 1) * others.length / (2 * count)]);
    }

    /** Those of the views of other sources that may be read as probes. */
    public static IntStream possibleProbes(int[] others) {
        return IntStream.concat(spread(others, PROBES), spread(others, MORE_PROBES));
    }

    public AlignedViews withMoreProbes(FrontEnd frontEnd) {
        return probes.size() == Math.min(MORE_PROBES, others.length)
                ? this
                : new AlignedViews(
                        hots, colds, jitter, coldSlip, likelySlip, others, probes(frontEnd, others, MORE_PROBES));
    }

    /** With the cold views where they were read. */
    public AlignedViews withoutColdSlip(FrontEnd frontEnd) {
        return new AlignedViews(hots, frontEnd.reread(colds, -coldSlip), jitter, 0, likelySlip, others, probes);
    }

    /** With the cold views' delay against the hot ones taken out, under some jitter. */
    public AlignedViews withColdsAdvanced(ColdDelay delay, SubsampleAlignment assumed, FrontEnd frontEnd) {
        List<RawScan> moved = colds.stream()
                .map(cold -> frontEnd.reread(
                        cold, delay.whole(), delay.offset() + delay.slope() * place(cold.time(), frontEnd.settings())))
                .toList();
        return new AlignedViews(hots, moved, assumed, coldSlip + delay.whole(), likelySlip, others, probes);
    }

    /** A time's place among the cold views, from −1 to 1; always 0 where they are too close together to drift. */
    public double place(double time, Settings settings) {
        List<RawScan> good = Faults.best(colds);
        double from = good.get(0).time();
        return ViewTimes.spreadOut(good, settings)
                ? Math.max(
                        -1,
                        Math.min(
                                1,
                                2 * (time - from) / (good.get(good.size() - 1).time() - from) - 1))
                : 0;
    }

    /** Whether all cold views were whole samples out of step, by a fault. */
    public boolean slipped(Settings settings) {
        return !jitter.explains(coldSlip) && !settings.freeRunning();
    }

    /** Whether the Moon has lit any cold view. */
    public boolean lit() {
        return colds.stream().anyMatch(scan -> Quality.MOON.in(scan.flags()));
    }
}
