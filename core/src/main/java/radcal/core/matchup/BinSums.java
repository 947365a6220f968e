package radcal.core.matchup;

/**
 * Weighted sums of the bias b, in kelvin, against the temperature t, over the pairs of one hour of local time and ten degrees of view angle.
 * The hour or the zenith angle is NaN for pairs that lack it.
 */
public record BinSums(
        long count, double weight, double hour, double zenith, double t, double b, double tt, double tb, double bb) {
    static BinSums of(double hour, double zenith, double t, double b, double weight) {
        return new BinSums(
                1,
                weight,
                weight * hour,
                weight * zenith,
                weight * t,
                weight * b,
                weight * t * t,
                weight * t * b,
                weight * b * b);
    }

    BinSums plus(BinSums other) {
        return new BinSums(
                count + other.count,
                weight + other.weight,
                hour + other.hour,
                zenith + other.zenith,
                t + other.t,
                b + other.b,
                tt + other.tt,
                tb + other.tb,
                bb + other.bb);
    }

    /** With some kelvin taken from each pair's bias. */
    BinSums less(double kelvin) {
        return new BinSums(
                count,
                weight,
                hour,
                zenith,
                t,
                b - kelvin * weight,
                tt,
                tb - kelvin * t,
                bb - 2 * kelvin * b + kelvin * kelvin * weight);
    }

    double meanKelvin() {
        return t / weight;
    }

    double meanBias() {
        return b / weight;
    }

    /** The variance of a pair of unit weight. */
    private double scale() {
        return Math.max(0, bb - b * b / weight) / (double) (count - 1);
    }

    double biasError() {
        return Math.sqrt(scale() / weight);
    }

    /** The change of the bias per kelvin of the scene. */
    double gradient() {
        return (tb - t * b / weight) / (tt - t * t / weight);
    }

    double gradientError() {
        return Math.sqrt(scale() / (tt - t * t / weight));
    }
}
