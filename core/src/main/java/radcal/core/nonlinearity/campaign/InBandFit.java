package radcal.core.nonlinearity.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.linearity.Anchor;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.statistics.Regression;
import radcal.core.statistics.Sums;

/**
 * The terms with which a campaign's own sources, calibrated, come closest to Planck's law, as CrIS's are found. It is the weighted
 * least squares of raw + b·byB + c·byC = gain·expected + offset over the {@link InBandPoints}, the cold source among them. Each
 * counts by its noise and its thermometer. What thermometers share leaves no residual, so their part in the weights is only as
 * large as the scatter shows. The uncertainty always has the whole of it.
 */
final class InBandFit {

    /** A cubic term needs so many sources, this significance against their scatter, and to close the fit by so many kelvin more. */
    private static final int LEAST_FOR_CUBIC = 6;

    private static final double CUBIC_CHANCE = 0.002;
    private static final double CUBIC_KELVIN = 0.015;
    /** The same where the artefacts have shown it. */
    private static final double KNOWN_CUBIC_KELVIN = 0.003;
    /** An internal blackbody that is further from the external one than so many of its standard uncertainties is not fitted. */
    private static final double HARMLESS_UNCERTAINTIES = 6;

    /** A source's gradient vanishes near this temperature, and is taken to stay under this share of its thermometer's uncertainty for each kelvin. */
    private static final double ROOM_KELVIN = 290;

    private static final double LARGEST_GRADIENT = 0.04;
    /** No point is trusted beyond this share of the largest, so that exact data has weights too. */
    private static final double LEAST_ERROR = 1e-6;

    /** The shares of a thermometer's uncertainty that are tried as its scatter, until χ² is at most this many times its freedom. */
    private static final double[] SCATTERS = {0.03, 0.1, 0.3, 1};

    private static final double PLAUSIBLE = 1.5;

    private final InBandPoints points;
    private final int[] rows;
    private final double[] kelvins;
    private final Settings settings;

    /** The rows' points, and then those of the cold and the internal source. */
    private final List<InBandPoints.Point> used = new ArrayList<>();

    private double[] errors = {};

    /**
     * What some terms leave of the sources.
     *
     * @param kelvin calibrated less stated temperature, as the mean over the band, by the index of the temperature
     * @param rms over the fitted ones, each weighted by how well it is known
     */
    record Residuals(double[] kelvin, double rms) {}

    /** Some terms, with the parts of their uncertainty that come from noise and from a drift that no view shows.
     *
     * @param gradient how far the external source may have moved μ, if it is off in proportion to its temperature; no part of that uncertainty
     */
    record Fitted(Terms terms, double noise, double drift, double gradient) {}

    /** For the temperatures with some indices. */
    InBandFit(InBandPoints points, int[] rows, double[] kelvins, Settings settings) {
        this.points = points;
        this.rows = rows;
        this.kelvins = kelvins;
        this.settings = settings;
        Arrays.stream(rows).mapToObj(points.warm()::get).forEach(used::add);
        used.add(points.cold());
        weigh();
        points.internal().filter(this::agrees).ifPresent(internal -> {
            used.add(internal);
            weigh();
        });
    }

    private boolean agrees(InBandPoints.Point point) {
        int terms = used.size() > 4 ? 2 : 1;
        return solve(terms, InBandPoints.Point::raw)
                .filter(fit -> Math.abs(point.raw() - fit.predict(row(point, 1, terms)))
                        <= HARMLESS_UNCERTAINTIES * Math.hypot(point.byKelvin(), point.noise()))
                .isPresent();
    }

    private void weigh() {
        double least = LEAST_ERROR
                * used.stream()
                        .mapToDouble(point -> Math.abs(point.expected()))
                        .max()
                        .orElseThrow();
        for (double share : SCATTERS) {
            errors = used.stream()
                    .mapToDouble(point -> Math.max(least, Math.hypot(share * point.byKelvin(), point.noise())))
                    .toArray();
            if (used.size() >= LEAST_FOR_CUBIC
                    && solve(2, InBandPoints.Point::raw)
                            .filter(fit -> fit.squares() <= PLAUSIBLE * fit.freedom())
                            .isPresent()) {
                break;
            }
        }
    }

