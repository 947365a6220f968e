package radcal.core.monitoring;

/**
 * One value of a watched series.
 *
 * @param error its standard error from sampling, which marks a point that is poorer than the others; may be NaN
 * @param scale what the rule's sizes are multiplied by: 1, or the quantity of which they are shares
 * @param limitRatio the value over its hard limit; NaN where there is none
 */
public record Point(double day, double value, double error, double scale, double limitRatio) {
    /** A point must be this many standard errors beyond a limit to count as beyond it. */
    private static final double BEYOND_DOUBT = 3;

    public static Point of(double day, double value, double error) {
        return new Point(day, value, error, 1, Double.NaN);
    }

    /** This point under a rule whose sizes are shares of some quantity. */
    public Point relativeTo(double quantity) {
        return new Point(day, value, error, Math.abs(quantity), limitRatio);
    }

    /** This point under a hard limit on its size. */
    public Point limitedTo(double limit) {
        return withLimitRatio((Math.abs(value) - BEYOND_DOUBT * error) / limit);
    }

    /** This point under a hard limit that the caller has judged: over 1 is beyond it. */
    public Point withLimitRatio(double share) {
        return new Point(day, value, error, scale, share);
    }
}
