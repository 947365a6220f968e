package radcal.core.matchup;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import radcal.core.statistics.Moments;

/**
 * Mergeable sums over matchups: enough for a weighted regression of monitored on reference radiance, and for mean biases.
 *
 * @param weighted the stored form of {@link WeightedSums}: Σw, Σwx, Σwy, Σwx², Σwxy and Σwy²
 * @param bias in kelvin, by daylight
 * @param uncorrected the same without the view-angle correction
 */
public record PairSums(
        double[] weighted,
        double coldest,
        double warmest,
        SortedMap<String, Moments> bias,
        SortedMap<String, Moments> uncorrected) {
    /** A pair that does not state its uniformity must not outweigh those that do. */
    private static final double UNKNOWN_RSTD = 0.025;

    /** Sums of at least one matchup, each weighted by one over its scene's variance plus the noise's, given in kelvin. */
    public static PairSums of(List<Comparison.Matchup> matchups, Band band, double noiseKelvin) {
        WeightedSums sums = WeightedSums.NONE;
        SortedMap<String, Moments> bias = new TreeMap<>();
        SortedMap<String, Moments> uncorrected = new TreeMap<>();
        for (Comparison.Matchup matchup : matchups) {
            double x = matchup.expected();
            double y = matchup.pair().monitoredRadiance() - x;
            double variance = Math.pow(noiseKelvin * band.slope(300), 2)
                    + DoubleStream.of(
                                    matchup.pair().monitoredRstd(),
                                    matchup.pair().referenceRstd())
                            .filter(Double::isFinite)
                            .map(rstd -> rstd * rstd * x * x)
                            .reduce(Double::sum)
                            .orElse(Math.pow(UNKNOWN_RSTD * x, 2));
            sums = sums.plus(WeightedSums.of(x, y, variance));
            bias.merge(matchup.pair().daylight(), Moments.of(matchup.bias()), Moments::plus);
            uncorrected.merge(matchup.pair().daylight(), Moments.of(matchup.uncorrected()), Moments::plus);
        }
        DoubleSummaryStatistics kelvins =
                matchups.stream().mapToDouble(Comparison.Matchup::kelvin).summaryStatistics();
        return new PairSums(sums.stored(), kelvins.getMin(), kelvins.getMax(), bias, uncorrected);
    }

    WeightedSums sums() {
        return WeightedSums.of(weighted);
    }

    public PairSums plus(PairSums other) {
        return new PairSums(
                sums().plus(other.sums()).stored(),
                Math.min(coldest, other.coldest),
                Math.max(warmest, other.warmest),
                merged(bias, other.bias),
                merged(uncorrected, other.uncorrected));
    }

    private static SortedMap<String, Moments> merged(SortedMap<String, Moments> a, SortedMap<String, Moments> b) {
        SortedMap<String, Moments> both = new TreeMap<>(a);
        b.forEach((key, moments) -> both.merge(key, moments, Moments::plus));
        return both;
    }

    /** The bias by day and night together. */
    public Moments overall() {
        return bias.values().stream().reduce(Moments.NONE, Moments::plus);
    }
}
