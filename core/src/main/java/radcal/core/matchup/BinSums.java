package radcal.core.matchup;

/** Weighted sums of the bias b, in kelvin, against the temperature t, over the pairs of one hour of local time. */
public record BinSums(long count, double weight, double hour, double t, double b, double tt, double tb, double bb) {
    static BinSums of(double hour, double t, double b, double weight) {
        return new BinSums(
                1, weight, weight * hour, weight * t, weight * b, weight * t * t, weight * t * b, weight * b * b);
    }

    BinSums plus(BinSums other) {
        return new BinSums(
                count + other.count,
                weight + other.weight,
                hour + other.hour,
                t + other.t,
                b + other.b,
                tt + other.tt,
                tb + other.tb,
                bb + other.bb);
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