    /** The fit of some value to the gain, the offset, and so many of b and c. */
    private Optional<Regression> solve(int terms, ToDoubleFunction<InBandPoints.Point> value) {
        return Regression.of(
                design(terms),
                IntStream.range(0, errors.length)
                        .mapToDouble(i -> value.applyAsDouble(used.get(i)) / errors[i])
                        .toArray());
    }

    private static double[] row(InBandPoints.Point point, double weight, int terms) {
        return Arrays.copyOf(
                new double[] {weight * point.expected(), weight, -weight * point.byB(), -weight * point.byC()},
                2 + terms);
    }

    /** b, with c where there are sources to spare; empty where the points do not settle it. */
    Optional<CountPolynomial> polynomial() {
        int terms = used.size() >= LEAST_FOR_CUBIC ? 2 : 1;
        return solve(terms, InBandPoints.Point::raw)
                .filter(unused -> rows.length >= LabPoints.LEAST_TEMPERATURES)
                .map(fit -> new CountPolynomial(1, fit.coefficient(2), terms == 2 ? fit.coefficient(3) : 0));
    }

    /** μ alone; empty where the points do not settle it. */
    Optional<Fitted> quadratic(Anchor anchor) {
        return solve(1, InBandPoints.Point::raw)
                .filter(unused -> rows.length >= LabPoints.LEAST_TEMPERATURES)
                .map(fit -> fitted(fit, 1, anchor))
                .filter(found -> Double.isFinite(
                        found.terms.mu().value() + found.terms.mu().uncertainty()));
    }

    /** Both terms, where a cubic one matters and the sources show it, or where it is {@code known} to be there. */
    Optional<Fitted> cubic(Anchor anchor, boolean known) {
        return solve(2, InBandPoints.Point::raw)
                .filter(fit ->
                        known ? fit.freedom() > 0 : used.size() >= LEAST_FOR_CUBIC && fit.pValue(3) < CUBIC_CHANCE)
                .map(fit -> fitted(fit, 2, anchor))
                .filter(both -> quadratic(anchor)
                        .filter(one ->
                                scatter(anchor.polynomial(one.terms)).rms - scatter(anchor.polynomial(both.terms)).rms
                                        > (known ? KNOWN_CUBIC_KELVIN : CUBIC_KELVIN))
                        .isPresent());
    }

    private Fitted fitted(Regression fit, int count, Anchor anchor) {
        double b = fit.coefficient(2);
        double c = count == 2 ? fit.coefficient(3) : 0;
        double a1 = anchor.a1(b, c);
        double[] gradient =
                Arrays.copyOf(new double[] {0, 0, 1 / a1, Terms.CUBE_AS_SQUARE * anchor.counts() / a1}, 2 + count);
        double[][] inverse = fit.inverse();
        double[] influence = new double[errors.length];
        Arrays.setAll(influence, i -> {
            double[] row = row(used.get(i), 1 / errors[i], count);
            return IntStream.range(0, row.length)
                            .mapToDouble(a -> gradient[a] * Sums.dot(inverse[a], row))
                            .sum()
                    / errors[i];
        });
        ToDoubleFunction<ToDoubleFunction<InBandPoints.Point>> apart = error -> IntStream.range(0, influence.length)
                .mapToDouble(i -> Math.pow(influence[i] * error.applyAsDouble(used.get(i)), 2))
                .sum();
        // Errors that all sources share leave no residual.
        ToDoubleFunction<ToDoubleFunction<InBandPoints.Point>> shared = error ->
                Math.pow(Sums.dot(influence, used.stream().mapToDouble(error).toArray()), 2);
        double noise = apart.applyAsDouble(InBandPoints.Point::noise);
        double drift =
                shared.applyAsDouble(InBandPoints.Point::byGain) + shared.applyAsDouble(InBandPoints.Point::byOptics);
        double variance = Math.max(
                        noise + apart.applyAsDouble(InBandPoints.Point::byKelvin),
                        fit.freedom() > 0 ? fit.leverage(gradient) * fit.scatter() * fit.scatter() : 0)
                + shared.applyAsDouble(InBandPoints.Point::byKelvin)
                + shared.applyAsDouble(InBandPoints.Point::byEmissivity)
                + drift;
        Terms terms = anchor.terms(b, c, Math.sqrt(variance));
        double scale = terms.mu().uncertainty() / Math.sqrt(variance);
        return new Fitted(
                terms, scale * Math.sqrt(noise), scale * Math.sqrt(drift), scale * ofGradient(fit, count, gradient));
    }

