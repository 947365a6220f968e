package radcal.core.internal.interferometer.scan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.internal.interferometer.linearity.CountPolynomial;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.SpikeSearch;
import radcal.core.spectrum.Transform;

/** Reads, checks and transforms the views of one detector and sweep, through one window. */
public final class FrontEnd {
    /** The most samples kept round zero path difference. */
    private static final int CENTRE = 512;
    /** A shorter window has no room for the burst, its interpolation and two wings to take the level from. */
    private static final int LEAST_SAMPLES = 256;

    private static final double HARMLESS_SPIKE = 5e-4;
    private static final int CLIP_REACH = 48;
    /** A converter's rounding is no spike, however quiet the rest of the record is. */
    private static final int HARMLESS_STEPS = 4;

    public final Sampling sampling;
    public final Settings settings;
    private final Granule granule;
    public final int detector;
    private final Interferogram buffer;
    private final Transform transform;
    private final SpikeSearch spikes;
    private final Steadiness steadiness;
    private final int start;
    private final CentreBurst burst;

    /** The reading whose unchanged counts are in the window. */
    private @Nullable Reading loaded;

    public FrontEnd(
            Granule granule,
            Settings settings,
            int detector,
            Sampling sampling,
            CentreBurst burst,
            Interferogram buffer) {
        this.granule = granule;
        this.settings = settings;
        this.detector = detector;
        this.sampling = sampling;
        this.burst = burst;
        this.buffer = buffer;
        transform = settings.plainTransform() ? Transform.plain(sampling) : Transform.fast(sampling);
        spikes = new SpikeSearch(sampling, transform.window());
        steadiness = new Steadiness(sampling, transform.window());
        start = clamp(burst.sample() - sampling.length() / 2);
    }

    /** The sampling of a detector and sweep, which must be fine enough for the band. */
    public static Sampling sampling(Granule granule, Settings settings, int detector, int sweep) {
        Sampling sampling =
                new Sampling(settings.wide(), 1e-4 * granule.laserMicrons() * granule.cosTheta()[sweep][detector]);
        if (settings.wide().last() * sampling.spacing() >= 0.5) {
            throw InputException.of(
                    "the interferograms are undersampled: one sample every {} µm resolves up to {} cm⁻¹, and the band reaches {} cm⁻¹. Undersampled records are not supported. Upload every sample, or check laser_wavelength_um and band.",
                    granule.laserMicrons(),
                    Math.floor(0.5 / sampling.spacing()),
                    settings.wide().last());
        }
        if (sampling.length() < LEAST_SAMPLES) {
            throw InputException.of(
                    "a step of {} cm⁻¹ with a {} µm laser spans {} samples, and at least {} are needed. Check laser_wavelength_um, or choose a finer step_cm.",
                    settings.wide().step(),
                    granule.laserMicrons(),
                    sampling.length(),
                    LEAST_SAMPLES);
        }
        return sampling;
    }

    private int clamp(int from) {
        return Math.max(0, Math.min(granule.samples() - sampling.length(), from));
    }

    /** Reads and checks a view that is {@code slip} samples late. */
    public void read(int view, int slip, Reading into) {
        into.view = view;
        into.time = granule.views().get(view).time();
        into.slip = slip;
        into.delay = 0;
        double level = granule.counts().read(view, detector, buffer);
        transform.window().load(buffer, clamp(start + slip));
        into.level = level + transform.window().level();
        into.flags = switch (spikes.scan(
                Math.max(HARMLESS_SPIKE * burst.height(), HARMLESS_STEPS * burst.step()), settings.largestSlip())) {
            case CLEAN -> 0;
            case SPIKE -> Quality.SPIKE.mask();
            case MISSING -> Quality.MISSING.mask();
            case FLAT -> Quality.DEAD.mask();
        };
        into.noise = spikes.noise();
        if (!Double.isFinite(into.level)) {
            into.flags = Quality.MISSING.mask();
        }
        if (into.flags == 0 && steadiness.unsteady(Math.max(burst.height(), ownHeight()), into.noise)) {
            into.flags = Quality.UNSTEADY_LIGHT.mask();
        }
        if (clipped()) {
            into.flags = (into.flags & Quality.MISSING.mask()) | Quality.SATURATED.mask();
        }
        if (slip != 0 && !settings.freeRunning()) {
            into.flags |= Quality.FRINGE_SLIP.mask();
        }
        loaded = into;
    }

