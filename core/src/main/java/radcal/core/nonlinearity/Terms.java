package radcal.core.nonlinearity;

import radcal.core.internal.interferometer.linearity.CountPolynomial;

/**
 * A detector's response I = z + μ·z² + ν·z³, where z = a1·DN.
 *
 * @param mu with an uncertainty that stands for both terms
 * @param cubic ν, per (mW/(m² sr cm⁻¹))²
 */
public record Terms(Mu mu, double cubic) {
    /** Between a typical scene and the blackbody, a cubic term acts as a square one this many times ν·I. */
    public static final double CUBE_AS_SQUARE = 1.1;

    private static final int STEPS = 8;

    /** The μ that alone would correct an Earth scene alike, for a blackbody from which so much is received. */
    public double equivalent(double received) {
        return mu.value() + CUBE_AS_SQUARE * cubic * received;
    }

    /** The response through a blackbody view, whose radiance is net of the {@code floor} received from the cold source. */
    public CountPolynomial through(double received, double floor, double counts) {
        double square = mu.above(floor).value() + 3 * cubic * floor;
        double z = received;
        for (int step = 0; step < STEPS; step++) {
            z -= (z * (1 + z * (square + cubic * z)) - received) / (1 + z * (2 * square + 3 * cubic * z));
        }
        double a1 = z / counts;
        return new CountPolynomial(a1, square * a1, cubic * a1 * a1);
    }
}
