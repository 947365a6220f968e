package radcal.pipeline.monitor;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import radcal.core.matchup.Trend;

/**
 * Something about an instrument that a person should look at. It is open until the data or the profile clears it.
 *
 * @param type {@link #STEP}, {@link #DRIFT}, {@link #NOISE}, {@link #AGEING}, {@link #OMB} or {@link #SHIFT}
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
    public static final String AGEING = "ageing";
    public static final String OMB = "omb";

    public static final String SHIFT = "spectral_shift";

    /** Takes a run of days at fault, with its last day's figures. */
    public interface Spell<T> {
        void accept(LocalDate since, boolean open, T last);
    }

    /** Finds the runs of days, by ISO date, that are at fault. The one that reaches the newest day is open. */
    public static <T> void spells(SortedMap<String, T> days, Predicate<T> faulty, Spell<T> spell) {
        List<Map.Entry<String, T>> all = List.copyOf(days.entrySet());
        IntPredicate bad = d -> d < all.size() && faulty.test(all.get(d).getValue());
        for (int first = 0, d = 0; d < all.size(); d++) {
            if (!bad.test(d)) {
                first = d + 1;
            } else if (!bad.test(d + 1)) {
                spell.accept(
                        LocalDate.parse(all.get(first).getKey()),
                        d + 1 == all.size(),
                        all.get(d).getValue());
            }
        }
    }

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
