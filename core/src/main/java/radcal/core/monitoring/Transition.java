package radcal.core.monitoring;

import java.util.Optional;

/**
 * The best fit to some points of one level, a straight line from it, and another level.
 *
 * @param points how many it takes from the last at the old level to the first at the new one; 1 for a step
 * @param end the day of the latter
 * @param spread the variance of its size, over that of a point
 * @param overStep by how much its sum of squares beats that of the best step
 * @param scatter the variance of a point about it
 */
record Transition(
        Onset onset,
        double end,
        int points,
        double baseline,
        double size,
        double spread,
        double overStep,
        double scatter) {
    /** The weight of the fewest points at the old level. */
    private static final double LEAST_BEFORE = 2.5;

    /** Of the points from one index up to another; empty if there are too few. */
    static Optional<Transition> of(double[] days, double[] values, double[] weights, int from, int to) {
        int n = to - from;
        if (n < 4) {
            return Optional.empty();
        }
        // The running sums of w, wt, wt², wy and wty.
        double[][] sums = new double[5][n + 1];
        double squares = 0;
        for (int i = 0; i < n; i++) {
            double w = weights[from + i];
            double t = days[from + i] - days[from];
            double y = values[from + i] - values[from];
            double[] terms = {w, w * t, w * t * t, w * y, w * t * y};
            for (int s = 0; s < terms.length; s++) {
                sums[s][i + 1] = sums[s][i] + terms[s];
            }
            squares += w * y * y;
        }
        double all = sums[0][n];
        double mean = sums[3][n] / all;
        squares -= all * mean * mean;
        Transition best = null;
        double most = -1;
        double ofStep = 0;
        for (int a = 0; a < n - 1; a++) {
            double start = days[from + a] - days[from];
            for (int b = a + 1; b < n && sums[0][a + 1] >= LEAST_BEFORE; b++) {
                double length = days[from + b] - days[from + a];
                double w = sums[0][b] - sums[0][a + 1];
                double wt = sums[1][b] - sums[1][a + 1];
                double after = all - sums[0][b];
                double x = (wt - start * w) / length + after;
                double xx = (sums[2][b] - sums[2][a + 1] - 2 * start * wt + start * start * w) / (length * length)
                        + after
                        - x * x / all;
                double xy = (sums[4][b] - sums[4][a + 1] - start * (sums[3][b] - sums[3][a + 1])) / length
                        + sums[3][n]
                        - sums[3][b]
                        - x * mean;
                double explained = xy * xy / xx;
                ofStep = b == a + 1 && explained > ofStep ? explained : ofStep;
                if (explained > most) {
                    most = explained;
                    double first = Math.min(days[from + a + 1], days[from + a] + (b == a + 1 ? length : 1));
                    best = new Transition(
                            new Onset(days[from + a], first, days[from + a + 1]),
                            days[from + b],
                            b - a,
                            values[from] + mean - xy / xx * x / all,
                            xy / xx,
                            1 / xx,
                            0,
                            0);
                }
            }
        }
        return best == null
                ? Optional.empty()
                : Optional.of(new Transition(
                        best.onset,
                        best.end,
                        best.points,
                        best.baseline,
                        best.size,
                        best.spread,
                        most - ofStep,
                        Math.max(0, squares - most) / Math.max(1, n - 4)));
    }

    double duration() {
        return points == 1 ? 1 : end - onset.before();
    }

    /** The fitted level on a day. */
    double at(double day) {
        return baseline + size * Math.max(0, Math.min(1, (day - onset.before()) / (end - onset.before())));
    }
}