    /** Half the range of the counts round the burst. */
    private double ownHeight() {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        int reach = CLIP_REACH + settings.largestSlip();
        for (int i = Math.max(0, burst.sample() - reach);
                i < Math.min(buffer.length(), burst.sample() + reach + 1);
                i++) {
            low = Math.min(low, buffer.at(i));
            high = Math.max(high, buffer.at(i));
        }
        return (high - low) / 2;
    }

    /** Gives a reading the spectrum of the window as it stands. */
    public void transform(Reading reading) {
        transform.apply(reading.spectrum);
        double unmoved = start + reading.slip - clamp(start + reading.slip) + reading.delay;
        if (unmoved != 0) {
            sampling.shift(reading.spectrum, unmoved, reading.spectrum);
        }
    }

    /**
     * A sample at a rail, or a strong burst with a flat top. Two neighbours may share the extreme count of a smooth peak,
     * and two peaks of a symmetric burst may be alike, but only rounding or clipping gives more.
     */
    private boolean clipped() {
        int reach = CLIP_REACH + settings.largestSlip();
        int from = Math.max(0, burst.sample() - reach);
        int to = Math.min(buffer.length(), burst.sample() + reach + 1);
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        int lows = 0;
        int highs = 0;
        for (int i = from; i < to; i++) {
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
                || (high - low > 0.5 * burst.height()
                        && ((highs >= 3 && flat(high, from, to)) || (lows >= 3 && flat(low, from, to))));
    }

    private boolean flat(float extreme, int from, int to) {
        int run = 0;
        int peaks = 0;
        for (int i = from; i < to; i++) {
            if (buffer.at(i) == extreme) {
                peaks += run++ == 0 ? 1 : 0;
            } else if (run >= 3 && Math.abs(buffer.at(i) - extreme) > 2 * HARMLESS_STEPS * burst.step()) {
                return true;
            } else {
                run = 0;
            }
        }
        return peaks >= 3 && burst.height() > 200 * burst.step();
    }

    /** Reads a blackbody or cold view, keeping its centre. */
    public Reading calibration(int view, int slip) {
        Reading reading = new Reading(settings.wide().count());
        read(view, slip, reading);
        transform(reading);
        int kept = Math.min(CENTRE, sampling.length() / 2 * 2);
        reading.centre = new double[kept];
        int from = Math.max(0, Math.min(buffer.length() - kept, burst.sample() + slip - kept / 2));
        double level = transform.window().level();
        for (int i = 0; i < kept; i++) {
            reading.centre[i] = buffer.at(from + i) - level;
        }
        return reading;
    }

    /** Reads calibration views anew, a further {@code slip} samples late. */
    public List<Reading> reread(List<Reading> readings, int slip) {
        List<Reading> again = new ArrayList<>();
        for (Reading reading : readings) {
            Reading fresh = calibration(reading.view, reading.slip + slip);
            fresh.flags |= reading.flags & Quality.IMAGINARY_RESIDUAL.mask();
            if (reading.delay != 0) {
                fresh.advance(reading.delay, sampling);
            }
            again.add(fresh);
        }
        return again;
    }

    /**
     * Applies x + b·x² + c·x³ to total counts x = excess + u above the cold view's. The powers of the AC part u cannot be left
     * out: it holds artefacts below and above the band, whose products with the signal fall inside it.
     */
    public void linearise(Reading reading, double excess, CountPolynomial bend) {
        reading.excess = excess;
        if (!reading.equals(loaded)) {
            granule.counts().read(reading.view, detector, buffer);
            transform.window().load(buffer, clamp(start + reading.slip));
        }
        loaded = null;
        transform.window().linearise((float) bend.gain(excess), (float) bend.square(excess), (float) bend.c());
        transform(reading);
    }
}
