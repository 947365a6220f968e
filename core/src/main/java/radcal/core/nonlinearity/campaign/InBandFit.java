package radcal.core.nonlinearity.campaign;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.statistics.Regression;

/**
 * The terms with which a campaign's own sources, calibrated, come closest to Planck's law, as CrIS's are found. It is the weighted
 * least squares of raw + b·byB + c·byC = gain·expected + offset over the {@link InBandPoints}, the cold source among them. Each
 * counts by its noise and its thermometer. What thermometers share leaves no residual, so their part in the weights is only as
 * large as the scatter shows. The uncertainty always has the whole of it.
 */
final class InBandFit {
    /** A cubic term needs so many temperatures, this significance against their scatter, and to close the fit by so many kelvin more. */
    private static final int LEAST_FOR_CUBIC = 6;

    private static final double CUBIC_CHANCE = 0.002;
    private static final double CUBIC_KELVIN = 0.015;

    /** No point is trusted beyond this share of the largest, so that exact data has weights too. */
    private static final double LEAST_ERROR = 1e-6;

    /** The shares of a thermometer's uncertainty that are tried as its scatter, until χ² is at most this many times its freedom. */
    private static final double[] SCATTERS = {0.03, 0.1, 0.3, 1};

    private static final double PLAUSIBLE = 1.5;

    private final InBandPoints points;
    private final int[] rows;
    private final double[] kelvins;
    private final Settings settings;

    /** The rows' points, and then the cold source's. */
    private final List<InBandPoints.Point> used;

    private final double[] errors;

    /** The source through which b and μ are turned into each other, as a granule does through its blackbody. */
    private final int reference;

    /**
     * What some terms leave of the sources.
     *
     * @param kelvin calibrated less stated temperature, as the mean over the band, by the index of the temperature
     * @param rms over the fitted ones, each weighted by how well it is known
     */
    record Residuals(double[] kelvin, double rms) {}

    /** For the temperatures with some indices. */
    InBandFit(InBandPoints points, int[] rows, double[] kelvins, Settings settings) {
        this.points = points;
        this.rows = rows;
        this.kelvins = kelvins;
        this.settings = settings;
        used = Stream.concat(Arrays.stream(rows).mapToObj(points.warm()::get), Stream.of(points.cold()))
                .toList();
        double least = LEAST_ERROR
                * used.stream()
                        .mapToDouble(point -> Math.abs(point.expected()))
                        .max()
                        .orElseThrow();
        errors = new double[used.size()];
        for (double share : SCATTERS) {
            Arrays.setAll(
                    errors,
                    i -> Math.max(
                            least,
                            Math.hypot(
                                    share * used.get(i).byKelvin(), used.get(i).noise())));
            if (rows.length >= LEAST_FOR_CUBIC
                    && solve(2, InBandPoints.Point::raw)
                            .filter(fit -> fit.squares() <= PLAUSIBLE * fit.freedom())
                            .isPresent()) {
                break;
            }
        }
        reference = Arrays.stream(rows)
                .boxed()
                .min(Comparator.comparingDouble(t -> Math.abs(
                        kelvins[t] - Math.max(settings.responseKelvin(), 0.9 * kelvins[rows[rows.length - 1]]))))
                .orElse(0);
    }

    /** The fit of some value to the gain, the offset, and so many of b and c. */
    private Optional<Regression> solve(int terms, ToDoubleFunction<InBandPoints.Point> value) {
        return Regression.of(
                IntStream.range(0, errors.length).mapToObj(i -> row(i, terms)).toArray(double[][]::new),
                IntStream.range(0, errors.length)
                        .mapToDouble(i -> value.applyAsDouble(used.get(i)) / errors[i])
                        .toArray());
    }

    private double[] row(int index, int terms) {
        InBandPoints.Point point = used.get(index);
        double weight = 1 / errors[index];
        return Arrays.copyOf(
                new double[] {weight * point.expected(), weight, -weight * point.byB(), -weight * point.byC()},
                2 + terms);
    }

