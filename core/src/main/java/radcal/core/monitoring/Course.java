package radcal.core.monitoring;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.statistics.Moments;

/**
 * A series over months, in which a change of level of any shape is found and measured: its newest points, and before them the medians
 * of ever longer blocks. A block is a point whose error is the number of points in it.
 */
final class Course {
    private static final int BLOCK = 6;
    private static final int MOST_BLOCKS = 48;
    /** The median of so many points is the present level. */
    private static final int RECENT = 5;
    /** The old level is that of at least so many points before a change. */
    private static final int FLANK = 10;
    /** The weather is measured by the differences over so many points, and is doubted until there are many more than so many of those. */
    private static final int LAG = 7;

    private static final int LEAST_LAGS = 15;

    /** The variance that weather is assumed to add at the start of a series, over that of the noise. */
    private static final double MOST_ASSUMED = 7;
    /** A change is gradual if it takes so many points, and beats a step by so many variances. */
    private static final int LEAST_GRADUAL = 4;

    private static final double OVER_STEP = 16;

    private final Tail tail;
    private final double[] days;
    private final double[] values;
    private final double[] weights;

    Course(List<Point> older, Tail tail) {
        this.tail = tail;
        List<Point> blocks = older.stream().filter(block -> block.error() > 1).toList();
        int n = blocks.size();
        days = new double[n + tail.size()];
        values = new double[days.length];
        weights = new double[days.length];
        for (int i = 0; i < days.length; i++) {
            days[i] = i < n ? blocks.get(i).day() : tail.days[i - n];
            values[i] = i < n ? blocks.get(i).value() : tail.values[i - n];
            // The points of a block share their weather.
            weights[i] = i < n ? blocks.get(i).error() / 2 : 1 / (1 + tail.excess[i - n]);
        }
    }

    /** Adds a point that has left the newest ones to the blocks. */
    static void retire(List<Point> older, Point point) {
        if (!Double.isFinite(point.value())) {
            return;
        }
        older.add(Point.of(point.day(), point.value(), 1));
        List<Point> last = older.subList(Math.max(0, older.size() - BLOCK), older.size());
        if (last.size() == BLOCK && last.get(0).error() == 1) {
            Point block = Point.of(
                    Moments.of(last, Point::day).mean(),
                    Text.rounded(
                            Moments.median(
                                    last.stream().mapToDouble(Point::value).toArray()),
                            7),
                    BLOCK);
            last.clear();
            older.add(block);
            if (older.size() > MOST_BLOCKS) {
                int at = IntStream.range(1, older.size())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                i -> (older.get(i - 1).error() + older.get(i).error()) / (older.size() + BLOCK - i)))
                        .orElseThrow();
                Point later = older.remove(at);
                Point earlier = older.get(at - 1);
                double share = later.error() / (earlier.error() + later.error());
                older.set(
                        at - 1,
                        Point.of(
                                earlier.day() + share * (later.day() - earlier.day()),
                                earlier.value() + share * (later.value() - earlier.value()),
                                earlier.error() + later.error()));
            }
        }
    }

    /** The index of the first point on or after a day. */
    private int index(double day) {
        int found = Arrays.binarySearch(days, day);
        return found < 0 ? -found - 1 : found;
    }

    /** The points after one day and before another. */
    int between(double after, double before) {
        return index(before) - index(Math.nextUp(after));
    }

    /** The change that began about some day and took about so long, from the points between two days, the first included. */
    Optional<Transition> measure(double began, double duration, double floor, double until) {
        int flank = Math.min(index(began) - FLANK, index(began - duration / 2));
        return Transition.of(days, values, weights, Math.max(flank, index(floor)), index(until));
    }

    /** The change from some day on that is large enough for the time that it took, and beyond doubt, if there is one. */
    Optional<Transition> find(Rule rule, double scale, double floor) {
        int n = days.length;
        int first = index(floor);
        if (n - first < RECENT + Math.max(3, rule.before())) {
            return Optional.empty();
        }
        double level = Moments.median(Arrays.copyOfRange(values, n - RECENT, n));
        int from = -1;
        double most = 0;
        for (int j = first + 1; j < n - RECENT; j++) {
            double excess = Math.abs(level - (values[j - 1] + values[j] + values[j + 1]) / 3)
                    - scale * rule.least(days[n - RECENT] - days[j]);
            if (excess > most) {
                most = excess;
                from = j;
            }
        }
        return from < 0
                ? Optional.empty()
                : measure(days[from], days[n - 1] - days[from], floor, Double.POSITIVE_INFINITY)
                        .flatMap(rough ->
                                measure(rough.onset().before(), rough.duration(), floor, Double.POSITIVE_INFINITY))
                        .filter(fit -> {
                            double error = error(fit, rule);
                            return (level - fit.baseline()) / fit.size() > 0.5
                                    && between(fit.onset().before(), Double.POSITIVE_INFINITY) >= RECENT
                                    && Math.abs(fit.size())
                                            > Math.max(
                                                    scale * rule.least(fit.duration()) + (rule.sigmas() - 2) * error,
                                                    rule.sigmas() * error);
                        });
    }

    /** Of a change's size. Neither of its levels averages the weather away, which shows in what it leaves of the newest points. */
    private double error(Transition fit, Rule rule) {
        double[] moves = new double[Math.max(0, tail.size() - LAG)];
        Arrays.setAll(
                moves, i -> tail.values[i + LAG] - fit.at(tail.days[i + LAG]) - tail.values[i] + fit.at(tail.days[i]));
        double white = tail.noise * tail.noise;
        // A few weeks can be calmer than is usual, and weather is never taken to be smaller than the noise.
        double few = 1 + (double) LEAST_LAGS / Math.max(LEAST_LAGS, moves.length);
        double seen = moves.length < 3 ? 0 : few * (1.3 * Math.pow(Moments.robustDeviation(moves), 2) - 2 * white);
        double assumed = white * Math.min(MOST_ASSUMED, 1 + 4.0 * LEAST_LAGS / Math.max(1, moves.length));
        return Math.sqrt(
                Math.max(white, fit.scatter()) * fit.spread() + (rule.autocorrelated() ? Math.max(seen, assumed) : 0));
    }

    /** Less proof is needed of one that is {@code suspected} already. */
    boolean isGradual(Transition fit, boolean suspected) {
        return (suspected || fit.points() >= LEAST_GRADUAL)
                && fit.overStep()
                        > OVER_STEP * (suspected ? 0.5 : 1) * Math.max(fit.scatter(), tail.noise * tail.noise);
    }
}
