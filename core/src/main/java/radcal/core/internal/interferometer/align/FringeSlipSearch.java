package radcal.core.internal.interferometer.align;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Spectrum;

/**
 * Brings the views of one detector and sweep into step, by whole samples. No view is aligned by its own peak, since the
 * instrument's emission has a phase of its own: views of one source are matched with each other, and different sources
 * by the least imaginary part.
 */
public final class FringeSlipSearch {
    /** A misfit above this is worth a search. */
    public static final double SUSPECT = 1.25;

    private static final double DECISIVE_VARIANCES = 60;
    private static final double DECISIVE_SHARE = 0.2;
    /** A view this close to a source, relative to the distance between the two, says nothing of their alignment. */
    private static final double TELLING = 0.2;
    /** From this reach on, the cold source has a third of the hot one's radiance or more. */
    private static final double WARM_COLD_SOURCE = 1.5;
    /** Views of one source correlate better than this, unless one is mislabelled or beyond the reach of the search. */
    private static final double COHERENT = 0.9;

    /** How much worse a fit counts that gives a radiance below zero. */
    private static final double UNPHYSICAL = 100;

    private final FrontEnd reader;
    private final Settings settings;

    private final SubsampleAlignment jitter;

    public FringeSlipSearch(FrontEnd reader) {
        this(reader, new SubsampleAlignment(0, reader.sampling));
    }

    /** For views that each have a fraction of a sample to be taken out as well. */
    public FringeSlipSearch(FrontEnd reader, SubsampleAlignment jitter) {
        this.jitter = jitter;
        this.reader = reader;
        settings = reader.settings;
    }

    /** Reads views of one source, brings them into step with most of the others, and flags those that will not come. */
    public List<Reading> group(int[] views) {
        List<Reading> readings = new ArrayList<>();
        for (int view : views) {
            readings.add(reader.calibration(view, 0));
        }
        List<Reading> best = Reading.best(readings);
        if (best.isEmpty()) {
            return readings;
        }
        List<Reading> aligned = inStepWith(best.get(0), readings);
        boolean oddOneOut = best.size() > 2 && 2 * Reading.best(aligned).size() < best.size();
        return oddOneOut ? inStepWith(best.get(best.size() / 2), readings) : aligned;
    }

    private List<Reading> inStepWith(Reading reference, List<Reading> readings) {
        int[] slips = new int[readings.size()];
        boolean[] strays = new boolean[slips.length];
        Map<Integer, Integer> votes = new HashMap<>();
        int usual = 0;
        for (int i = 0; i < slips.length; i++) {
            if ((readings.get(i).flags & Reading.UNUSABLE) == 0) {
                slips[i] = slipAgainst(readings.get(i).spectrum, reference.spectrum);
                strays[i] =
                        (readings.get(i).flags & Reading.FAULTY) == 0 && stray(readings.get(i), slips[i], reference);
                usual = votes.merge(slips[i], 1, Integer::sum) > votes.getOrDefault(usual, 0) ? slips[i] : usual;
            }
        }
        List<Reading> aligned = new ArrayList<>(readings);
        for (int i = 0; i < slips.length; i++) {
            if (strays[i] || (slips[i] != usual && (readings.get(i).flags & Reading.UNUSABLE) == 0)) {
                aligned.set(i, reader.calibration(readings.get(i).view, slips[i] - usual));
            }
            aligned.get(i).flags |= strays[i] ? Quality.IMAGINARY_RESIDUAL.mask() : 0;
        }
        return aligned;
    }

    private int slipAgainst(Spectrum view, Spectrum reference) {
        double halfSample =
                Math.PI * reader.sampling.spacing() * settings.wide().wavenumber(0);
        double unshifted = distance(view, reference);
        int slip = unshifted <= halfSample * halfSample * power(reference)
                ? 0
                : bestShift(view, shifted -> distance(shifted, reference), unshifted);
        // A whole fringe may happen to fit better than the nearest sample does, until half a sample is let off.
        return Math.abs(slip) <= 1
                ? slip
                : bestShift(view, shifted -> lenientDistance(shifted, reference), lenientDistance(view, reference));
    }

