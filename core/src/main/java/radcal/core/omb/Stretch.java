package radcal.core.omb;

import static radcal.core.statistics.Sums.dot;

import java.util.Arrays;
import java.util.Optional;
import radcal.core.statistics.Moments;

/**
 * The stretch of a background that best removes the line structure from its O−B.
 *
 * @param ppm a channel stated at ν truly lies at ν·(1 + ppm·1e-6)
 */
public record Stretch(double ppm, double ppmUncertainty) {
    /** Channels on each side that the filter spans. */
    private static final int REACH = 24;

    /** The filter passes from and to these shares of the highest frequency: no smooth bias, and nothing that folds. */
    private static final double LOWEST = 0.15;

    private static final double HIGHEST = 0.87;

    /** The residuals of channels further apart than this are taken as independent. */
    private static final int BLOCK = 24;

    private static final int LEAST_CHANNELS = 4 * BLOCK;

    /** The filter's weights for a spectrum and for its first three derivatives by channel. */
    private static final double[][] WEIGHTS = weights();

    private static double kernel(double x) {
        double bell = Math.max(0, 1 - x * x / (REACH * REACH));
        double pass = Math.abs(x) < 1e-9
                ? HIGHEST - LOWEST
                : (Math.sin(Math.PI * HIGHEST * x) - Math.sin(Math.PI * LOWEST * x)) / (Math.PI * x);
        return pass * Math.pow(bell, 4);
    }

    private static double[][] weights() {
        double[][] weights = new double[4][2 * REACH + 1];
        double h = 0.01;
        for (int j = -REACH; j <= REACH; j++) {
            double near = kernel(h - j) - kernel(-h - j);
            weights[0][j + REACH] = kernel(-j);
            weights[1][j + REACH] = near / (2 * h);
            weights[2][j + REACH] = (kernel(h - j) - 2 * kernel(-j) + kernel(-h - j)) / (h * h);
            weights[3][j + REACH] = (kernel(2 * h - j) - kernel(-2 * h - j) - 2 * near) / (2 * h * h * h);
        }
        for (double[] row : weights) {
            double mean = Moments.of(row).mean();
            Arrays.setAll(row, j -> row[j] - mean);
        }
        return weights;
    }

    private static double filtered(double[] values, int k, int derivative) {
        double[] weights = WEIGHTS[derivative];
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * values[k - REACH + j];
        }
        return sum;
    }

    /**
     * From one band on an even grid; empty where it has too few channels or no lines. The filtered O−B is regressed on the
     * filtered slope of the background. A gain and a width of the lines are fitted beside it, so that neither leaks in.
     */
    static Optional<Stretch> of(MeanPair band) {
        double[] v = band.wavenumbers();
        double[] departure = new double[v.length];
        Arrays.setAll(departure, k -> band.observed()[k] - band.simulated()[k]);
        int room = Math.max(0, v.length - 2 * REACH);
        double[][] terms = new double[5][room];
        int count = 0;
        for (int k = REACH; k < v.length - REACH; k++) {
            double lever = 1e-6 * v[k] / (v[1] - v[0]);
            terms[0][count] = filtered(departure, k, 0);
            terms[1][count] = lever * filtered(band.simulated(), k, 1);
            terms[2][count] = filtered(band.simulated(), k, 0);
            terms[3][count] = lever * lever * filtered(band.simulated(), k, 2);
            terms[4][count] = lever * lever * lever * filtered(band.simulated(), k, 3) / 6;
            count += Double.isNaN(terms[0][count]) ? 0 : 1;
        }
        if (count < LEAST_CHANNELS) {
            return Optional.empty();
        }
        double[] left = Arrays.copyOf(terms[0], count);
        double[] slope = Arrays.copyOf(terms[1], count);
        double[] gain = Arrays.copyOf(terms[2], count);
        double[] width = Arrays.copyOf(terms[3], count);
        remove(gain, width, slope, left);
        remove(width, slope, left);
        double power = dot(slope, slope, 0, count);
        double linear = dot(slope, left, 0, count) / power;
        double third = dot(slope, terms[4], 0, count) / power;
        double ppm = linear;
        for (int step = 0; step < 8 && Math.abs(third * ppm * ppm) < 0.3; step++) {
            ppm = linear - third * ppm * ppm * ppm;
        }
        remove(slope, left);
        double variance = 0;
        for (int from = 0; from < count; from += BLOCK) {
            variance += Math.pow(dot(slope, left, from, Math.min(count, from + BLOCK)) / power, 2);
        }
        // Where a few blocks hold all the lines, their own residuals say too little.
        double white = 2 * dot(left, left, 0, count) / count / power;
        return Optional.of(new Stretch(ppm, Math.sqrt(Math.max(variance, white))))
                .filter(found -> Double.isFinite(found.ppm + found.ppmUncertainty));
    }

    /** Takes out of some rows their part along one. */
    private static void remove(double[] along, double[]... rows) {
        double power = dot(along, along, 0, along.length);
        for (double[] row : rows) {
            double share = dot(row, along, 0, along.length) / power;
            Arrays.setAll(row, k -> row[k] - share * along[k]);
        }
    }
}
