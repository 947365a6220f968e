package radcal.core.monitoring;

import java.util.Arrays;

/**
 * The best fit to some points of a known level that they leave along a straight line.
 *
 * @param day the last day at that level; it may lie before the first point
 * @param squares the sum of the squared residuals
 */
record Ramp(double day, double squares) {
    private static final int MOST_TRIALS = 400;

    /** For departures from the level, with the ramp starting no earlier than some day. */
    static Ramp of(double[] days, double[] departures, double earliest) {
        double last = days[days.length - 1];
        double stride = Math.max(1, Math.ceil((last - earliest) / MOST_TRIALS));
        double total = Arrays.stream(departures).map(value -> value * value).sum();
        Ramp best = new Ramp(last - 1, total);
        for (double day = last - 1; day >= earliest; day -= stride) {
            double cross = 0;
            double power = 0;
            for (int i = 0; i < days.length; i++) {
                double run = Math.max(0, days[i] - day);
                cross += run * departures[i];
                power += run * run;
            }
            double squares = total - cross * cross / power;
            best = squares < best.squares ? new Ramp(day, squares) : best;
        }
        return best;
    }
}
