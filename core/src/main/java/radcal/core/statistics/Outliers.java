package radcal.core.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;
import radcal.core.Parallel;

/**
 * Finds the rows that a linear model does not explain, without one outlier hiding another: least trimmed squares gives
 * a clean core, and every row that the core predicts is then taken back.
 */
public final class Outliers {
    private static final double CORE_SHARE = 0.7;
    private static final double FALSE_ALARM = 0.005;
    private static final int STARTS = 60;
    private static final int CONCENTRATIONS = 3;

    private Outliers() {}

    /**
     * The rows to keep, in order. All are kept when there are too few to judge.
     *
     * @param harmless for each row, a residual so small that the row stays however well the others fit
     */
    public static int[] keep(double[][] x, double[] y, IntToDoubleFunction harmless) {
        int n = y.length;
        int[] all = IntStream.range(0, n).toArray();
        int size = n == 0 ? 0 : Math.max(x[0].length + 2, (int) Math.ceil(CORE_SHARE * n));
        int[] kept = size >= n ? all : core(x, y, size).orElse(all);
        while (kept.length < n) {
            Regression fit = Regression.of(x, y, kept).orElse(null);
            if (fit == null) {
                return all;
            }
            double limit = Student.critical(FALSE_ALARM / n, fit.freedom()) * fit.scatter();
            int[] before = kept;
            kept = Arrays.stream(all)
                    .filter(i -> Arrays.binarySearch(before, i) >= 0
                            || Math.abs(y[i] - fit.predict(x[i]))
                                    <= Math.max(harmless.applyAsDouble(i), limit * Math.sqrt(1 + fit.leverage(x[i]))))
                    .toArray();
            if (kept.length == before.length) {
                break;
            }
        }
        return kept;
    }

    private static Optional<int[]> core(double[][] x, double[] y, int size) {
        Random random = new Random(1);
        int[][] starts = new int[STARTS][];
        Arrays.setAll(
                starts,
                start -> random.ints(0, y.length)
                        .distinct()
                        .limit(x[0].length + 1L)
                        .toArray());
        Core[] cores = new Core[STARTS];
        Parallel.forEach(STARTS, start -> cores[start] = concentrated(x, y, starts[start], size));
        return Arrays.stream(cores)
                .filter(core -> core.rows.length > 0)
                .min(Comparator.comparingDouble(Core::squares))
                .map(Core::rows);
    }

    /** Some rows, with the summed squares that their own fit leaves. */
    private record Core(int[] rows, double squares) {}

    /** The best core on the way from the fit of a few rows; it has none if they settle nothing. */
    private static Core concentrated(double[][] x, double[] y, int[] start, int size) {
        Core best = new Core(new int[0], Double.POSITIVE_INFINITY);
        Optional<Regression> fit = Regression.of(x, y, start);
        for (int step = 0; step < CONCENTRATIONS && fit.isPresent(); step++) {
            int[] rows = closest(fit.get(), x, y, size);
            fit = Arrays.equals(rows, best.rows) ? Optional.empty() : Regression.of(x, y, rows);
            if (fit.isPresent() && fit.get().squares() < best.squares) {
                best = new Core(rows, fit.get().squares());
            }
        }
        return best;
    }

    /** The rows with the smallest residuals, in order. Of equal residuals the earlier rows count first. */
    private static int[] closest(Regression fit, double[][] x, double[] y, int size) {
        double[] miss = new double[y.length];
        for (int i = 0; i < miss.length; i++) {
            double own = Math.abs(y[i] - fit.predict(x[i]));
            miss[i] = Double.isNaN(own) ? Double.POSITIVE_INFINITY : own;
        }
        double edge = new KthSelector().select(miss.clone(), null, size - 1);
        int ties = size;
        for (double own : miss) {
            ties -= own < edge ? 1 : 0;
        }
        int[] rows = new int[size];
        int found = 0;
        for (int i = 0; found < size; i++) {
            int order = Double.compare(miss[i], edge);
            if (order < 0 || (order == 0 && ties-- > 0)) {
                rows[found++] = i;
            }
        }
        return rows;
    }
}
