package radcal.core.nonlinearity.linearity;

/** A detector's estimated spectral response (Eq. 19), and the radiance received through it (Eq. 5). */
public final class Responsivity {
    private static final int OUTLINE_POINTS = 24;
    private final double[] values;

    public Responsivity(int channels) {
        values = new double[channels];
    }

    /** Adds the estimate from one pair of sources. */
    public Responsivity add(double[] signal, float[] warm, float[] cold) {
        for (int k = 0; k < values.length; k++) {
            values[k] += signal[k] / (warm[k] - cold[k]);
        }
        return this;
    }

    /** Twice the response-weighted mean of a spectrum. */
    public double received(float[] radiance) {
        double sum = 0;
        double area = 0;
        for (int k = 0; k < values.length; k++) {
            sum += values[k] * radiance[k];
            area += values[k];
        }
        return 2 * sum / area;
    }

    /** The response in 24 equal stretches of the wide band, with a peak of 1. */
    public double[] outline() {
        int points = Math.min(OUTLINE_POINTS, values.length);
        double[] outline = new double[points];
        double peak = 0;
        for (int p = 0; p < points; p++) {
            int from = p * values.length / points;
            int to = (p + 1) * values.length / points;
            for (int k = from; k < to; k++) {
                outline[p] += values[k] / (to - from);
            }
            peak = Math.max(peak, outline[p]);
        }
        for (int p = 0; p < points; p++) {
            outline[p] /= peak;
        }
        return outline;
    }
}
