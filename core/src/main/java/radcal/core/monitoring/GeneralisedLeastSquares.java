package radcal.core.monitoring;

import static radcal.core.statistics.Sums.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Generalised least squares on a tail whose errors are weather and white noise. The weather is a first-order autoregression, which a
 * Kalman filter takes out. Every model has a level for each segment, and may add a line, a step and a bend.
 */
final class GeneralisedLeastSquares {
    /** The days over which weather is forgotten. */
    private static final double MEMORY_DAYS = 5;

    private final Tail tail;
    private final double[] decay;
    private final double[] gain;
    private final double[] weight;
    private final List<double[]> levels = new ArrayList<>();
    private final double[] line;
    private final double[] residual;

    /** What the error model adds to −2 ln L, beside the residual. */
    private double logDeterminant;

    /** A model's sum of squared residuals, with the size of its last term and the standard uncertainty of that. */
    record Fit(double squares, double size, double uncertainty) {}

    /** With {@code weather} the share of the variance that persists from day to day. */
    GeneralisedLeastSquares(Tail tail, double weather) {
        this.tail = tail;
        int n = tail.size();
        decay = new double[n];
        gain = new double[n];
        weight = new double[n];
        // The tail's noise is that from one day to the next, which has little of the weather.
        double daily = 1 - weather * Math.exp(-1 / MEMORY_DAYS);
        double variance = 0;
        for (int i = 0; i < n; i++) {
            decay[i] = i == 0 ? 0 : Math.exp((tail.days[i - 1] - tail.days[i]) / MEMORY_DAYS);
            variance = decay[i] * decay[i] * (variance - weather) + weather;
            double total = variance + 1 - weather + daily * tail.excess[i];
            gain[i] = variance / total;
            weight[i] = 1 / Math.sqrt(total);
            variance *= 1 - gain[i];
            logDeterminant += Math.log(total);
        }
        for (int start : tail.starts) {
            double[] level = column(i -> i >= start ? 1 : 0);
            logDeterminant += Math.log(normalise(level));
            levels.add(level);
        }
        residual = column(i -> tail.values[i] - tail.values[0]);
        line = column(i -> tail.days[i] - tail.days[0]);
        normalise(line);
    }

    /** A column of the design, whitened, and freed of what the levels explain. */
    private double[] column(IntToDoubleFunction values) {
        double[] column = new double[weight.length];
        double state = 0;
        for (int i = 0; i < column.length; i++) {
            state *= decay[i];
            double innovation = values.applyAsDouble(i) - state;
            state += gain[i] * innovation;
            column[i] = weight[i] * innovation;
        }
        for (double[] level : levels) {
            double along = dot(level, column);
            for (int i = 0; i < column.length; i++) {
                column[i] -= along * level[i];
            }
        }
        return column;
    }

    private static double normalise(double[] column) {
        double squares = Math.max(dot(column, column), Double.MIN_NORMAL);
        double length = Math.sqrt(squares);
        Arrays.setAll(column, i -> column[i] / length);
        return squares;
    }

    /** The points less the levels and one more term. */
    int freedom() {
        return weight.length - levels.size() - 1;
    }

    /** The levels alone, or with a line. */
    double squares(boolean sloped) {
        return floor() + dot(residual, residual) - (sloped ? Math.pow(dot(residual, line), 2) : 0);
    }

    /** With a step before a point. */
    Fit step(int at, boolean sloped) {
        return with(column(i -> i >= at ? 1 : 0), sloped);
    }

    /** With a slope that sets in after a point. */
    Fit bend(int at, boolean sloped) {
        return with(column(i -> Math.max(0, tail.days[i] - tail.days[at])), sloped);
    }

    private Fit with(double[] column, boolean sloped) {
        double along = sloped ? dot(column, line) : 0;
        double whole = dot(column, column);
        double squares = whole - along * along;
        double pull = dot(column, residual) - along * dot(line, residual);
        if (!(squares > 1e-9 * whole)) {
            return new Fit(squares(sloped), 0, Double.POSITIVE_INFINITY);
        }
        double left = squares(sloped) - pull * pull / squares;
        return new Fit(left, pull / squares, Math.sqrt(left / Math.max(1, freedom()) / squares));
    }

    /** Keeps a perfect fit finite, and a few points that agree by chance from being believed. */
    private double floor() {
        return tail.noise * tail.noise;
    }

    /** Twice the log-likelihood by which one sum of squares beats another. For one term, its root is close to a normal variable. */
    double evidence(double worse, double better) {
        return (freedom() - 0.5) * Math.log(worse / better);
    }

    /** −2 ln L of a fit, up to a constant, for comparing error models. */
    double deviance(double squares) {
        return freedom() * Math.log(squares) + logDeterminant;
    }
}
