package radcal.core.nonlinearity.model;

import radcal.core.spectrum.Spectrum;

/**
 * A calibration view as a linear detector would have given it.
 *
 * @param excess its DC count above the cold view's total at zero path difference
 */
public record LinearScan(RawScan raw, double excess, Spectrum spectrum) implements Transformed {
    @Override
    public int view() {
        return raw.view();
    }

    @Override
    public double time() {
        return raw.time();
    }

    @Override
    public int flags() {
        return raw.flags();
    }

    @Override
    public double noise() {
        return raw.noise();
    }
}
