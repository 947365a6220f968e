package radcal.core.omb;

import radcal.core.radiometry.Planck;

/**
 * Planck's inverse for whole spectra in single precision, good to 0.1 mK. The logarithm comes from a table, since
 * {@link Math#log} would take a third of a granule's time.
 */
final class BrightnessTemperature {
    private static final int FRACTION_BITS = 23;
    private static final int TABLE_BITS = 10;
    private static final int REST_BITS = FRACTION_BITS - TABLE_BITS;
    private static final float[] LOG = new float[(1 << TABLE_BITS) + 1];
    private static final float LOG_2 = (float) Math.log(2);
    private final float[] first;
    private final float[] second;
    private final ChannelLoops loops;

    static {
        for (int i = 0; i < LOG.length; i++) {
            LOG[i] = (float) Math.log1p((double) i / (1 << TABLE_BITS));
        }
    }

    BrightnessTemperature(double[] wavenumbers, ChannelLoops loops) {
        this.loops = loops;
        first = new float[wavenumbers.length];
        second = new float[wavenumbers.length];
        for (int k = 0; k < first.length; k++) {
            first[k] = (float) (Planck.C1 * Math.pow(wavenumbers[k], 3));
            second[k] = (float) (Planck.C2 * wavenumbers[k]);
        }
    }

    /** Replaces radiances by kelvins; NaN at or below zero. */
    void apply(float[] values) {
        int done = loops.temperatures(first, second, values);
        divide(first, values, done);
        logOnePlus(values, done);
        divide(second, values, done);
    }

    private static void divide(float[] dividends, float[] values, int from) {
        for (int k = from; k < values.length; k++) {
            values[k] = dividends[k] / values[k];
        }
    }

    private static void logOnePlus(float[] values, int from) {
        for (int k = from; k < values.length; k++) {
            int bits = Float.floatToRawIntBits(1 + values[k]);
            int at = (bits >> REST_BITS) & ((1 << TABLE_BITS) - 1);
            float between = (bits & ((1 << REST_BITS) - 1)) * (1f / (1 << REST_BITS));
            float log = ((bits >> FRACTION_BITS) - Float.MAX_EXPONENT) * LOG_2
                    + (LOG[at] + between * (LOG[at + 1] - LOG[at]));
            values[k] = values[k] > 0 && values[k] < Float.POSITIVE_INFINITY ? log : Float.NaN;
        }
    }
}
