package radcal.core.matchup;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.util.MathArrays;

/**
 * Mergeable sums over pairs, beside their {@link PairSums}. There w is a pair's weight, x the reference's radiance, and y the monitored less that.
 *
 * @param plain Σw²xᵏ for k from 0 to 4
 * @param linear Σw²yxᵏ for k up to 3
 * @param square Σw²y²xᵏ for k up to 2
 * @param hours by the hour of local solar time and by the view angle, for the pairs that have either
 */
public record PairDetails(double[] plain, double[] linear, double[] square, SortedMap<String, BinSums> hours) {
    public static PairDetails of(List<Comparison.Matchup> matchups, Band band, double noiseKelvin) {
        PairDetails details = new PairDetails(new double[5], new double[4], new double[3], new TreeMap<>());
        double noise = PairSums.noise(band, noiseKelvin);
        Map<Integer, BinSums.Running> bins = new HashMap<>();
        for (Comparison.Matchup matchup : matchups) {
            double weight = 1 / (PairSums.variance(matchup, true, noise) + PairSums.variance(matchup, false, noise));
            double y = matchup.pair().monitoredRadiance() - matchup.expected();
            addPowers(details.plain, weight * weight, matchup.expected());
            addPowers(details.linear, weight * weight * y, matchup.expected());
            addPowers(details.square, weight * weight * y * y, matchup.expected());
            double hour = LocalTimes.hour(matchup.pair().time(), matchup.pair().longitude());
            // One side's temperature alone would carry its noise into the gradient.
            double kelvin = matchup.kelvin() + matchup.bias() / 2;
            double zenith = matchup.pair().monitoredZenith();
            if (!Double.isNaN(hour) || !Double.isNaN(zenith)) {
                double slope = band.slope(kelvin);
                bins.computeIfAbsent(BiasCurves.bin(hour, zenith), unused -> new BinSums.Running())
                        .add(hour, zenith, kelvin, matchup.bias(), weight * (slope * slope));
            }
        }
        bins.forEach((bin, sums) -> details.hours.put(BiasCurves.name(bin), sums.sums()));
        return details;
    }

    private static void addPowers(double[] sums, double first, double x) {
        double term = first;
        for (int k = 0; k < sums.length; k++) {
            sums[k] += term;
            term *= x;
        }
    }

    public PairDetails plus(PairDetails other) {
        SortedMap<String, BinSums> both = new TreeMap<>(hours);
        other.hours.forEach((hour, sums) -> both.merge(hour, sums, BinSums::plus));
        return new PairDetails(
                MathArrays.ebeAdd(plain, other.plain),
                MathArrays.ebeAdd(linear, other.linear),
                MathArrays.ebeAdd(square, other.square),
                both);
    }

    PairDetails withoutHours() {
        return new PairDetails(plain, linear, square, Collections.emptySortedMap());
    }

    /** Σw²r²xᵏ, where r = y − offset − excess·x. */
    double residuals(int k, double offset, double excess) {
        return square[k]
                - 2 * offset * linear[k]
                - 2 * excess * linear[k + 1]
                + offset * offset * plain[k]
                + 2 * offset * excess * plain[k + 1]
                + excess * excess * plain[k + 2];
    }
}
