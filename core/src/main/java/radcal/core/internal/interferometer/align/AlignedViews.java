package radcal.core.internal.interferometer.align;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.internal.interferometer.calibrate.ReferenceTrend;
import radcal.core.internal.interferometer.calibrate.SweepCalibration;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Terms;

/** The calibration views of one detector and sweep, in step with each other, and a few other views that tell how. */
public final class AlignedViews {
    private static final int PROBES = 3;

    /** Where every scan must be aligned, more scenes are asked, so that some differ from both sources. */
    private static final int MORE_PROBES = 8;

    private static final int MOST_ASKED = 32;

    /** Jitter that only the scenes show must divide their misfit by this, or it is some other fault. */
    private static final double EXPLAINED = 10;

    /** A wrong μ gives scenes less of a delay than this. */
    private static final double LEAST_IN_SCENES = 0.03;

    private static final int ROUNDS = 3;
    private static final double SETTLED = 0.1;

    public final Granule granule;
    public final Sources sources;
    public final FrontEnd reader;
    public List<Reading> hots;
    public List<Reading> colds;
    public SubsampleAlignment jitter;

    /** The whole samples by which all cold views were late against the hot ones. */
    private int coldSlip;

    private final int likelySlip;

    private final int[] others;
    private List<Reading> probes = List.of();

    /** Whether the calibration views have been linearised, so that another calibration must read them anew. */
    private boolean spent;

    private AlignedViews(
            Granule granule, Sources sources, FrontEnd reader, List<Reading> hots, List<Reading> colds, int[] others) {
        this.granule = granule;
        this.sources = sources;
        this.reader = reader;
        this.hots = hots;
        this.others = others;
        jitter = SubsampleAlignment.within(List.of(Reading.best(hots), Reading.best(colds)), granule, reader.sampling);
        readProbes(reader.settings.freeRunning() || jitter.samples() > 0);
        likelySlip = new FringeSlipSearch(reader).coldSlip(Reading.best(hots), Reading.best(colds), probes, sources);
        // Jitter misleads the search by whole samples, so what that finds must then prove itself against no slip at
        // all.
        coldSlip = jitter.samples() == 0 || reader.settings.freeRunning() ? likelySlip : 0;
        this.colds = coldSlip == 0 ? colds : reader.reread(colds, coldSlip);
    }

    /** Whether all cold views were whole samples out of step, by a fault. */
    public boolean slipped() {
        return !jitter.explains(coldSlip) && !reader.settings.freeRunning();
    }

    /** Reads the views with some indices; empty if a source has none with numbers. */
    public static Optional<AlignedViews> read(
            Granule granule, Sources sources, FrontEnd reader, int[] hot, int[] cold, int[] others) {
        FringeSlipSearch alignment = new FringeSlipSearch(reader);
        List<Reading> hots = alignment.group(hot);
        List<Reading> colds = alignment.group(cold);
        return Reading.best(hots).isEmpty() || Reading.best(colds).isEmpty()
                ? Optional.empty()
                : Optional.of(new AlignedViews(granule, sources, reader, hots, colds, others));
    }

    private void readProbes(boolean more) {
        int count = Math.min(more ? MORE_PROBES : PROBES, others.length);
        if (count == probes.size()) {
            return;
        }
        probes = new ArrayList<>();
        for (int p = 0; p < count; p++) {
            probes.add(reader.calibration(others[(2 * p + 1) * others.length / (2 * count)], 0));
        }
    }

    /** A calibration in one mode, with the views as they are aligned so far. */
    public SweepCalibration calibration(@Nullable Terms terms, Mode mode) {
        if (spent) {
            hots = reader.reread(hots, 0);
            colds = reader.reread(colds, 0);
        }
        spent = true;
        return new SweepCalibration(this, terms, mode);
    }

