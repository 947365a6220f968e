package radcal.core.nonlinearity.linearity;

import radcal.core.nonlinearity.Quadratic;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.scan.FrontEnd;

/** The linear signal a1·(x + b·x² + c·x³) of total counts x above the cold view's: Eq. 1 of Guo et al., with b = a2/a1 and a cubic term. */
public record CountPolynomial(double a1, double b, double c) {
    private static final int NEWTON_STEPS = 8;

    /**
     * The polynomial of some terms through a blackbody view.
     *
     * @param received the blackbody's radiance, net of the {@code floor} that is received from the cold source
     * @param counts its DN
     */
    public static CountPolynomial through(Terms terms, double received, double floor, double counts) {
        double cubic = terms.cubic();
        double square = terms.mu().above(floor).value() + 3 * cubic * floor;
        double z = received;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            z -= (z * (1 + z * (square + cubic * z)) - received) / (1 + z * (2 * square + 3 * cubic * z));
        }
        double a1 = z / counts;
        return new CountPolynomial(a1, square * a1, cubic * a1 * a1);
    }

    /** The quadratic through a blackbody view that has a given b; the linear response where there is none. */
    public static Quadratic withCurvature(double curvature, double received, double counts) {
        double a1 = received / (counts * (1 + curvature * counts));
        return Double.isFinite(a1)
                ? new Quadratic(a1, curvature * a1, 0, true)
                : new Quadratic(received / counts, 0, 0, false);
    }

    /** Its first two terms; the linear response where it does not rise through the blackbody view. */
    Quadratic quadratic(double received, double counts) {
        double miss = a1 * counts * (1 + counts * (b + c * counts)) / received - 1;
        return Math.abs(miss) < 1e-6 && a1 * counts > 0 && gain(counts) > 0
                ? new Quadratic(a1, b * a1, 0, true)
                : new Quadratic(received / counts, 0, 0, false);
    }

    /** The gain for small swings about a level, relative to that at zero. */
    public double gain(double level) {
        return 1 + level * (2 * b + 3 * c * level);
    }

    /** What makes the swings about a level linear. */
    public FrontEnd.Weights about(double level) {
        return new FrontEnd.Weights(gain(level), b + 3 * c * level, c);
    }
}
