package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.SpikeSearch;
import radcal.core.spectrum.Transform;

/** Reads the views of one detector and sweep through one window: views are never aligned by their own peaks. */
final class SweepReader {
    /** Samples kept round zero path difference. */
    static final int CENTRE = 512;

    private static final double HARMLESS_SPIKE = 5e-4;
    private static final int CLIP_REACH = 48;
    private static final double AGREEMENT = 0.02;
    final Sampling sampling;
    final Settings settings;
    private final Granule granule;
    private final int detector;
    private final Interferogram buffer;
    private final Transform transform;
    private final SpikeSearch spikes;
    private final int start;
    private final Burst burst;
    private final Spectrum trial;
    /** The reading whose unchanged counts are in the window. */
    private @Nullable Reading loaded;

    SweepReader(
            Granule granule, Settings settings, int detector, Sampling sampling, Burst burst, Interferogram buffer) {
        this.granule = granule;
        this.settings = settings;
        this.detector = detector;
        this.sampling = sampling;
        this.burst = burst;
        this.buffer = buffer;
        transform = settings.plainTransform() ? Transform.plain(sampling) : Transform.fast(sampling);
        spikes = new SpikeSearch(sampling, transform.window());
        start = clamp(burst.sample() - sampling.length() / 2);
        trial = Spectrum.zero(settings.wide().count());
    }

    /** The sampling of a detector and sweep, which the records must be long and fine enough for. */
    static Sampling sampling(Granule granule, Settings settings, int detector, int sweep) {
        Sampling sampling =
                new Sampling(settings.wide(), 1e-4 * granule.laserMicrons() * granule.cosTheta()[sweep][detector]);
        if (sampling.length() > granule.samples() || sampling.length() < 2 * CENTRE) {
            throw InputException.of(
                    "a step of {} cm⁻¹ with a {} µm laser needs {} samples (at least {}), and the interferograms have {}. Check laser_wavelength_um and the profile's step_cm, or upload whole records.",
                    settings.wide().step(),
                    granule.laserMicrons(),
                    sampling.length(),
                    2 * CENTRE,
                    granule.samples());
        }
        if (settings.wide().last() * sampling.spacing() >= 0.5) {
            throw InputException.of(
                    "a {} µm laser samples too coarsely for {} cm⁻¹. Check laser_wavelength_um and band.",
                    granule.laserMicrons(),
                    settings.wide().last());
        }
        return sampling;
    }

    private int clamp(int from) {
        return Math.max(0, Math.min(granule.samples() - sampling.length(), from));
    }

    /** Reads and checks a view that is {@code slip} samples late. */
    void read(int view, int slip, Reading into) {
        into.view = view;
        into.slip = slip;
        double level = granule.counts().read(view, detector, buffer);
        transform.window().load(buffer, clamp(start + slip));
        into.level = level + transform.window().level();
        into.flags = switch (spikes.scan(HARMLESS_SPIKE * burst.height())) {
            case CLEAN -> 0;
            case SPIKE -> Quality.SPIKE.mask();
            case MISSING -> Quality.MISSING.mask();
            case FLAT -> Quality.DEAD.mask();
        };
        into.noise = spikes.noise();
        if (!Double.isFinite(into.level)) {
            into.flags = Quality.MISSING.mask();
        }
        if (clipped()) {
            into.flags = (into.flags & Quality.MISSING.mask()) | Quality.SATURATED.mask();
        }
        if (slip != 0) {
            into.flags |= Quality.FRINGE_SLIP.mask();
        }
        loaded = into;
    }

    /** Gives a reading the spectrum of the window as it stands. */
    void transform(Reading reading) {
        transform.apply(reading.spectrum);
        int unmoved = start + reading.slip - clamp(start + reading.slip);
        if (unmoved != 0) {
            sampling.shift(reading.spectrum, unmoved, reading.spectrum);
        }
    }

    /** A sample at a rail, or three that share the extreme count of a strong burst. */
    private boolean clipped() {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        int lows = 0;
        int highs = 0;
        for (int i = burst.sample() - CLIP_REACH; i <= burst.sample() + CLIP_REACH; i++) {
            float count = buffer.at(i);
            if (count >= high) {
                highs = count == high ? highs + 1 : 1;
                high = count;
            }
            if (count <= low) {
                lows = count == low ? lows + 1 : 1;
                low = count;
            }
        }
        return high >= granule.highestCount()
                || low <= granule.lowestCount()
                || (Math.max(lows, highs) >= 3 && high - low > 0.5 * burst.height());
    }

