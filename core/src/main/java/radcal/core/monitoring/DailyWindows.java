package radcal.core.monitoring;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The days whose data make each day's correction. As in GSICS's re-analysis, a window is centred on its day, and slides
 * inwards at the ends of the data and at a step. So each window was the newest one once, and needs no version of its own.
 */
public final class DailyWindows {
    /** How long the newest window stays in force at most, as GSICS's near-real-time correction does. */
    private static final int MOST_DAYS_AHEAD = 14;

    /** Both days are included; the last has data. */
    public record Window(LocalDate first, LocalDate last) {}

    /** Consecutive days, both included, that have the same of something. */
    public record Stretch<T>(LocalDate first, LocalDate last, T value) {}

    private DailyWindows() {}

    /**
     * The window of every day that has data within half a window's length.
     *
     * @param events the known first days of new periods
     * @param steps the first days with data after the steps that were found; a gap before one belongs to neither side
     */
    public static NavigableMap<LocalDate, Window> of(
            NavigableSet<LocalDate> data, Collection<LocalDate> events, Collection<LocalDate> steps, int length) {
        NavigableSet<LocalDate> starts = new TreeSet<>(List.of(LocalDate.MIN));
        starts.addAll(events);
        starts.addAll(steps);
        NavigableMap<LocalDate, Window> windows = new TreeMap<>();
        int reach = Math.max(1, length / 2);
        for (LocalDate start : starts) {
            LocalDate next = starts.higher(start);
            NavigableSet<LocalDate> own =
                    new TreeSet<>(data.subSet(start, true, next == null ? LocalDate.MAX : next, false));
            if (own.isEmpty()) {
                continue;
            }
            LocalDate end = next != null && !events.contains(next)
                    ? own.last()
                    : own.last().plusDays(Math.min(MOST_DAYS_AHEAD, next == null ? length : reach));
            LocalDate begin = events.contains(start) ? start : own.first();
            for (LocalDate day = begin;
                    !day.isAfter(end) && (next == null || day.isBefore(next));
                    day = day.plusDays(1)) {
                if (day.isAfter(own.last())
                        || !own.subSet(day.minusDays(reach), true, day.plusDays(reach), true)
                                .isEmpty()) {
                    LocalDate wanted = Collections.max(
                            List.of(day.plusDays(length / 2), own.first().plusDays(length - 1L)));
                    LocalDate last = requireNonNull(own.floor(wanted));
                    windows.put(day, new Window(Collections.max(List.of(start, last.minusDays(length - 1L))), last));
                }
            }
        }
        return windows;
    }

    /** Joins consecutive days of equal value. */
    public static <T> List<Stretch<T>> stretches(SortedMap<LocalDate, T> days) {
        List<Stretch<T>> stretches = new ArrayList<>();
        days.forEach((day, value) -> {
            Stretch<T> last = stretches.isEmpty() ? null : stretches.get(stretches.size() - 1);
            if (last != null && last.last.plusDays(1).equals(day) && last.value.equals(value)) {
                stretches.set(stretches.size() - 1, new Stretch<>(last.first, day, value));
            } else {
                stretches.add(new Stretch<>(day, day, value));
            }
        });
        return stretches;
    }
}