    /** b alone; empty where the points do not settle it. */
    Optional<Double> curvature() {
        return rows.length < LabPoints.LEAST_TEMPERATURES
                ? Optional.empty()
                : solve(1, InBandPoints.Point::raw).map(fit -> fit.coefficient(2));
    }

    /** μ alone; empty where the points do not settle it. */
    Optional<Terms> quadratic() {
        return curvature()
                .flatMap(unused -> solve(1, InBandPoints.Point::raw))
                .map(fit -> terms(fit, 1))
                .filter(found -> Double.isFinite(found.mu().value() + found.mu().uncertainty()));
    }

    /** Both terms, where the sources show a cubic one that matters. */
    Optional<Terms> cubic() {
        return solve(2, InBandPoints.Point::raw)
                .filter(fit -> rows.length >= LEAST_FOR_CUBIC && fit.pValue(3) < CUBIC_CHANCE)
                .map(fit -> terms(fit, 2))
                .filter(both -> quadratic()
                        .filter(one -> residuals(one).rms - residuals(both).rms > CUBIC_KELVIN)
                        .isPresent());
    }

    private Terms terms(Regression fit, int count) {
        double b = fit.coefficient(2);
        double c = count == 2 ? fit.coefficient(3) : 0;
        double dn = points.zpd().counts()[reference];
        double a1 = points.zpd().received()[reference] / (dn * (1 + dn * (b + c * dn)));
        double[] gradient = Arrays.copyOf(new double[] {0, 0, 1 / a1, Terms.CUBE_AS_SQUARE * dn / a1}, 2 + count);
        double[][] inverse = fit.inverse();
        double variance = 0;
        for (int i = 0; i < errors.length; i++) {
            double[] row = row(i, count);
            double influence = IntStream.range(0, row.length)
                            .mapToDouble(a -> gradient[a]
                                    * IntStream.range(0, row.length)
                                            .mapToDouble(j -> inverse[a][j] * row[j])
                                            .sum())
                            .sum()
                    / errors[i];
            variance += influence
                    * influence
                    * (Math.pow(used.get(i).byKelvin(), 2)
                            + Math.pow(used.get(i).noise(), 2));
        }
        variance = Math.max(variance, fit.freedom() > 0 ? fit.leverage(gradient) * fit.scatter() * fit.scatter() : 0);
        // Errors that all sources share leave no residual.
        for (ToDoubleFunction<InBandPoints.Point> shared : List.<ToDoubleFunction<InBandPoints.Point>>of(
                InBandPoints.Point::byKelvin, InBandPoints.Point::byEmissivity)) {
            variance += Math.pow(solve(count, shared).orElseThrow().predict(gradient), 2);
        }
        double floor = points.zpd().floor();
        double cubic = c / (a1 * a1);
        return new Terms(new Mu(b / a1 - 3 * cubic * floor, Math.sqrt(variance)).above(-floor), cubic);
    }

    /** What remains when the sources are made linear with some terms, as a granule's views would be, and calibrated. */
    Residuals residuals(Terms terms) {
        CountPolynomial polynomial = CountPolynomial.through(
                terms,
                points.zpd().received()[reference],
                points.zpd().floor(),
                points.zpd().counts()[reference]);
        ToDoubleFunction<InBandPoints.Point> linear =
                point -> point.raw() + polynomial.b() * point.byB() + polynomial.c() * point.byC();
        Optional<Regression> line = solve(0, linear);
        double[] kelvin = new double[kelvins.length];
        Arrays.setAll(
                kelvin,
                t -> line.map(fit -> (linear.applyAsDouble(points.warm().get(t))
                                        - fit.predict(points.warm().get(t).expected(), 1))
                                / (fit.coefficient(0) * slope(t)))
                        .orElse(Double.NaN));
        double squares = 0;
        double weights = 0;
        for (int i = 0; i < rows.length; i++) {
            double weight = Math.pow(slope(rows[i]) / errors[i], 2);
            squares += weight * kelvin[rows[i]] * kelvin[rows[i]];
            weights += weight;
        }
        return new Residuals(kelvin, Math.sqrt(squares / weights));
    }

    private double slope(int temperature) {
        return LabFit.slope(points.warm().get(temperature).total(), kelvins[temperature], settings);
    }
}
