package radcal.core.nonlinearity;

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

    /** a2/a1, per count: all that linearisation needs. */
    public double curvature() {
        return a2 / a1;
    }

    /** Eq. 13. */
    public double mu() {
        return a2 / (a1 * a1);
    }
}