    /** The same after aligning the two sources with each other, which takes linear views. It is called once. */
    public SweepCalibration aligned(@Nullable Terms terms, Mode mode) {
        SweepCalibration first = calibration(terms, mode);
        if (first.levels.state != Findings.State.LIVE) {
            return first;
        }
        boolean steady = jitter.samples() == 0;
        if (steady && ColdDelay.misfit(probes(first, jitter)) < Math.log(FringeSlipSearch.SUSPECT)) {
            return first;
        }
        readProbes(true);
        SubsampleAlignment assumed =
                steady ? new SubsampleAlignment(SubsampleAlignment.SOUGHT, reader.sampling) : jitter;
        List<ColdDelay.Probe> linear = probes(first, assumed);
        int none = reader.settings.freeRunning() ? 0 : -coldSlip;
        int next = assumed.explains(1) ? 1 : 0;
        ColdDelay delay = ColdDelay.of(
                linear,
                assumed,
                IntStream.of(none, none - next, none + next, likelySlip - coldSlip)
                        .distinct()
                        .toArray());
        double before = steady ? ColdDelay.misfit(probes(first, jitter)) : 0;
        boolean explains = delay.misfit() < before - Math.min(Math.log(EXPLAINED), 0.2 + before / 2);
        // One scene cannot outvote blackbody views that are steady among themselves. A single blackbody view has no
        // vote.
        boolean heard = linear.size() > 1 || Reading.best(hots).size() == 1;
        if (linear.isEmpty() || (steady && !(heard && explains && delay.usual() > LEAST_IN_SCENES))) {
            return first;
        }
        jitter = assumed;
        advanceColds(delay);
        // The probes were made linear with a cold view that was out of step.
        for (int round = 0;
                round < ROUNDS && Math.abs(delay.whole() + delay.offset()) + Math.abs(delay.slope()) > SETTLED;
                round++) {
            delay = ColdDelay.of(probes(calibration(terms, mode), jitter), jitter, new int[] {0});
            advanceColds(delay);
        }
        return calibration(terms, mode);
    }

    private void advanceColds(ColdDelay delay) {
        coldSlip += delay.whole();
        for (Reading cold : colds) {
            cold.slip += delay.whole();
            cold.delay += delay.offset() + delay.slope() * place(cold.time);
        }
    }

    private List<ColdDelay.Probe> probes(SweepCalibration calibration, SubsampleAlignment assumed) {
        List<ColdDelay.Probe> linear = new ArrayList<>();
        for (Reading probe : Reading.without(probes, Reading.FAULTY)) {
            ImaginaryResidual reference = calibration.references.at(probe.time).quadrature;
            linear.add(
                    new ColdDelay.Probe(calibration.linear(probe, reference, assumed), reference, place(probe.time)));
        }
        return linear;
    }

    /** A time's place among the cold views, from −1 to 1; always 0 where they are too close together to drift. */
    private double place(double time) {
        List<Reading> good = Reading.best(colds);
        double from = good.get(0).time;
        return ReferenceTrend.lasting(good, reader.settings)
                ? Math.max(-1, Math.min(1, 2 * (time - from) / (good.get(good.size() - 1).time - from) - 1))
                : 0;
    }

    /**
     * What the artefacts of the granule's own clean views say, by the last calibration made.
     *
     * @param thorough whether to ask all views that are worth it, or as few as will show a gross change
     * @param own whether a view, by index, belongs to the granule
     */
    public Optional<Evidence> evidence(SweepCalibration calibration, Mu start, boolean thorough, IntPredicate own) {
        if (thorough) {
            readProbes(true);
        }
        List<Reading> warm = new ArrayList<>(Reading.without(hots, Reading.UNFIT));
        warm.removeIf(view -> !own.test(view.view));
        int count = Math.min(warm.size(), thorough ? MOST_ASKED : PROBES);
        List<Reading> asked = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            asked.add(warm.get(i * warm.size() / count));
        }
        return calibration.evidence(
                asked, thorough || asked.isEmpty() ? Reading.without(probes, Reading.FAULTY) : List.of(), start);
    }

    /** A reading's flags. Where zero path difference jitters across samples, a small slip is no fault. */
    public int flags(Reading reading) {
        return jitter.explains(reading.slip) ? reading.flags & ~Quality.FRINGE_SLIP.mask() : reading.flags;
    }
}
