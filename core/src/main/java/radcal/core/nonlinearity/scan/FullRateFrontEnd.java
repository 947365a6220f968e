package radcal.core.nonlinearity.scan;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.SpikeSearch;
import radcal.core.spectrum.Transform;
import radcal.core.spectrum.Window;

/**
 * The front end of records that have every sample. Their polynomial is applied in full: the AC part holds artefacts below and
 * above the band, whose products with the signal fall inside it.
 */
final class FullRateFrontEnd extends FrontEnd {
    /** The most samples kept round zero path difference. Nearly all of the burst and its artefacts lie in these. */
    private static final int CENTRE = BurstTerms.SAMPLES;

    /** A converter's rounding is no spike, however quiet the rest of the record is. */
    private static final int HARMLESS_STEPS = 4;

    private final Records records;
    private final CentreBurst burst;
    private final Transform transform;
    private final Window window;
    private final SpikeSearch spikes;
    private final Steadiness steadiness;
    private final Saturation saturation;
    private final int start;

    private final @Nullable OneSidedWindow oneSided;

    /** The summed square of each kept view's AC counts. */
    private final Map<Integer, Double> powers = new HashMap<>();

    private @Nullable BurstTerms terms;

    /** The constant level of the record that was last loaded. */
    private double level;

    /** The view and slip whose unchanged counts are in the window, so that they need not be read again; −1 for none. */
    private int heldView = -1;

    private int heldSlip;

    /** For records that have room for the window round their burst. */
    FullRateFrontEnd(Readout readout, Sides sides, Records records, CentreBurst burst) {
        super(readout, sides);
        this.records = records;
        this.burst = burst;
        Sampling sampling = readout.sampling();
        transform = readout.settings().plainTransform()
                ? Transform.plain(sampling)
                : Transform.fast(sampling, readout.records());
        window = transform.window();
        spikes = new SpikeSearch(sampling, window);
        steadiness = new Steadiness(sampling, window);
        saturation = Saturation.of(burst, readout.settings().largestSlip(), records.length());
        start = clamp(burst.sample() - sampling.length() / 2);
        oneSided = sides.single() ? new OneSidedWindow(sampling, sides, burst.around()) : null;
    }

    @Override
    FrontEnd with(Sides other) {
        return new FullRateFrontEnd(readout(), other, records, burst);
    }

    private int clamp(int from) {
        return Math.max(0, Math.min(records.length() - sampling().length(), from));
    }

    /** Returns the DC count that the file adds. */
    private double load(int view, int slip) {
        double added = records.read(view);
        window.load(records.buffer(), clamp(start + slip));
        level = window.level();
        heldView = view;
        heldSlip = slip;
        return added;
    }

    @Override
    Check inspect(int view, int slip) {
        double total = load(view, slip) + level;
        int flags =
                switch (spikes.scan(
                        Math.max(HARMLESS_SPIKE * burst.height(), HARMLESS_STEPS * burst.step()),
                        settings().largestSlip())) {
                    case CLEAN -> 0;
                    case SPIKE -> Quality.SPIKE.mask();
                    case MISSING -> Quality.MISSING.mask();
                    case FLAT -> Quality.DEAD.mask();
                };
        flags = Double.isFinite(total) ? flags : Quality.MISSING.mask();
        Saturation.Swing swing = saturation.swing(records.buffer());
        if (flags == 0 && steadiness.unsteady(Math.max(burst.height(), swing.height()), spikes.noise())) {
            flags = Quality.UNSTEADY_LIGHT.mask();
        }
        Granule granule = recording().granule();
        if (saturation.clipped(records.buffer(), swing, granule.lowestCount(view), granule.highestCount(view))) {
            flags = (flags & Quality.MISSING.mask()) | Quality.SATURATED.mask();
        }
        return new Check(flags, total, spikes.noise());
    }

    @Override
    double spectrum(int view, int slip, double delay, Weights weights, Spectrum out) {
        if (view != heldView || slip != heldSlip) {
            load(view, slip);
        }
        if (oneSided != null) {
            heldView = -1;
            oneSided.transform(records.buffer(), burst.sample() + slip, delay, level, weights, transform, out);
            return 0;
        }
        if (!weights.equals(Weights.NONE)) {
            heldView = -1;
            window.linearise((float) weights.gain(), (float) weights.square(), (float) weights.cube());
        }

        transform.apply(out);
        // At the record's end the window cannot follow a slip, and the phase makes up for it.
        return start + slip - clamp(start + slip) + delay;
    }

    @Override
    void keep(int view) {
        powers.put(view, window.power());
    }

    @Override
    boolean higherTerms(RawScan scan, Weights weights, Spectrum out) {
        if (sampling().length() < 4 * CENTRE || Math.abs(scan.slip()) > CENTRE) {
            return false;
        }
        terms = terms == null
                ? new BurstTerms(sampling(), start + sampling().length() / 2 - burst.sample(), kernels())
                : terms;
        boolean enough = terms.write(scan, requireNonNull(powers.get(scan.view())), weights, out);
        removeField(out);
        return enough;
    }

    @Override
    double[] centre(int slip) {
        double[] centre = new double[Math.min(CENTRE, sampling().length() / 2 * 2)];
        int from = Math.max(0, Math.min(records.length() - centre.length, burst.sample() + slip - centre.length / 2));
        for (int i = 0; i < centre.length; i++) {
            centre[i] = records.buffer().at(from + i) - level;
        }
        return centre;
    }
}
