package radcal.core.monitoring;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A watch's steps, parted into those that last and those that were soon undone, as by weather.
 *
 * @param lasting the changes of level at which a fit must be split, in order of time
 * @param passing the episodes whose points a fit should leave out
 */
public record Spells(List<Watch.Shift> lasting, List<Episode> passing) {
    /** For spells of up to so many days. */
    public static Spells of(Watch watch, double longest) {
        List<Watch.Shift> lasting = new ArrayList<>(watch.shifts());
        List<Episode> passing = new ArrayList<>();
        for (Episode episode : watch.episodes()) {
            // A step that an event has closed has no way back.
            Predicate<Watch.Shift> back = shift -> shift.size() == -episode.size()
                    && shift.onset().day() > episode.onset().day();
            if (episode.kind() == Episode.Kind.STEP
                    && episode.closed() - episode.onset().day() < longest
                    && lasting.stream().anyMatch(back)) {
                lasting.removeIf(back.or(shift -> shift.onset().equals(episode.onset())));
                passing.add(episode);
            }
        }
        return new Spells(lasting, passing);
    }

    /** Whether a point lies in a passing spell. */
    public boolean covers(double day) {
        return passing.stream().anyMatch(spell -> day >= spell.onset().day() && day < spell.closed());
    }
}
