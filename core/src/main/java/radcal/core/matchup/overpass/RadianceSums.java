package radcal.core.matchup.overpass;

import java.util.Arrays;
import radcal.core.statistics.Student;

/**
 * Weighted differences of radiance, with the slope of Planck's law at each scene. The mean of the one over the mean of the other
 * is the difference in kelvin, which noise does not bias even where it makes a radiance negative.
 */
public final class RadianceSums {
    /** The chance of an error beyond two standard deviations. */
    private static final double BEYOND_TWO = 0.0455;

    private static final int TERMS = 11;
    private final double[] sums;

    /** Of so many channels, or other things that are summed side by side. */
    public RadianceSums(int channels) {
        sums = new double[TERMS * channels];
    }

    /** From what {@link #stored} gave. */
    RadianceSums(double[] stored) {
        sums = stored.clone();
    }

    /** One channel's. */
    double[] stored(int k) {
        return Arrays.copyOfRange(sums, TERMS * k, TERMS * (k + 1));
    }

    void add(int k, double weight, double difference, double slope) {
        int at = TERMS * k;
        sums[at]++;
        sums[at + 1] += weight;
        sums[at + 2] += weight * weight;
        sums[at + 3] += weight * difference;
        sums[at + 4] += weight * slope;
        sums[at + 5] += weight * difference * difference;
        sums[at + 6] += weight * difference * slope;
        sums[at + 7] += weight * slope * slope;
        sums[at + 8] += weight * weight * difference * difference;
        sums[at + 9] += weight * weight * difference * slope;
        sums[at + 10] += weight * weight * slope * slope;
    }

    /** Adds another's sums to these, and returns these. */
    public RadianceSums add(RadianceSums other) {
        Arrays.setAll(sums, i -> sums[i] + other.sums[i]);
        return this;
    }

    public long count(int k) {
        return (long) sums[TERMS * k];
    }

    /** In kelvin; NaN where there is no radiance to speak of. */
    public double mean(int k) {
        return sums[TERMS * k + 4] > 0 ? sums[TERMS * k + 3] / sums[TERMS * k + 4] : Double.NaN;
    }

    /** The weighted standard deviation, in kelvin. */
    public double std(int k) {
        return residual(k, 5) * Math.sqrt(sums[TERMS * k + 1]);
    }

    /** The root of the sum of squared residuals that three terms in a row give, over the sum of the slopes. */
    private double residual(int k, int term) {
        int at = TERMS * k + term;
        double mean = mean(k);
        return Math.sqrt(Math.max(0, sums[at] - 2 * mean * sums[at + 1] + mean * mean * sums[at + 2]))
                / sums[TERMS * k + 4];
    }

    /** The standard error of the mean, widened for few values so that twice it still covers 95 %; NaN for one value. */
    public double error(int k) {
        double effective = Math.pow(sums[TERMS * k + 1], 2) / sums[TERMS * k + 2];
        return count(k) < 2
                ? Double.NaN
                : residual(k, 8) * widening(effective - 1) * effective / Math.max(1e-9, effective - 1);
    }

    /** Student's t over a normal variable at two standard deviations, for so many degrees of freedom. */
    static double widening(double freedom) {
        return Student.critical(BEYOND_TWO, (int) Math.max(1, Math.round(freedom))) / 2;
    }
}
