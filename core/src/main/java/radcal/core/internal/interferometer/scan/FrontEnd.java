package radcal.core.internal.interferometer.scan;

import java.util.List;
import radcal.core.internal.interferometer.model.RawScan;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.SpikeSearch;
import radcal.core.spectrum.Transform;
import radcal.core.spectrum.Window;

/**
 * Reads, checks and transforms the views of one detector and sweep: C(ν) = Σ u(n)·exp(−2πi·ν·n·Δx) over the N samples of Eq. 8 of Guo et al.,
 * with u the counts less their level and n counted from zero path difference. An instance serves one thread.
 */
public final class FrontEnd {
    /** The most samples kept round zero path difference. Nearly all of the burst and its artefacts lie in these. */
    private static final int CENTRE = 512;

    /** A spike under this share of the burst changes no channel by more than about 0.01 K. */
    private static final double HARMLESS_SPIKE = 5e-4;

    /** A converter's rounding is no spike, however quiet the rest of the record is. */
    private static final int HARMLESS_STEPS = 4;

    private final Recording recording;
    private final Granule granule;
    private final Settings settings;
    private final int detector;
    private final Sampling sampling;
    private final CentreBurst burst;
    private final Interferogram buffer;
    private final Transform transform;
    private final Window window;
    private final SpikeSearch spikes;
    private final Steadiness steadiness;
    private final Saturation saturation;
    private final int start;

    /** The view and slip whose unchanged counts are in the window, so that they need not be read again; −1 for none. */
    private int heldView = -1;

    private int heldSlip;

    /**
     * What the checks found in a record.
     *
     * @param level its DC count as recorded
     * @param noise of one sample, counts
     */
    public record Check(int flags, double level, double noise) {}

    /** The polynomial gain·u + square·u² + cube·u³ of a record's AC counts u. */
    public record Weights(double gain, double square, double cube) {}

    FrontEnd(
            Recording recording,
            Settings settings,
            int detector,
            Sampling sampling,
            CentreBurst burst,
            Interferogram buffer) {
        this.recording = recording;
        this.settings = settings;
        this.detector = detector;
        this.sampling = sampling;
        this.burst = burst;
        this.buffer = buffer;
        granule = recording.granule();
        transform = settings.plainTransform() ? Transform.plain(sampling) : Transform.fast(sampling);
        window = transform.window();
        spikes = new SpikeSearch(sampling, window);
        steadiness = new Steadiness(sampling, window);
        saturation = Saturation.of(burst, settings.largestSlip(), granule.samples());
        start = clamp(burst.sample() - sampling.length() / 2);
    }

    public Sampling sampling() {
        return sampling;
    }

    public Settings settings() {
        return settings;
    }

    public Recording recording() {
        return recording;
    }

    /** A view, by index. */
    public Granule.View view(int view) {
        return granule.views().get(view);
    }

    private int clamp(int from) {
        return Math.max(0, Math.min(granule.samples() - sampling.length(), from));
    }

    /** Returns the DC count that the file adds. */
    private double load(int view, int slip) {
        double level = granule.counts().read(view, detector, buffer);
        window.load(buffer, clamp(start + slip));
        heldView = view;
        heldSlip = slip;
        return level;
    }

    /** Checks a view that is so many whole samples late. */
    public Check check(int view, int slip) {
        double level = load(view, slip) + window.level();
        int flags =
                switch (spikes.scan(
                        Math.max(HARMLESS_SPIKE * burst.height(), HARMLESS_STEPS * burst.step()),
                        settings.largestSlip())) {
                    case CLEAN -> 0;
                    case SPIKE -> Quality.SPIKE.mask();
                    case MISSING -> Quality.MISSING.mask();
                    case FLAT -> Quality.DEAD.mask();
                };
        flags = Double.isFinite(level) ? flags : Quality.MISSING.mask();
        Saturation.Swing swing = saturation.swing(buffer);
        if (flags == 0 && steadiness.unsteady(Math.max(burst.height(), swing.height()), spikes.noise())) {
            flags = Quality.UNSTEADY_LIGHT.mask();
        }
        if (saturation.clipped(buffer, swing, granule.lowestCount(view), granule.highestCount(view))) {
            flags = (flags & Quality.MISSING.mask()) | Quality.SATURATED.mask();
        }
        return new Check(
                flags | (slip != 0 && !settings.freeRunning() ? Quality.FRINGE_SLIP.mask() : 0), level, spikes.noise());
    }

    /** Writes the spectrum of a view that is so many whole samples late, and then by a fraction. */
    public void transform(int view, int slip, double delay, Spectrum out) {
        if (view != heldView || slip != heldSlip) {
            load(view, slip);
        }
        transform(slip, delay, out);
    }

    /**
     * The same for a polynomial of its counts. The powers of the AC part cannot be left out: it holds artefacts below and above the band, whose
     * products with the signal fall inside it.
     */
    public void transform(int view, int slip, double delay, Weights weights, Spectrum out) {
        if (view != heldView || slip != heldSlip) {
            load(view, slip);
        }
        heldView = -1;
        window.linearise((float) weights.gain, (float) weights.square, (float) weights.cube);
        transform(slip, delay, out);
    }

    private void transform(int slip, double delay, Spectrum out) {
        transform.apply(out);
        // At the record's end the window cannot follow a slip, and the phase makes up for it.
        double unmoved = start + slip - clamp(start + slip) + delay;
        if (unmoved != 0) {
            sampling.shift(out, unmoved, out);
        }
    }

    /** Reads a view that is so many whole samples late, to keep. */
    public RawScan read(int view, int slip) {
        Check check = check(view, slip);
        Spectrum spectrum = Spectrum.zero(settings.wide().count());
        transform(slip, 0, spectrum);
        double[] centre = new double[Math.min(CENTRE, sampling.length() / 2 * 2)];
        int from = Math.max(0, Math.min(buffer.length() - centre.length, burst.sample() + slip - centre.length / 2));
        double level = window.level();
        for (int i = 0; i < centre.length; i++) {
            centre[i] = buffer.at(from + i) - level;
        }
        return new RawScan(view, view(view).time(), slip, 0, check.flags, check.level, check.noise, spectrum, centre);
    }

    /** Reads a scan anew, later by some whole samples and by a fraction. */
    public RawScan reread(RawScan scan, int slip, double delay) {
        RawScan fresh = read(scan.view(), scan.slip() + slip).flagged(scan.flags() & Quality.IMAGINARY_RESIDUAL.mask());
        return scan.delay() + delay == 0 ? fresh : fresh.advanced(scan.delay() + delay, sampling);
    }

    /** The same for several, by whole samples. */
    public List<RawScan> reread(List<RawScan> scans, int slip) {
        return slip == 0
                ? scans
                : scans.stream().map(scan -> reread(scan, slip, 0)).toList();
    }
}
