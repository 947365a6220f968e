package radcal.core.nonlinearity;

/**
 * A detector's response I = z + μ·z² + ν·z³, where z = a1·DN.
 *
 * @param mu with an uncertainty that stands for both terms
 * @param cubic ν, per (mW/(m² sr cm⁻¹))²
 */
public record Terms(Mu mu, double cubic) {
    /** Between a typical scene and the blackbody, a cubic term acts as a square one this many times ν·I. */
    public static final double CUBE_AS_SQUARE = 1.1;

    /** The μ that alone would correct an Earth scene alike, for a blackbody from which so much is received. */
    public double equivalent(double received) {
        return mu.value() + CUBE_AS_SQUARE * cubic * received;
    }
}
