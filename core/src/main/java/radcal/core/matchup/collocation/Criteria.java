package radcal.core.matchup.collocation;

/**
 * When two views of a place count as the same, after the GSICS algorithm for geostationary imagers (Hewison et al., 2013).
 *
 * @param largestSeconds between the two
 * @param largestPathChange |cos θ of the monitored instrument / cos θ of the reference − 1|
 */
public record Criteria(double largestSeconds, double largestPathChange) {
    /** Scanners drop the pixels that overlap at the swath's edge, which are up to a quarter. */
    static final double LEAST_SHARE = 0.7;

    /** Whether a scene's times are known well enough to tell what else was seen with it. */
    public boolean isDated(Scene scene) {
        return scene.timing().doubt() <= largestSeconds;
    }

    public boolean simultaneous(double time, double other) {
        return Math.abs(time - other) <= largestSeconds;
    }

    /** An angle that is unknown passes. */
    public boolean samePath(double monitoredZenith, double referenceZenith) {
        return !(Math.abs(Math.cos(Math.toRadians(monitoredZenith)) / Math.cos(Math.toRadians(referenceZenith)) - 1)
                > largestPathChange);
    }
}
