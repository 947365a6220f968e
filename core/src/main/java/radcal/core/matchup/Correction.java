package radcal.core.matchup;

import java.util.Map;
import radcal.core.Text;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.core.statistics.WeightedSums;

/**
 * A GSICS correction: L_monitored = offset + slope·L_reference, so correct with (L − offset)/slope. Where the pairs do not
 * support a line, its terms are NaN, the bias is the pairs' mean, and {@code reason} says why.
 */
public record Correction(
        long count,
        double slope,
        double offset,
        double slopeSe,
        double offsetSe,
        double covariance,
        double standardSceneK,
        double standardSceneBiasK,
        double standardSceneBiasSeK,
        String reason,
        Map<String, Double> budgetK) {
    /** By how much a bias usually changes with the scene, in kelvin per kelvin. */
    private static final double USUAL_GRADIENT = 0.01;

    /** Without a budget. */
    public Correction(
            long count,
            double slope,
            double offset,
            double slopeSe,
            double offsetSe,
            double covariance,
            double standardSceneK,
            double standardSceneBiasK,
            double standardSceneBiasSeK,
            String reason) {
        this(
                count,
                slope,
                offset,
                slopeSe,
                offsetSe,
                covariance,
                standardSceneK,
                standardSceneBiasK,
                standardSceneBiasSeK,
                reason,
                Map.of());
    }

    /** With further terms in its budget at the standard scene, which also has its own standard error as the statistical one. */
    public Correction with(Map<String, Double> terms) {
        return new Correction(
                count,
                slope,
                offset,
                slopeSe,
                offsetSe,
                covariance,
                standardSceneK,
                standardSceneBiasK,
                standardSceneBiasSeK,
                reason,
                Budget.of(Budget.of(budgetK, terms), Map.of(Budget.STATISTICAL, standardSceneBiasSeK)));
    }

    /** What an unmeasured slope is assumed to leave open of a scene of one temperature, where the bias is known at another; 0 for a line. */
    public double unknownSlopeK(double kelvin, double knownAt) {
        return Double.isNaN(slope) ? USUAL_GRADIENT * Math.abs(kelvin - knownAt) : 0;
    }

    /** A line with the bias, and its standard error, that it gives a scene of the standard temperature. */
    public static Correction ofLine(
            long count,
            double slope,
            double offset,
            double slopeSe,
            double offsetSe,
            double covariance,
            Band band,
            double standardKelvin) {
        double radiance = band.radiance(standardKelvin);
        double variance = offsetSe * offsetSe + radiance * radiance * slopeSe * slopeSe + 2 * radiance * covariance;
        return new Correction(
                count,
                slope,
                offset,
                slopeSe,
                offsetSe,
                covariance,
                standardKelvin,
                band.temperature(offset + slope * radiance) - standardKelvin,
                Math.sqrt(Math.max(0, variance)) / band.slope(standardKelvin),
                "");
    }

    /** A corrected radiance, with the statistical uncertainty of the correction. */
    public record Corrected(double radiance, double uncertainty) {}

    /** Corrects a monitored radiance by the line, or without one by the mean bias. */
    public Corrected apply(double radiance, Band band) {
        if (Double.isNaN(slope)) {
            double kelvin = band.temperature(radiance) - standardSceneBiasK;
            return new Corrected(band.radiance(kelvin), standardSceneBiasSeK * band.slope(kelvin));
        }
        double corrected = (radiance - offset) / slope;
        double variance = offsetSe * offsetSe + corrected * corrected * slopeSe * slopeSe + 2 * corrected * covariance;
        return new Corrected(corrected, Math.sqrt(Math.max(0, variance)) / slope);
    }

    /**
     * Weighted Deming regression: noise in the reference would pull an ordinary slope towards zero. Only the two
     * instruments' shares of the noise are assumed; its size, and so the covariance, is the scatter that is observed.
     */
    public static Correction fit(
            PairSums sums, Band band, double standardKelvin, int leastPairs, double leastRangeKelvin) {
        Moments bias = sums.overall();
        double range = sums.warmest() - sums.coldest();
        if (bias.count() < Math.max(3, leastPairs) || range < leastRangeKelvin) {
            String reason = bias.count() < Math.max(3, leastPairs)
                    ? Text.of("bias only: {}, and a slope needs {}", Text.count(bias.count(), "pair"), leastPairs)
                    : Text.of(
                            "bias only: the scenes span {} K, and a slope needs {} K",
                            Text.digits(range, 3),
                            leastRangeKelvin);
            return new Correction(
                    bias.count(),
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    standardKelvin,
                    bias.mean(),
                    bias.error(),
                    reason);
        }
        WeightedSums s = sums.sums();
        double mean = s.x() / s.weight();
        double xx = s.xx() - s.x() * mean;
        double xy = s.xy() - s.y() * mean;
        double yy = s.yy() - s.y() * s.y() / s.weight();
        // The same sums for the monitored radiance m = x + y.
        double xm = xx + xy;
        double mm = xx + 2 * xy + yy;
        double ratio = sums.share() / (1 - sums.share());
        double gap = xx - ratio * mm;
        double slope = 2 * xm / (gap + Math.sqrt(gap * gap + 4 * ratio * xm * xm));
        double excess = slope - 1;
        double scale = Math.max(0, yy - 2 * excess * xy + excess * excess * xx) / (double) (bias.count() - 2);
        double slopeVariance = scale * xx * slope * slope / (xm * xm);
        return ofLine(
                bias.count(),
                slope,
                s.y() / s.weight() - excess * mean,
                Math.sqrt(slopeVariance),
                Math.sqrt(scale / s.weight() + mean * mean * slopeVariance),
                -mean * slopeVariance,
                band,
                standardKelvin);
    }
}
