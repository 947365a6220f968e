package radcal.core.nonlinearity.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * Brings the views of one detector and sweep into step, by whole samples. A view that is n samples late has its spectrum turned by
 * exp(−2πi·ν·n·Δx). No view is aligned by its own peak, since the instrument's emission has a phase of its own (Revercomb et al., 1988): views
 * of one source are matched with each other, and different sources by the least imaginary part.
 */
public final class FringeSlipSearch {
    /** A misfit above this is worth a search. Noise alone gives 1, within 5 % for a band of 700 channels. */
    public static final double SUSPECT = 1.25;

    /** A shift must lower the misfit by so many channels' variance, and by this share, or it may be chance. */
    private static final double DECISIVE_VARIANCES = 60;

    private static final double DECISIVE_SHARE = 0.2;

    /** A view this close to a source, relative to the distance between the two, says nothing of their alignment. */
    private static final double NEAR_A_SOURCE = 0.2;

    /** From this ratio of the hot radiance to the span on, the cold source has a third of the hot one's radiance or more. */
    private static final double WARM_COLD_SOURCE = 1.5;

    /** Views of one source correlate better than this, unless one is mislabelled or beyond the reach of the search. */
    private static final double COHERENT = 0.9;

    /** Their correlation is judged only where each has this many times the power of the noise. */
    private static final double ABOVE_NOISE = 100;

    /** How much worse a fit counts that gives a radiance below zero. */
    private static final double UNPHYSICAL = 100;

    private static final int UNALIGNED = Faults.UNUSABLE | Quality.MOON.mask();

    private final FrontEnd frontEnd;
    private final Sampling sampling;
    private final Settings settings;
    private final SubsampleAlignment jitter;

    public FringeSlipSearch(FrontEnd frontEnd) {
        this(frontEnd, SubsampleAlignment.none(frontEnd.sampling()));
    }

    /** For views that each have a fraction of a sample to be taken out as well. */
    public FringeSlipSearch(FrontEnd frontEnd, SubsampleAlignment jitter) {
        this.jitter = jitter;
        this.frontEnd = frontEnd;
        sampling = frontEnd.sampling();
        settings = frontEnd.settings();
    }

    /** Reads views of one source, brings them into step with most of the others, and flags those that will not come. */
    public List<RawScan> group(int[] views) {
        return group(
                Arrays.stream(views).mapToObj(view -> frontEnd.read(view, 0)).toList());
    }

    /** The same for views that have been read as they are. One that the Moon has lit stays so. */
    List<RawScan> group(List<RawScan> scans) {
        List<RawScan> best = Faults.best(scans);
        if (best.isEmpty()) {
            return scans;
        }
        List<RawScan> aligned = inStepWith(best.get(0), scans);
        boolean oddOneOut = best.size() > 2 && 2 * Faults.best(aligned).size() < best.size();
        return oddOneOut ? inStepWith(best.get(best.size() / 2), scans) : aligned;
    }

    private List<RawScan> inStepWith(RawScan reference, List<RawScan> scans) {
        int[] slips = new int[scans.size()];
        boolean[] strays = new boolean[slips.length];
        Map<Integer, Integer> votes = new HashMap<>();
        int usual = 0;
        for (int i = 0; i < slips.length; i++) {
            RawScan scan = scans.get(i);
            if ((scan.flags() & UNALIGNED) == 0) {
                slips[i] = slipAgainst(scan.spectrum(), reference.spectrum());
                strays[i] = (scan.flags() & Faults.FAULTY) == 0 && stray(scan, slips[i], reference);
                usual = votes.merge(slips[i], 1, Integer::sum) > votes.getOrDefault(usual, 0) ? slips[i] : usual;
            }
        }
        List<RawScan> aligned = new ArrayList<>();
        for (int i = 0; i < slips.length; i++) {
            RawScan scan = scans.get(i);
            RawScan moved = slips[i] != usual && (scan.flags() & UNALIGNED) == 0
                    ? frontEnd.read(scan.view(), slips[i] - usual)
                    : scan;
            aligned.add(strays[i] ? moved.flagged(Quality.IMAGINARY_RESIDUAL.mask()) : moved);
        }
        return aligned;
    }