    /** The terms take up most of a gradient within the source. Its size is therefore told from the little that they leave. */
    private double ofGradient(Regression fit, int count, double[] sensitivity) {
        double[] pattern = new double[used.size()];
        Arrays.setAll(
                pattern, i -> i < rows.length ? (kelvins[rows[i]] - ROOM_KELVIN) * slope(rows[i]) / errors[i] : 0);
        double[][] design = design(count);
        Regression taken = Regression.of(design, pattern).orElseThrow();
        double along = IntStream.range(0, pattern.length)
                .mapToDouble(i -> pattern[i] * (used.get(i).raw() / errors[i] - fit.predict(design[i])))
                .sum();
        double size = Math.min(
                Math.abs(along) / Math.max(Double.MIN_NORMAL, taken.squares()),
                LARGEST_GRADIENT * settings.kelvinUncertainty());
        return size * Math.abs(taken.predict(sensitivity));
    }

    private double[][] design(int terms) {
        return IntStream.range(0, errors.length)
                .mapToObj(i -> row(used.get(i), 1 / errors[i], terms))
                .toArray(double[][]::new);
    }

    /** What remains when the sources are made linear and calibrated against the internal blackbody, as a granule's views would be. */
    Residuals closure(CountPolynomial polynomial) {
        return points.internal()
                .map(internal -> residuals(polynomial, linear(polynomial, internal) / internal.expected(), 0))
                .orElseGet(() -> scatter(polynomial));
    }

    /** The same against the line that fits them best. */
    Residuals scatter(CountPolynomial polynomial) {
        return solve(0, point -> linear(polynomial, point))
                .map(line -> residuals(polynomial, line.coefficient(0), line.coefficient(1)))
                .orElseGet(() -> residuals(polynomial, Double.NaN, 0));
    }

    private static double linear(CountPolynomial polynomial, InBandPoints.Point point) {
        return point.raw() + polynomial.b() * point.byB() + polynomial.c() * point.byC();
    }

    private Residuals residuals(CountPolynomial polynomial, double gain, double offset) {
        double[] kelvin = new double[kelvins.length];
        Arrays.setAll(
                kelvin,
                t -> (linear(polynomial, points.warm().get(t))
                                - offset
                                - gain * points.warm().get(t).expected())
                        / (gain * slope(t)));
        return new Residuals(kelvin, rms(t -> kelvin[t]));
    }

    /** The sources, for terms that become a polynomial through an anchor. */
    TwoEstimates.Sources through(Anchor anchor) {
        return new TwoEstimates.Sources() {
            @Override
            public double[] missed(Terms terms) {
                double[] all = closure(anchor.polynomial(terms)).kelvin;
                return Arrays.stream(rows).mapToDouble(t -> all[t]).toArray();
            }

            @Override
            public double scatter(Terms terms) {
                return InBandFit.this.scatter(anchor.polynomial(terms)).rms;
            }

            @Override
            public double noise() {
                return rms(t -> points.warm().get(t).noise() / slope(t));
            }
        };
    }

    private double rms(IntToDoubleFunction kelvin) {
        double squares = 0;
        double weights = 0;
        for (int i = 0; i < rows.length; i++) {
            double weight = Math.pow(slope(rows[i]) / errors[i], 2);
            squares += weight * Math.pow(kelvin.applyAsDouble(rows[i]), 2);
            weights += weight;
        }
        return Math.sqrt(squares / weights);
    }

    private double slope(int temperature) {
        return LabFit.slope(points.warm().get(temperature).total(), kelvins[temperature], settings);
    }
}
