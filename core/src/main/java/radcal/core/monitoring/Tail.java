package radcal.core.monitoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/** A series' newest points, without its lone outliers, in segments between the steps that are known. */
final class Tail {
    /** A point this many standard deviations from the median of its neighbours is an outlier. */
    private static final double OUTLIER = 3.5;

    /** The median of the absolute difference of two normal variables, in their standard deviation. */
    private static final double MEDIAN_DIFFERENCE = 0.954;

    final double[] days;
    final double[] values;

    /** By how much a point's variance exceeds the usual one, in units of the square of {@link #noise}. */
    final double[] excess;

    /** The index of each segment's first point. */
    final int[] starts;

    /** The standard deviation from one point to the next. */
    final double noise;

    /** The days of the outliers. */
    private final double[] dropped;

    /**
     * From points in order of time.
     *
     * @param steps the first days of the segments after the first
     * @param run so many points that agree are no outliers
     * @param floor the least noise to assume
     */
    Tail(List<Point> points, double[] steps, int run, double floor) {
        int n = points.size();
        double[] all = new double[n];
        double[] errors = new double[n];
        int[] segment = new int[n];
        double[] changes = new double[n];
        for (int i = 0; i < n; i++) {
            all[i] = points.get(i).value();
            errors[i] = points.get(i).error();
            for (double step : steps) {
                segment[i] += points.get(i).day() >= step ? 1 : 0;
            }
            changes[i] = i > 0 && segment[i] == segment[i - 1] ? Math.abs(all[i] - all[i - 1]) : Double.NaN;
        }
        // Outliers raise even the median, so it is taken again without the changes that they cause.
        double rough = Moments.median(changes) / MEDIAN_DIFFERENCE;
        Arrays.setAll(changes, i -> changes[i] > 4 * rough && rough > 0 ? Double.NaN : changes[i]);
        double typical = Moments.median(changes) / MEDIAN_DIFFERENCE;
        noise = typical > floor ? typical : Math.max(floor, Double.MIN_NORMAL);
        double usual = Moments.median(errors);
        Arrays.setAll(errors, i -> errors[i] > usual ? (errors[i] * errors[i] - usual * usual) / (noise * noise) : 0);
        boolean[] outlier = new boolean[n];
        for (int from = 0, to = 0; from < n; from = to) {
            while (to < n && segment[to] == segment[from]) {
                to++;
            }
            int width = 2 * run - 1;
            for (int i = from; i < to && to - from >= width; i++) {
                int first = Math.max(from, Math.min(to - width, i - run + 1));
                double reach = OUTLIER * noise * Math.sqrt(1 + errors[i]);
                // At the edge of a step, the median round a point leans to the other level, so either side alone may
                // vouch for it.
                outlier[i] = far(all, i, first, first + width, reach)
                        && (i - run < from || far(all, i, i - run, i, reach))
                        && (i + run >= to || far(all, i, i + 1, i + 1 + run, reach));
            }
        }
        int outliers = 0;
        for (boolean one : outlier) {
            outliers += one ? 1 : 0;
        }
        days = new double[n - outliers];
        values = new double[days.length];
        excess = new double[days.length];
        dropped = new double[outliers];
        IntStream.Builder firsts = IntStream.builder();
        for (int i = 0, k = 0, last = -1; i < n; i++) {
            if (outlier[i]) {
                dropped[i - k] = points.get(i).day();
                continue;
            }
            if (segment[i] != last) {
                last = segment[i];
                firsts.add(k);
            }
            days[k] = points.get(i).day();
            values[k] = all[i];
            excess[k++] = errors[i];
        }
        starts = firsts.build().toArray();
    }

    private static boolean far(double[] values, int point, int from, int to, double reach) {
        boolean any = false;
        for (int i = from; i < to; i++) {
            any |= Math.abs(values[point] - values[i]) > reach;
        }
        // Most points are near all of their neighbours, and so near their median.
        return any && Math.abs(values[point] - Moments.median(Arrays.copyOfRange(values, from, to))) > reach;
    }

    int size() {
        return days.length;
    }

    /** The first point of the newest segment. */
    int lastStart() {
        return starts[starts.length - 1];
    }

    double median(int from, int to) {
        return Moments.median(Arrays.copyOfRange(values, from, to));
    }

    /** The outliers after some day. */
    long droppedAfter(double day) {
        return Arrays.stream(dropped).filter(one -> one > day).count();
    }
}
