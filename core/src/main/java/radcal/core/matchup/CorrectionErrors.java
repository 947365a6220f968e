package radcal.core.matchup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import radcal.core.statistics.Sums;
import radcal.core.statistics.WeightedSums;

/**
 * The uncertainty of a correction that is fitted to several days. A regression's own errors take the pairs as independent and their
 * weights as right, and neither holds. So the sandwich estimator is used (White, 1980), with single pairs and with whole days as its units
 * (Liang and Zeger, 1986), and the larger variance counts.
 */
public final class CorrectionErrors {
    /** Fewer days say too little of the error that a day's pairs share, so that is taken from the profile. */
    static final int LEAST_DAYS = 4;

    private static final Map<Integer, Double> WIDENINGS = new ConcurrentHashMap<>();

    /** One day's sums; those of the release before this have no details. */
    public record Day(PairSums sums, Optional<PairDetails> details) {}

    /** The variances of the line's level at the pairs' mean radiance and of its slope, and their covariance. */
    private record Spread(double level, double slope, double both) {
        Spread atLeast(Spread other) {
            double wider = Math.max(level, other.level);
            double steeper = Math.max(slope, other.slope);
            double correlation =
                    other.level > 0 && other.slope > 0 ? other.both / Math.sqrt(other.level * other.slope) : 0;
            return new Spread(
                    wider,
                    steeper,
                    other.level > level || other.slope > slope
                            ? correlation * Math.sqrt(other.level * other.slope)
                            : both);
        }
    }

    private CorrectionErrors() {}

    /** How much wider an error must be for twice it to cover 95.4 % when so many values have measured it, by Student's t. */
    static double widening(int values) {
        return WIDENINGS.computeIfAbsent(
                values, unused -> new TDistribution(null, values - 1).inverseCumulativeProbability(0.97725) / 2);
    }

    /** A correction with these errors. {@code dayErrorK} stands in for what too few days cannot show. */
    public static Correction widen(Correction fit, List<Day> days, Band band, double dayErrorK) {
        double assumed = days.size() < LEAST_DAYS ? dayErrorK * dayErrorK / days.size() : 0;
        if (Double.isNaN(fit.slope())) {
            double observed = days.size() < LEAST_DAYS
                    ? 0
                    : ofMean(
                            days,
                            day -> (double) day.sums.overall().count(),
                            day -> day.sums.overall().mean());
            return new Correction(
                    fit.count(),
                    fit.slope(),
                    fit.offset(),
                    fit.slopeSe(),
                    fit.offsetSe(),
                    fit.covariance(),
                    fit.standardSceneK(),
                    fit.standardSceneBiasK(),
                    Math.sqrt(Math.pow(Math.max(fit.standardSceneBiasSeK(), observed), 2) + assumed),
                    fit.reason());
        }
        WeightedSums all = days.stream()
                .map(day -> WeightedSums.of(day.sums.weighted()))
                .reduce(WeightedSums::plus)
                .orElseThrow();
        double mean = all.x() / all.weight();
        double slope = fit.slopeSe() * fit.slopeSe();
        Spread spread = days.stream().allMatch(day -> day.details.isPresent())
                ? byPair(fit, all, days)
                : new Spread(fit.offsetSe() * fit.offsetSe() - mean * mean * slope, slope, 0);
        if (days.size() >= LEAST_DAYS) {
            spread = spread.atLeast(byDay(fit, all, days));
        }
        double level = spread.level + assumed * Math.pow(band.slope(band.temperature(mean)), 2);
        return Correction.ofLine(
                fit.count(),
                fit.slope(),
                fit.offset(),
                Math.sqrt(spread.slope),
                Math.sqrt(Math.max(0, level - 2 * mean * spread.both + mean * mean * spread.slope)),
                spread.both - mean * spread.slope,
                band,
                fit.standardSceneK());
    }

    /** The error of the weighted mean of some days. */
    static <T> double ofMean(List<T> days, ToDoubleFunction<T> weighting, ToDoubleFunction<T> valuing) {
        double[] weights = new double[days.size()];
        double[] values = new double[days.size()];
        double weight = 0;
        for (int d = 0; d < weights.length; d++) {
            weights[d] = weighting.applyAsDouble(days.get(d));
            values[d] = valuing.applyAsDouble(days.get(d));
            weight += weights[d];
        }
        double mean = Sums.dot(weights, values) / weight;
        double squares = 0;
        for (int d = 0; d < weights.length; d++) {
            squares += Math.pow(weights[d] * (values[d] - mean), 2) / (1 - weights[d] / weight);
        }
        return widening(days.size()) * Math.sqrt(squares) / weight;
    }

    private static Spread byPair(Correction fit, WeightedSums all, List<Day> days) {
        PairDetails details = days.stream()
                .flatMap(day -> day.details.stream())
                .map(PairDetails::withoutHours)
                .reduce(PairDetails::plus)
                .orElseThrow();
        IntToDoubleFunction sum = k ->
                details.residuals(k, fit.offset(), fit.slope() - 1) * (double) fit.count() / (double) (fit.count() - 2);
        double mean = all.x() / all.weight();
        double width = all.xx() - all.x() * mean;
        return new Spread(
                Math.max(0, sum.applyAsDouble(0)) / (all.weight() * all.weight()),
                Math.max(0, sum.applyAsDouble(2) - 2 * mean * sum.applyAsDouble(1) + mean * mean * sum.applyAsDouble(0))
                        / (width * width),
                (sum.applyAsDouble(1) - mean * sum.applyAsDouble(0)) / (all.weight() * width));
    }

    private static Spread byDay(Correction fit, WeightedSums all, List<Day> days) {
        double mean = all.x() / all.weight();
        double width = all.xx() - all.x() * mean;
        double excess = fit.slope() - 1;
        ToDoubleFunction<WeightedSums> residual = sums -> sums.y() - fit.offset() * sums.weight() - excess * sums.x();
        ToDoubleFunction<WeightedSums> tilt =
                sums -> sums.xy() - fit.offset() * sums.x() - excess * sums.xx() - mean * residual.applyAsDouble(sums);
        double level = 0;
        double slope = 0;
        double both = 0;
        for (Day day : days) {
            WeightedSums sums = WeightedSums.of(day.sums.weighted());
            double share = sums.weight() / all.weight();
            // A day pulls the fit towards itself, which hides some of its error.
            double factor = Math.pow(widening(days.size()), 2) / (1 - share);
            double up = residual.applyAsDouble(sums) / all.weight();
            // The reference's noise gives every day a tilt against a Deming line, which is no error.
            double turn = (tilt.applyAsDouble(sums) - share * tilt.applyAsDouble(all)) / width;
            level += factor * up * up;
            slope += factor * turn * turn;
            both += factor * up * turn;
        }
        return new Spread(level, slope, both);
    }
}
