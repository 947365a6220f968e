package radcal.core.statistics;

/** The weighted sums of a regression of y, the monitored less the reference radiance, on x, the reference radiance. */
public record WeightedSums(double weight, double x, double y, double xx, double xy, double yy) {
    public static final WeightedSums NONE = new WeightedSums(0, 0, 0, 0, 0, 0);

    /** One pair, weighted by one over its variance. */
    public static WeightedSums of(double x, double y, double variance) {
        return new WeightedSums(
                1 / variance, x / variance, y / variance, x * x / variance, x * y / variance, y * y / variance);
    }

    public static WeightedSums of(double[] stored) {
        return new WeightedSums(stored[0], stored[1], stored[2], stored[3], stored[4], stored[5]);
    }

    public double[] stored() {
        return new double[] {weight, x, y, xx, xy, yy};
    }

    public WeightedSums plus(WeightedSums other) {
        return new WeightedSums(
                weight + other.weight, x + other.x, y + other.y, xx + other.xx, xy + other.xy, yy + other.yy);
    }
}
