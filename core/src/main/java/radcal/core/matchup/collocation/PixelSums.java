package radcal.core.matchup.collocation;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.DoubleUnaryOperator;

/** Sums of pixels over many areas, to which several threads add. They are whole numbers, so the order does not show in the result. */
final class PixelSums {
    private static final double ONE = 0x1p32;
    private static final int TERMS = 3;

    /** The missing pixels are counted in the upper half of the term that counts the others. */
    private static final int HALF = 32;

    private final AtomicLongArray terms;
    private final double typical;

    /** For values of about some size. */
    PixelSums(int areas, double typical) {
        terms = new AtomicLongArray(TERMS * areas);
        this.typical = typical;
    }

    void add(int area, float[] values, int from, int to, DoubleUnaryOperator conversion) {
        long sum = 0;
        long squares = 0;
        int count = 0;
        double scale = 1 / typical;
        for (int i = from; i < to; i++) {
            double value = scale * conversion.applyAsDouble(values[i]);
            if (Math.abs(value) < 1000) {
                sum += (long) (ONE * value);
                squares += (long) (ONE * value * value);
                count++;
            }
        }
        if (to > from) {
            terms.addAndGet(TERMS * area, count + ((long) (to - from - count) << HALF));
            terms.addAndGet(TERMS * area + 1, sum);
            terms.addAndGet(TERMS * area + 2, squares);
        }
    }

    int count(int area) {
        return (int) terms.get(TERMS * area);
    }

    /** NaN unless at least some share of the area's pixels is there. */
    double mean(int area, double leastShare) {
        double all = (double) (terms.get(TERMS * area) >> HALF) + count(area);
        return count(area) >= leastShare * all
                ? typical * (double) terms.get(TERMS * area + 1) / ONE / count(area)
                : Double.NaN;
    }

    /** The standard deviation over the mean. */
    double rstd(int area) {
        double mean = mean(area, 0) / typical;
        return Math.sqrt(Math.max(0, (double) terms.get(TERMS * area + 2) / ONE / count(area) - mean * mean))
                / Math.abs(mean);
    }
}
