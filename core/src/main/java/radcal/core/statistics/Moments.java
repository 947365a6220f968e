package radcal.core.statistics;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** Count, mean and spread of the finite values of a sample. Each is NaN where the sample is too small. */
public record Moments(long count, double mean, double squares) {
    /** No values. */
    public static final Moments NONE = new Moments(0, Double.NaN, 0);

    /** A sample that is taken in value by value. */
    public static final class Running {
        private long count;
        private double mean;
        private double squares;

        public void add(double value) {
            if (Double.isFinite(value)) {
                double step = value - mean;
                mean += step / (double) ++count;
                squares += step * (value - mean);
            }
        }

        public Moments moments() {
            return count == 0 ? NONE : new Moments(count, mean, squares);
        }
    }

    public static Moments of(double... values) {
        Running all = new Running();
        for (double value : values) {
            all.add(value);
        }
        return all.moments();
    }

    public static <T> Moments of(Collection<T> items, ToDoubleFunction<T> value) {
        Running all = new Running();
        for (T item : items) {
            all.add(value.applyAsDouble(item));
        }
        return all.moments();
    }

    /** The finite values, in a new array. */
    public static double[] finite(double... values) {
        double[] kept = new double[values.length];
        int n = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                kept[n++] = value;
            }
        }
        return n == kept.length ? kept : Arrays.copyOf(kept, n);
    }

    /** The median of the finite values. */
    public static double median(double... values) {
        double[] sorted = finite(values);
        Arrays.sort(sorted);
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    /** The median absolute deviation of the finite values, scaled to the standard deviation of a normal variable. */
    public static double robustDeviation(double... values) {
        double middle = median(values);
        double[] distances = new double[values.length];
        Arrays.setAll(distances, i -> Math.abs(values[i] - middle));
        return 1.4826 * median(distances);
    }

    /** The moments of both samples together. */
    public Moments plus(Moments other) {
        if (count == 0 || other.count == 0) {
            return count == 0 ? other : this;
        }
        double step = other.mean - mean;
        double share = (double) other.count / (double) (count + other.count);
        return new Moments(
                count + other.count,
                mean + step * share,
                squares + other.squares + step * step * share * (double) count);
    }

    /** The standard deviation, dividing by n − 1. */
    public double deviation() {
        return count > 1 ? Math.sqrt(squares / (double) (count - 1)) : Double.NaN;
    }

    /** The standard error of the mean. */
    public double error() {
        return deviation() / Math.sqrt((double) count);
    }

    public double rms() {
        return Math.sqrt(mean * mean + squares / (double) count);
    }
}
