package radcal.core.spectrum;

import java.util.Arrays;
import radcal.core.statistics.Moments;

/**
 * Finds spikes by what lies outside the band: a filter with zeros at DC and across the band leaves noise and spikes, and
 * little of any scene. An instance serves one thread.
 */
public final class SpikeSearch {
    private static final int TAPS = 8;
    private static final int HOP = 4;
    private static final double SIGMAS = 8;
    private static final double HARMONIC_SHARE = 0.1;
    /** Samples on each side of zero path difference that the centre burst fills. */
    private static final int BURST = 96;

    private static final int STRETCHES = 9;
    private static final int STRETCH_COLUMNS = 24;
    private final Window window;
    private final float[] taps = new float[TAPS];
    private final float[][] rows;
    private final float[] residual;
    private final float[] energy;
    private final double leak;
    private final double noiseGain;
    private double noise;

    /** What a window holds besides its signal. */
    public enum Finding {
        CLEAN,
        SPIKE,
        MISSING,
        FLAT
    }

    public SpikeSearch(Sampling sampling, Window window) {
        this.window = window;
        double low = 2 * Math.PI * sampling.spacing() * sampling.grid().wavenumber(0);
        double high = 2 * Math.PI * sampling.spacing() * sampling.grid().last();
        double[] filter = {1, -1, 0, 0, 0, 0, 0, 0};
        for (int zero = 0; zero < 3; zero++) {
            double twiceCos = Math.cos(low)
                    + Math.cos(high)
                    + (Math.cos(low) - Math.cos(high)) * Math.cos(Math.PI * (2 * zero + 1) / 6);
            for (int i = TAPS - 1; i > 0; i--) {
                filter[i] += (i > 1 ? filter[i - 2] : 0) - twiceCos * filter[i - 1];
            }
        }
        double largest = 0;
        for (double tap : filter) {
            largest = Math.max(largest, Math.abs(tap));
        }
        double squares = 0;
        for (int i = 0; i < TAPS; i++) {
            taps[i] = (float) (filter[i] / largest);
            squares += taps[i] * taps[i];
        }
        noiseGain = squares;
        leak = 2 * (gain(low, high) + HARMONIC_SHARE * Math.max(gain(2 * low, 2 * high), gain(0, high - low)));
        rows = Arrays.copyOf(window.rows, window.rows.length + HOP);
        for (int p = window.rows.length; p < rows.length; p++) {
            rows[p] = new float[window.columns];
        }
        residual = new float[window.columns];
        energy = new float[window.columns];
    }

    private double gain(double from, double to) {
        double most = 0;
        for (int step = 0; step <= 8; step++) {
            double sum = 0;
            for (int i = 0; i < TAPS / 2; i++) {
                sum += 2 * taps[i] * Math.sin((from + (to - from) * step / 8) * (3.5 - i));
            }
            most = Math.max(most, Math.abs(sum));
        }
        return most;
    }

    /** Searches the loaded window, ignoring spikes under {@code harmless} counts. The burst may lie so many samples from its middle. */
    public Finding scan(double harmless, int wander) {
        int stride = window.rows.length;
        int columns = window.columns;
        for (int p = 0; p < HOP; p++) {
            System.arraycopy(rows[p], 1, rows[stride + p], 0, columns);
        }
        Arrays.fill(energy, 0);
        for (int p = 0; p < stride; p += HOP) {
            outerTaps(rows[p], rows[p + 7], rows[p + 1], rows[p + 6]);
            innerTaps(rows[p + 2], rows[p + 5], rows[p + 3], rows[p + 4]);
        }
        double typical = typicalEnergy();
        double variance = typical * HOP / stride;
        noise = Math.sqrt(variance / noiseGain);
        return judge((float) (typical + Math.max(SIGMAS * SIGMAS * variance, harmless * harmless)), BURST + wander);
    }

    /** The filter is antisymmetric, so each tap weighs the difference of two rows. */
    private void outerTaps(float[] a, float[] lessA, float[] b, float[] lessB) {
        float[] sums = residual;
        float ofA = taps[0];
        float ofB = taps[1];
        // Java 17 vectorises the loop reliably only if it adds to the sums.
        Arrays.fill(sums, 0);
        for (int m = 0; m < sums.length; m++) {
            sums[m] += ofA * (a[m] - lessA[m]) + ofB * (b[m] - lessB[m]);
        }
    }

    /** Adds the other taps, and the square of the whole to the energy. */
    private void innerTaps(float[] a, float[] lessA, float[] b, float[] lessB) {
        float[] sums = residual;
        float[] squares = energy;
        float ofA = taps[2];
        float ofB = taps[3];
        for (int m = 0; m < squares.length; m++) {
            float whole = sums[m] + ofA * (a[m] - lessA[m]) + ofB * (b[m] - lessB[m]);
            squares[m] += whole * whole;
        }
    }

    /** The noise of one sample in the last window searched, counts, if it is white. */
    public double noise() {
        return noise;
    }

    private double typicalEnergy() {
        double[] means = new double[STRETCHES];
        int span = Math.min(STRETCH_COLUMNS, energy.length / STRETCHES);
        for (int s = 0; s < STRETCHES; s++) {
            for (int m = 0; m < span; m++) {
                means[s] += energy[s * (energy.length / STRETCHES) + m];
            }
        }
        return Moments.median(means) / span;
    }

    private Finding judge(float threshold, int burstReach) {
        Finding finding = Finding.CLEAN;
        for (int m = 0; m < energy.length; m++) {
            if (!(energy[m] <= threshold)) {
                if (!Float.isFinite(energy[m])) {
                    return Finding.MISSING;
                }
                if (finding == Finding.CLEAN && Math.sqrt(energy[m]) > Math.sqrt(threshold) + leak * amplitudeNear(m)) {
                    int from = m * window.rows.length;
                    SpikeShape shape = new SpikeShape(window, taps, from, from + window.rows.length);
                    boolean inBurst = Math.abs(from + window.rows.length / 2 - window.length / 2) < burstReach;
                    finding = (inBurst ? shape.impulsive() : shape.isolated()) ? Finding.SPIKE : Finding.CLEAN;
                }
            }
        }
        return finding == Finding.CLEAN && noise == 0 && amplitudeNear(energy.length / 2) == 0 ? Finding.FLAT : finding;
    }

    /** The third largest magnitude round a column, so that a spike does not count as its own signal. */
    private double amplitudeNear(int column) {
        float first = 0;
        float second = 0;
        float third = 0;
        for (float[] row : window.rows) {
            for (int m = Math.max(0, column - 1); m <= column + 1; m++) {
                float size = Math.abs(row[m]);
                if (size > third) {
                    third = size > second ? second : size;
                    second = size > first ? first : size > second ? size : second;
                    first = size > first ? size : first;
                }
            }
        }
        return third;
    }
}