    private double lenientDistance(Spectrum a, Spectrum b) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < a.re().length; k++) {
            re += a.re()[k] * b.re()[k] + a.im()[k] * b.im()[k];
            im += a.im()[k] * b.re()[k] - a.re()[k] * b.im()[k];
        }
        double halfSample =
                Math.PI * reader.sampling.spacing() * settings.wide().wavenumber(a.re().length / 2);
        return power(a)
                + power(b)
                - 2 * Math.hypot(re, im) * Math.cos(Math.max(0, Math.abs(Math.atan2(im, re)) - halfSample));
    }

    private boolean stray(Reading reading, int slip, Reading reference) {
        Spectrum shifted = slip == 0 ? reading.spectrum : shifted(reading.spectrum, slip);
        double own = power(shifted);
        double other = power(reference.spectrum);
        double noise = reference.noise
                * reference.noise
                * reader.sampling.length()
                * settings.wide().count();
        return Math.min(own, other) > 100 * noise
                && own + other - lenientDistance(shifted, reference.spectrum) < 2 * COHERENT * Math.sqrt(own * other);
    }

    /** The samples by which a view of any source is late. */
    public int slipOf(Spectrum view, ImaginaryResidual.Fit unshifted, ImaginaryResidual reference) {
        double misfit = jitter.samples() == 0 ? reference.misfit(unshifted) : misfit(view, reference);
        return misfit <= SUSPECT && !settings.freeRunning()
                ? 0
                : bestShift(view, shifted -> misfit(shifted, reference), misfit);
    }

    private double misfit(Spectrum view, ImaginaryResidual reference) {
        ImaginaryResidual.Fit fit = jitter.fit(view, reference);
        return reference.misfit(fit) * (reference.impossible(fit) ? UNPHYSICAL : 1);
    }

    /**
     * The samples by which all cold views are late against the hot ones. Two sources alone cannot tell, so it is the shift
     * with which views of other sources, each at its own best shift, come out real.
     */
    public int coldSlip(List<Reading> hots, List<Reading> colds, List<Reading> others, Sources sources) {
        Spectrum hot = Reading.mean(hots).spectrum;
        Spectrum cold = Reading.mean(colds).spectrum;
        ImaginaryResidual.Scale scale = NoiseSpectrum.of(hots, colds, reader).scale(hots, colds, sources, settings);
        List<Spectrum> probes = Reading.without(others, Reading.FAULTY).stream()
                .map(other -> other.spectrum)
                .toList();
        int likely = settings.freeRunning() ? slipAgainst(cold, hot) : 0;
        Spectrum moved = shifted(cold, likely);
        ImaginaryResidual reference = new ImaginaryResidual(hot, moved, scale, settings);
        if (probes.stream().allMatch(probe -> misfit(probe, reference) <= SUSPECT)) {
            return likely;
        }
        double span = IntStream.rangeClosed(-settings.largestSlip(), settings.largestSlip())
                .mapToDouble(slip -> distance(shifted(cold, slip), hot))
                .min()
                .orElseThrow();
        List<List<Spectrum>> telling = probes.stream()
                .map(probe -> IntStream.rangeClosed(-settings.largestSlip(), settings.largestSlip())
                        .mapToObj(slip -> shifted(probe, slip))
                        .toList())
                .filter(shifts -> shifts.stream()
                        .allMatch(view ->
                                Math.min(distance(view, hot), distance(view, moved)) > TELLING * TELLING * span))
                .toList();
        // A strong cold view that is out of step spoils every scene plainly. Anything less is the instrument's drift,
        // which a shift by half a fringe could hide, since it moves all scenes close to the hot source.
        long spoilt = telling.stream()
                .filter(shifts -> shifts.stream().allMatch(view -> reference.excessive(reference.fit(view))))
                .count();
        if (scale.reach() > WARM_COLD_SOURCE && 2 * spoilt <= telling.size()) {
            return likely;
        }
        double unmoved = logMisfit(reference, telling);
        double least = unmoved
                - telling.size()
                        * Math.max(
                                DECISIVE_SHARE,
                                DECISIVE_VARIANCES / settings.valid().count());
        int best = likely;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip() && least > 0; slip++) {
            double found = logMisfit(new ImaginaryResidual(hot, shifted(cold, slip), scale, settings), telling);
            if (found < least) {
                least = found;
                best = slip;
            }
        }
        return best;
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

    /** The shift of least misfit. Where slips are faults, it is 0 unless another is decisively better. */
    private int bestShift(Spectrum view, ToDoubleFunction<Spectrum> misfit, double unshifted) {
        double margin = Math.min(
                0.5,
                Math.max(DECISIVE_SHARE, DECISIVE_VARIANCES / settings.valid().count()));
        double least = settings.freeRunning() ? unshifted : (1 - margin) * unshifted;
        Spectrum trial = Spectrum.zero(view.re().length);
        int best = 0;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip(); slip++) {
            reader.sampling.shift(view, slip, trial);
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
        reader.sampling.shift(view, slip, moved);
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
