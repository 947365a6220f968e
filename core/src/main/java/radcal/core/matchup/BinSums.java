package radcal.core.matchup;

import java.util.List;

/**
 * Weighted sums of the bias b, in kelvin, against the temperature t, over the pairs of one hour of local time and ten degrees of view angle.
 * The hour or the zenith angle is NaN for pairs that lack it.
 */
public record BinSums(
        long count, double weight, double hour, double zenith, double t, double b, double tt, double tb, double bb) {

    /** Sums that are added to in place. */
    static final class Running {
        private long count;
        private double weight;
        private double hour;
        private double zenith;
        private double t;
        private double b;
        private double tt;
        private double tb;
        private double bb;

        void add(double pairHour, double pairZenith, double kelvin, double bias, double pairWeight) {
            count++;
            weight += pairWeight;
            hour += pairWeight * pairHour;
            zenith += pairWeight * pairZenith;
            t += pairWeight * kelvin;
            b += pairWeight * bias;
            tt += pairWeight * kelvin * kelvin;
            tb += pairWeight * kelvin * bias;
            bb += pairWeight * bias * bias;
        }

        void add(BinSums other) {
            count += other.count;
            weight += other.weight;
            hour += other.hour;
            zenith += other.zenith;
            t += other.t;
            b += other.b;
            tt += other.tt;
            tb += other.tb;
            bb += other.bb;
        }

        BinSums sums() {
            return new BinSums(count, weight, hour, zenith, t, b, tt, tb, bb);
        }
    }

    static BinSums total(List<BinSums> all) {
        Running total = new Running();
        for (BinSums sums : all) {
            total.add(sums);
        }
        return total.sums();
    }

    BinSums plus(BinSums other) {
        return total(List.of(this, other));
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
