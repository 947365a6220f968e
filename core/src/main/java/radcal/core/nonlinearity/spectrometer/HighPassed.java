package radcal.core.nonlinearity.spectrometer;

import java.util.Arrays;
import radcal.core.statistics.Moments;

/**
 * A record less its running mean, which leaves the fringes and takes away a DC level that wanders.
 *
 * @param burst the sample that swings farthest
 */
public record HighPassed(double[] values, int burst) {
    /** Samples on each side in the running mean: many fringes, and yet short against a passing cloud. */
    private static final int MEAN_REACH = 256;

    /** Samples on each side with which a spike is compared. */
    private static final int NEIGHBOURS = 24;

    /** No burst stands this many times above the fringes round it. */
    private static final double SPIKE_RATIO = 12;

    /** A burst stands this many times above the wings. */
    private static final double LEAST_BURST = 10;

    /** A spike under this share of the burst changes no result. */
    private static final double HARMLESS_SPIKE = 1e-3;

    public static HighPassed of(double[] counts) {
        double[] sums = new double[counts.length + 1];
        for (int i = 0; i < counts.length; i++) {
            sums[i + 1] = sums[i] + counts[i];
        }
        double[] values = new double[counts.length];
        int burst = 0;
        for (int i = 0; i < counts.length; i++) {
            int from = Math.max(0, i - MEAN_REACH);
            int to = Math.min(counts.length, i + MEAN_REACH + 1);
            values[i] = counts[i] - (sums[to] - sums[from]) / (to - from);
            burst = Math.abs(values[i]) > Math.abs(values[burst]) ? i : burst;
        }
        return new HighPassed(values, burst);
    }

    /** How far the burst swings, in counts. */
    public double height() {
        return Math.abs(values[burst]);
    }

    /** Whether there is a centre burst, and not just noise. */
    public boolean hasBurst() {
        return height() > LEAST_BURST * noise();
    }

    /** The samples on the burst's shorter side. */
    public int shortSide() {
        return Math.min(burst, values.length - 1 - burst);
    }

    /** Whether a sample stands alone, far above all but its two nearest neighbours. */
    boolean isSpike(int sample) {
        double size = Math.abs(values[sample]);
        for (int i = Math.max(0, sample - NEIGHBOURS); i <= Math.min(values.length - 1, sample + NEIGHBOURS); i++) {
            if (Math.abs(i - sample) > 1 && SPIKE_RATIO * Math.abs(values[i]) > size) {
                return false;
            }
        }
        return size > HARMLESS_SPIKE * height();
    }

    /** The noise of one sample if it is white, from the last twentieth of the longer side. Lines that ring there add to it. */
    double noise() {
        int length = Math.max(2, values.length / 20);
        int from = burst < values.length / 2 ? values.length - length : 0;
        return Moments.of(Arrays.copyOfRange(values, from, from + length)).deviation();
    }
}
