package radcal.core.statistics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A smooth function over a range, as a series that is much faster to evaluate. */
public final class Chebyshev {
    private static final int TERMS = 20;

    /** Later terms than the last that is over this share of the first are left out. */
    private static final double NEGLIGIBLE = 1e-13;

    private final double from;
    private final double to;
    private final double[] series;

    /** The size of the last two terms. */
    private final double rest;

    public Chebyshev(DoubleUnaryOperator function, double from, double to) {
        this.from = from;
        this.to = to;
        double[] all = new double[TERMS];
        for (int node = 0; node < TERMS; node++) {
            double x = Math.cos(Math.PI * (node + 0.5) / TERMS);
            double value = 2 * function.applyAsDouble((from + to + x * (to - from)) / 2) / TERMS;
            double before = x;
            double term = 1;
            for (int n = 0; n < TERMS; n++) {
                all[n] += value * term;
                double next = 2 * x * term - before;
                before = term;
                term = next;
            }
        }
        rest = Math.abs(all[TERMS - 1]) + Math.abs(all[TERMS - 2]);
        int needed = TERMS;
        while (needed > 1 && Math.abs(all[needed - 1]) < NEGLIGIBLE * Math.abs(all[0])) {
            needed--;
        }
        series = Arrays.copyOf(all, needed);
    }

    /** Whether a value lies in the range, and the series is within some error there, as its last terms tell. */
    public boolean holds(double at, double error) {
        return at >= from && at <= to && rest < error;
    }

    /** By Clenshaw's recurrence. */
    public double at(double value) {
        double x = (2 * value - from - to) / (to - from);
        double sum = 0;
        double before = 0;
        for (int n = series.length - 1; n > 0; n--) {
            double next = 2 * x * sum - before + series[n];
            before = sum;
            sum = next;
        }
        return x * sum - before + series[0] / 2;
    }
}
