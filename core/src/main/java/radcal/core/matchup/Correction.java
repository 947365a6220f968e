package radcal.core.matchup;

import radcal.core.Text;
import radcal.core.statistics.Moments;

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
        String reason) {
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

    /** Weighted least squares, with the covariance scaled to the scatter that is observed. */
    public static Correction fit(
            PairSums sums, Band band, double standardKelvin, int leastPairs, double leastRangeKelvin) {
        Moments bias = sums.overall();
        double range = sums.warmest() - sums.coldest();
        if (bias.count() < Math.max(3, leastPairs) || range < leastRangeKelvin) {
            String reason = bias.count() < Math.max(3, leastPairs)
                    ? Text.of("bias only: {} pair(s), and a slope needs {}", bias.count(), leastPairs)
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
        double excess = xy / xx;
        double scale = Math.max(0, s.yy() - s.y() * s.y() / s.weight() - excess * xy) / (double) (bias.count() - 2);
        return ofLine(
                bias.count(),
                1 + excess,
                s.y() / s.weight() - excess * mean,
                Math.sqrt(scale / xx),
                Math.sqrt(scale * (1 / s.weight() + mean * mean / xx)),
                -scale * mean / xx,
                band,
                standardKelvin);
    }
}
