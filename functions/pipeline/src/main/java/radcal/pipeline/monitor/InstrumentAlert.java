package radcal.pipeline.monitor;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.matchup.Trend;

/**
 * Something about an instrument that a person should look at. It is open until the data or the profile clears it.
 *
 * @param type {@link #STEP}, {@link #DRIFT}, {@link #NOISE} or {@link #OMB}
 * @param subject the band, channel or figure that it is about
 * @param since the first day of data that shows it
 */
public record InstrumentAlert(
        String instrument,
        String function,
        String type,
        String subject,
        LocalDate since,
        boolean open,
        String message) {
    public static final String STEP = "step";
    public static final String DRIFT = "drift";
    public static final String NOISE = "noise";
    public static final String OMB = "omb";

    /** What makes it the same alert as more data arrives. Each step is one of its own. */
    public String identity() {
        return type + " " + subject + (type.equals(STEP) ? " " + since : "");
    }

    /** The change that a trend makes over some daily values, by epoch day, if it is beyond doubt and over a limit. */
    public static Optional<Double> drift(SortedMap<Long, Double> daily, double limit) {
        return Trend.of(daily)
                .filter(trend -> Math.abs(trend.kelvinPerYear()) > trend.high() - trend.low())
                .map(trend -> trend.kelvinPerYear() * (double) (daily.lastKey() - daily.firstKey()) / 365.25)
                .filter(change -> Math.abs(change) > limit);
    }

    /** For each of some steps in order of time, whether it stands: a step that a later one undoes is over, and so is that one. */
    public static boolean[] standing(double[] sizes) {
        boolean[] standing = new boolean[sizes.length];
        Deque<Integer> open = new ArrayDeque<>();
        for (int s = 0; s < sizes.length; s++) {
            if (!open.isEmpty() && Math.abs(sizes[open.getFirst()] + sizes[s]) < Math.abs(sizes[open.getFirst()]) / 2) {
                standing[open.pop()] = false;
            } else {
                standing[s] = true;
                open.push(s);
            }
        }
        return standing;
    }
}
