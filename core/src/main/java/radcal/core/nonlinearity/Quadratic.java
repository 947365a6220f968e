package radcal.core.nonlinearity;

import radcal.core.internal.interferometer.linearity.CountPolynomial;

/** The response I = a1·DN + a2·DN² (Eq. 1) as found from one blackbody view, with the steps that it took. */
public record Quadratic(double a1, double a2, int iterations, boolean converged) {
    private static final int MOST_ITERATIONS = 100;

    /** The two-point gain I/DN, with a2 from μ in one step (Eq. 11, 12). */
    public static Quadratic direct(double mu, double received, double counts) {
        double gain = received / counts;
        return new Quadratic(gain, mu * gain * gain, 0, true);
    }

    /**
     * The iteration of section 2.3. Where it does not converge, the result is the linear response.
     *
     * @param received the blackbody's radiance at zero path difference (Eq. 5), net of the cold view's
     * @param counts its total count there, net of the cold view's
     * @param sigma the relative agreement that ends the iteration
     */
    public static Quadratic iterate(double mu, double received, double counts, double sigma) {
        double a1 = received / counts;
        for (int step = 1; step <= MOST_ITERATIONS && a1 / counts > 0; step++) {
            double corrected = (received - mu * a1 * a1 * counts * counts) / counts;
            boolean agree = Math.abs(corrected / a1 - 1) <= sigma;
            a1 = (a1 + corrected) / 2;
            if (agree) {
                return new Quadratic(a1, mu * a1 * a1, step, true);
            }
        }
        return new Quadratic(received / counts, 0, MOST_ITERATIONS, false);
    }

    /** The response through the blackbody view that has a given a2/a1. */
    public static Quadratic withCurvature(double curvature, double received, double counts) {
        double a1 = received / (counts * (1 + curvature * counts));
        return Double.isFinite(a1)
                ? new Quadratic(a1, curvature * a1, 0, true)
                : new Quadratic(received / counts, 0, 0, false);
    }

    /** The first two terms of a response; the linear one where that does not rise through the blackbody view. */
    public static Quadratic of(CountPolynomial bend, double received, double counts) {
        double miss = bend.a1() * counts * (1 + counts * (bend.b() + bend.c() * counts)) / received - 1;
        return Math.abs(miss) < 1e-6 && bend.a1() * counts > 0 && bend.gain(counts) > 0
                ? new Quadratic(bend.a1(), bend.b() * bend.a1(), 0, true)
                : new Quadratic(received / counts, 0, 0, false);
    }

    /** a2/a1, per count: all that linearisation needs. */
    public double curvature() {
        return a2 / a1;
    }

    /** Eq. 13. */
    public double mu() {
        return a2 / (a1 * a1);
    }
}