    private int slipAgainst(Spectrum view, Spectrum reference) {
        double halfSample = Math.PI * sampling.spacing() * settings.wide().wavenumber(0);
        double unshifted = distance(view, reference);
        int slip = unshifted <= halfSample * halfSample * power(reference)
                ? 0
                : bestShift(view, reference, FringeSlipSearch::distance);
        // A whole fringe may happen to fit better than the nearest sample does, until half a sample is let off.
        return Math.abs(slip) <= 1 ? slip : bestShift(view, reference, this::lenientDistance);
    }

    private int bestShift(Spectrum view, Spectrum reference, ToDoubleBiFunction<Spectrum, Spectrum> distance) {
        Spectrum few = FewChannels.of(settings).of(reference);
        return bestShift(
                view,
                shifted -> distance.applyAsDouble(shifted, reference),
                shifted -> distance.applyAsDouble(shifted, few),
                distance.applyAsDouble(view, reference));
    }

    /** The squared distance of two spectra, once one is turned by up to half a sample's phase towards the other. */
    private double lenientDistance(Spectrum a, Spectrum b) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < a.re().length; k++) {
            re += (double) a.re()[k] * b.re()[k] + (double) a.im()[k] * b.im()[k];
            im += a.im()[k] * b.re()[k] - a.re()[k] * b.im()[k];
        }
        double halfSample = Math.PI
                * sampling.spacing()
                * settings.wide().wavenumber(settings.wide().count() / 2);
        double turn = Math.max(0, Math.abs(Math.atan2(im, re)) - halfSample);
        return Math.max(0, power(a) + power(b) - 2 * Math.hypot(re, im) * Math.cos(turn));
    }

    private boolean stray(RawScan scan, int slip, RawScan reference) {
        Spectrum shifted = slip == 0 ? scan.spectrum() : shifted(scan.spectrum(), slip);
        double own = power(shifted);
        double other = power(reference.spectrum());
        double noise = reference.noise()
                * reference.noise()
                * sampling.length()
                * settings.wide().count();
        return Math.min(own, other) > ABOVE_NOISE * noise
                && own + other - lenientDistance(shifted, reference.spectrum()) < 2 * COHERENT * Math.sqrt(own * other);
    }

    /** The samples by which a view of any source is late. */
    public int slipOf(Spectrum view, ImaginaryResidual.Fit unshifted, ImaginaryResidual reference) {
        double misfit = jitter.steady() ? reference.misfit(unshifted) : misfit(view, reference);
        if (misfit <= SUSPECT && !settings.freeRunning()) {
            return 0;
        }
        ImaginaryResidual.Few few = reference.few();
        SubsampleAlignment onFew = few.channels().of(jitter);
        return bestShift(
                view,
                shifted -> misfit(shifted, reference),
                shifted -> misfit(shifted, few.reference(), onFew),
                misfit);
    }

    private double misfit(Spectrum view, ImaginaryResidual reference) {
        return misfit(view, reference, jitter);
    }

    private static double misfit(Spectrum view, ImaginaryResidual reference, SubsampleAlignment jitter) {
        ImaginaryResidual.Fit fit = jitter.fit(view, reference);
        return reference.misfit(fit) * (reference.impossible(fit) ? UNPHYSICAL : 1);
    }

    /** The imaginary part against the means of some clean hot and cold views, as they stand. */
    public ImaginaryResidual against(List<RawScan> hots, List<RawScan> colds, Sources sources) {
        return new ImaginaryResidual(
                RawScan.mean(hots).spectrum(), RawScan.mean(colds).spectrum(), scale(hots, colds, sources), settings);
    }

    private ImaginaryResidual.Scale scale(List<RawScan> hots, List<RawScan> colds, Sources sources) {
        return NoiseSpectrum.of(hots, colds, sampling, frontEnd.noiseShape(), settings)
                .scale(
                        sources.of(hots.get(0).view()).radiance(),
                        1.0 / hots.size(),
                        sources.of(colds.get(0).view()).radiance(),
                        1.0 / colds.size(),
                        settings);
    }

    /**
     * The samples by which all cold views are late against the hot ones. Two sources alone cannot tell, so it is the shift with which views of
     * other sources, each at its own best shift, come out real.
     */
    public int coldSlip(List<RawScan> hots, List<RawScan> colds, List<RawScan> others, Sources sources) {
        Spectrum hot = RawScan.mean(hots).spectrum();
        Spectrum cold = RawScan.mean(colds).spectrum();
        ImaginaryResidual.Scale scale = scale(hots, colds, sources);
        List<Spectrum> probes = Faults.without(others, Faults.FAULTY).stream()
                .map(RawScan::spectrum)
                .toList();
        int likely = settings.freeRunning() ? slipAgainst(cold, hot) : 0;
        Spectrum moved = shifted(cold, likely);
        ImaginaryResidual reference = new ImaginaryResidual(hot, moved, scale, settings);
        if (probes.stream().allMatch(probe -> misfit(probe, reference) <= SUSPECT)) {
            return likely;
        }
        double span = slips().mapToDouble(slip -> distance(shifted(cold, slip), hot))
                .min()
                .orElseThrow();
        List<List<Spectrum>> informative = probes.stream()
                .map(probe -> slips().mapToObj(slip -> shifted(probe, slip)).toList())
                .filter(shifts -> shifts.stream()
                        .allMatch(view -> Math.min(distance(view, hot), distance(view, moved))
                                > NEAR_A_SOURCE * NEAR_A_SOURCE * span))
                .toList();
        // A strong cold view that is out of step spoils every scene plainly. Anything less is the instrument's drift,
        // which a shift by half a fringe could hide, since it moves all scenes close to the hot source.
        long spoilt = informative.stream()
                .filter(shifts -> shifts.stream().allMatch(view -> reference.excessive(reference.fit(view))))
                .count();
        if (scale.hotOverSpan() > WARM_COLD_SOURCE && 2 * spoilt <= informative.size()) {
            return likely;
        }
        double least = logMisfit(reference, informative) - informative.size() * decisiveShare();
        int best = likely;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip() && least > 0; slip++) {
            double found = logMisfit(new ImaginaryResidual(hot, shifted(cold, slip), scale, settings), informative);
            if (found < least) {
                least = found;
                best = slip;
            }
        }
        return best;
    }

    private IntStream slips() {
        return IntStream.rangeClosed(-settings.largestSlip(), settings.largestSlip());
    }

    private double decisiveShare() {
        return Math.max(DECISIVE_SHARE, DECISIVE_VARIANCES / settings.valid().count());
    }

    /** Logarithms, so that one view that nothing explains cannot outvote the others. */
    private double logMisfit(ImaginaryResidual reference, List<List<Spectrum>> probes) {
        double sum = 0;
        for (List<Spectrum> shifts : probes) {
            double least = Double.POSITIVE_INFINITY;
            for (Spectrum view : shifts) {
                least = Math.min(least, misfit(view, reference));
            }
            sum += Math.log(Math.max(1, least));
        }
        return sum;
    }

    /**
     * The shift of least misfit. Where slips are faults, it is 0 unless another is decisively better.
     *
     * @param onFew the misfit on {@link FewChannels}, which rules out most shifts
     */
    private int bestShift(
            Spectrum view, ToDoubleFunction<Spectrum> misfit, ToDoubleFunction<Spectrum> onFew, double unshifted) {
        FewChannels channels = FewChannels.of(settings);
        Sampling coarse = channels.of(jitter).sampling();
        Spectrum few = channels.of(view);
        Spectrum moved = Spectrum.zero(few.re().length);
        double[] rough = slips().mapToDouble(slip -> {
                    coarse.shift(few, slip, moved);
                    return onFew.applyAsDouble(moved);
                })
                .toArray();
        double limit =
                SubsampleAlignment.OUTCLASSED * Arrays.stream(rough).min().orElseThrow();
        double least = settings.freeRunning() ? unshifted : (1 - Math.min(0.5, decisiveShare())) * unshifted;
        Spectrum trial = Spectrum.zero(view.re().length);
        int best = 0;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip(); slip++) {
            if (rough[slip + settings.largestSlip()] > limit) {
                continue;
            }
            sampling.shift(view, slip, trial);
            double found = misfit.applyAsDouble(trial);
            if (found < least) {
                least = found;
                best = slip;
            }
        }
        return best;
    }

    private Spectrum shifted(Spectrum view, int slip) {
        Spectrum moved = Spectrum.zero(view.re().length);
        sampling.shift(view, slip, moved);
        return moved;
    }

    private static double power(Spectrum spectrum) {
        double sum = 0;
        for (int k = 0; k < spectrum.re().length; k++) {
            sum += spectrum.power(k);
        }
        return sum;
    }

    private static double distance(Spectrum a, Spectrum b) {
        double sum = 0;
        for (int k = 0; k < a.re().length; k++) {
            double re = a.re()[k] - b.re()[k];
            double im = a.im()[k] - b.im()[k];
            sum += re * re + im * im;
        }
        return sum;
    }
}
