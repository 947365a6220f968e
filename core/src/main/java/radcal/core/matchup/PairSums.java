package radcal.core.matchup;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.Groups;
import radcal.core.statistics.Moments;
import radcal.core.statistics.WeightedSums;

/**
 * Mergeable sums over matchups: enough for a weighted regression of monitored on reference radiance, and for mean biases.
 *
 * @param weighted the stored form of {@link WeightedSums}: Σw, Σwx, Σwy, Σwx², Σwxy and Σwy²
 * @param bias in kelvin, by daylight
 * @param uncorrected the same without the view-angle correction
 * @param referenceNoise the share of a pair's variance that is the reference's, on average; NaN counts as a half
 */
public record PairSums(
        double[] weighted,
        double coldest,
        double warmest,
        SortedMap<String, Moments> bias,
        SortedMap<String, Moments> uncorrected,
        double referenceNoise) {
    /** A pair that does not state its uniformity must not outweigh those that do. */
    private static final double UNKNOWN_RSTD = 0.025;

    /** Sums of at least one matchup, each weighted by one over its scene's variance plus the noise's, given in kelvin. */
    public static PairSums of(List<Comparison.Matchup> matchups, Band band, double noiseKelvin) {
        WeightedSums sums = WeightedSums.NONE;
        double shares = 0;
        DoubleSummaryStatistics kelvins = new DoubleSummaryStatistics();
        double noise = noise(band, noiseKelvin);
        for (Comparison.Matchup matchup : matchups) {
            double x = matchup.expected();
            double y = matchup.pair().monitoredRadiance() - x;
            double reference = variance(matchup, true, noise);
            double variance = reference + variance(matchup, false, noise);
            shares += reference / variance;
            sums = sums.plus(WeightedSums.of(x, y, variance));
            kelvins.accept(matchup.kelvin());
        }
        SortedMap<String, Moments> bias = new TreeMap<>();
        SortedMap<String, Moments> uncorrected = new TreeMap<>();
        Groups.of(matchups, Comparison.Matchup::daylight).forEach((daylight, own) -> {
            bias.put(daylight, Moments.of(own, Comparison.Matchup::bias));
            uncorrected.put(daylight, Moments.of(own, Comparison.Matchup::uncorrected));
        });
        return new PairSums(
                sums.stored(), kelvins.getMin(), kelvins.getMax(), bias, uncorrected, shares / matchups.size());
    }

    /** The variance that the noise gives each side of a pair. */
    static double noise(Band band, double kelvin) {
        return Math.pow(kelvin * band.slope(300), 2) / 2;
    }

    /** That of the reference's side of a pair, or else of the monitored one. */
    static double variance(Comparison.Matchup matchup, boolean reference, double noise) {
        Pair pair = matchup.pair();
        // Weights from one side's radiance alone would favour the pairs in which its noise is negative.
        double level = matchup.expected() + (pair.monitoredRadiance() - matchup.expected()) / 2;
        double rstd = reference ? pair.referenceRstd() : pair.monitoredRstd();
        boolean unknown = Double.isNaN(pair.monitoredRstd()) && Double.isNaN(pair.referenceRstd());
        return noise
                + level * level * (unknown ? UNKNOWN_RSTD * UNKNOWN_RSTD / 2 : Double.isNaN(rstd) ? 0 : rstd * rstd);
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
                merged(uncorrected, other.uncorrected),
                share()
                        + (other.share() - share())
                                * (double) other.overall().count()
                                / (double) (overall().count() + other.overall().count()));
    }

    double share() {
        return Double.isNaN(referenceNoise) ? 0.5 : referenceNoise;
    }

    /** These sums, with a share of the variance that is known to be the reference's. */
    public PairSums withReferenceNoise(double share) {
        return new PairSums(weighted, coldest, warmest, bias, uncorrected, share);
    }

    private static SortedMap<String, Moments> merged(SortedMap<String, Moments> a, SortedMap<String, Moments> b) {
        SortedMap<String, Moments> both = new TreeMap<>(a);
        b.forEach((key, moments) -> both.merge(key, moments, Moments::plus));
        return both;
    }

    /** The bias of a scene of some temperature, in kelvin, on the line of some slope through these pairs' weighted mean. */
    public double biasAt(double kelvin, double slope, Band band) {
        WeightedSums sums = sums();
        double radiance = band.radiance(kelvin);
        return band.temperature(
                        radiance + sums.y() / sums.weight() + (slope - 1) * (radiance - sums.x() / sums.weight()))
                - kelvin;
    }

    /** The bias by day and night together. */
    public Moments overall() {
        return bias.values().stream().reduce(Moments.NONE, Moments::plus);
    }
}