    /** Reads a blackbody or cold view, keeping its centre. */
    Reading calibration(int view, int slip) {
        Reading reading = new Reading(settings.wide().count());
        read(view, slip, reading);
        transform(reading);
        reading.centre = new double[CENTRE];
        int from = Math.max(0, Math.min(buffer.length() - CENTRE, burst.sample() + slip - CENTRE / 2));
        double level = transform.window().level();
        for (int i = 0; i < CENTRE; i++) {
            reading.centre[i] = buffer.at(from + i) - level;
        }
        return reading;
    }

    /** Reads views of one source, and repairs those that have slipped against most of the others. */
    List<Reading> group(int[] views) {
        List<Reading> readings = new ArrayList<>();
        for (int view : views) {
            readings.add(calibration(view, 0));
        }
        List<Reading> best = Reading.best(readings);
        int[] slips = new int[views.length];
        Map<Integer, Integer> votes = new HashMap<>();
        int usual = 0;
        for (int i = 0; i < views.length; i++) {
            if ((readings.get(i).flags & Reading.UNUSABLE) == 0) {
                slips[i] = slipAgainst(readings.get(i).spectrum, best.get(0).spectrum);
                usual = votes.merge(slips[i], 1, Integer::sum) > votes.getOrDefault(usual, 0) ? slips[i] : usual;
            }
        }
        for (int i = 0; i < views.length; i++) {
            if (slips[i] != usual) {
                readings.set(i, calibration(views[i], slips[i] - usual));
            }
        }
        return readings;
    }

    /** Reads calibration views anew, a further {@code slip} samples late. */
    List<Reading> reread(List<Reading> readings, int slip) {
        List<Reading> again = new ArrayList<>();
        for (Reading reading : readings) {
            again.add(calibration(reading.view, reading.slip + slip));
        }
        return again;
    }

    /** The slip of a source's view against a warmer source's: above the cold view, both must have one phase. */
    int slipAgainstWarmer(Spectrum view, Spectrum warmer, Spectrum cold) {
        ToDoubleFunction<Spectrum> outOfPhase = shifted -> {
            double sum = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                double cross = (double) (shifted.im()[k] - cold.im()[k]) * (warmer.re()[k] - cold.re()[k])
                        - (double) (shifted.re()[k] - cold.re()[k]) * (warmer.im()[k] - cold.im()[k]);
                sum += cross * cross;
            }
            return sum;
        };
        double unshifted = outOfPhase.applyAsDouble(view);
        double scale = distance(warmer, cold) / settings.valid().count();
        return unshifted < AGREEMENT * AGREEMENT * scale * distance(view, cold)
                ? 0
                : bestShift(view, outOfPhase, unshifted / 4);
    }

    private int slipAgainst(Spectrum view, Spectrum reference) {
        double power = 0;
        for (int k = 0; k < view.re().length; k++) {
            power += reference.power(k);
        }
        double unshifted = distance(view, reference);
        return unshifted <= AGREEMENT * power
                ? 0
                : bestShift(view, shifted -> distance(shifted, reference), unshifted / 2);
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

    /** The whole-sample shift of least misfit, or 0 if none is under {@code toBeat}. */
    int bestShift(Spectrum view, ToDoubleFunction<Spectrum> misfit, double toBeat) {
        int best = 0;
        double least = toBeat;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip(); slip++) {
            sampling.shift(view, slip, trial);
            double found = misfit.applyAsDouble(trial);
            if (found < least) {
                least = found;
                best = slip;
            }
        }
        return best;
    }

    /**
     * Applies x + b·x² to total counts x above the cold view's. With x = excess + u, that scales the AC part u by
     * 1 + 2·b·excess and adds b·u². The square cannot be left out: u holds artefacts below and above the band, whose products with the signal fall inside it.
     */
    void linearise(Reading reading, double excess, double curvature) {
        reading.excess = excess;
        if (!reading.equals(loaded)) {
            granule.counts().read(reading.view, detector, buffer);
            transform.window().load(buffer, clamp(start + reading.slip));
        }
        loaded = null;
        transform.window().linearise((float) (1 + 2 * curvature * excess), (float) curvature);
        transform(reading);
    }
}
