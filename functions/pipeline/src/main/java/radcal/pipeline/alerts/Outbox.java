package radcal.pipeline.alerts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Notifier;

/**
 * What one notifier has been told, and what it is still owed.
 *
 * @param open the alerts that it knows as open, by ID, as they were then
 * @param closed the IDs of those that it need hear no more of
 * @param failure why its last message did not reach everybody; blank if it did
 * @param failures how many tries in a row have failed
 * @param tried when the last was, in seconds since 1970
 */
record Outbox(
        SortedMap<String, InstrumentAlert> open,
        List<String> closed,
        List<Notifier.Message> owed,
        String failure,
        int failures,
        long tried) {
    /** A receiver that has long been down gets the newest so many messages. */
    private static final int MOST_OWED = 200;

    private static final long LONGEST_PAUSE_SECONDS = 3600;

    /** Before the ID of one that has only been in a summary. */
    private static final String PASSED = "passed ";

    static final Keyed<Outbox> ALL = new Keyed<>(Keys.OUTBOXES.of(), "notifiers", Outbox.class);

    static Outbox knowing(SortedMap<String, InstrumentAlert> open) {
        return new Outbox(open, List.of(), List.of(), "", 0, 0);
    }

    /** With a message for each alert that has opened, worsened or closed, and one for all that began and ended since the last look. */
    Outbox with(List<AlertState> states, Messages messages) {
        SortedMap<String, InstrumentAlert> known = new TreeMap<>(open);
        Set<String> over = new TreeSet<>(closed);
        List<Notifier.Message> all = new ArrayList<>(owed);
        List<InstrumentAlert> passed = new ArrayList<>();
        Map<String, AlertState> now = new LinkedHashMap<>();
        open.forEach((id, alert) -> now.put(id, new AlertState(id, alert.ended(), Optional.empty(), List.of())));
        states.forEach(state -> now.put(state.id(), state));
        now.forEach((id, state) -> {
            InstrumentAlert alert = state.alert();
            InstrumentAlert told = known.get(id);
            if (alert.open() && (told == null || alert.rank() > told.rank())) {
                boolean again = over.remove(id);
                known.put(id, alert);
                if (state.acknowledged().isEmpty()) {
                    all.add(messages.of(told != null ? "worsened" : again ? "reopened" : "opened", alert));
                }
            } else if (!alert.open() && told != null) {
                known.remove(id);
                over.add(id);
                all.add(messages.of("closed", alert));
            } else if (!alert.open()
                    && alert.origin().isPresent()
                    && alert.closed().isPresent()
                    && !over.contains(PASSED + id)
                    && !over.contains(id)) {
                over.add(PASSED + id);
                passed.add(alert);
            }
        });
        if (!passed.isEmpty()) {
            all.add(messages.summary(passed));
        }
        return new Outbox(
                known,
                List.copyOf(over),
                all.subList(Math.max(0, all.size() - MOST_OWED), all.size()),
                failure,
                failures,
                tried);
    }

    /** Whether a try is due. The pause after a failure starts at a minute, and doubles. */
    boolean isDue(long now) {
        return failures == 0 || now >= tried + Math.min(LONGEST_PAUSE_SECONDS, 30L << Math.min(failures, 10));
    }

    /** Without its first message, and with whoever has not got that. */
    Outbox sent(String complaint) {
        return new Outbox(open, closed, owed.subList(1, owed.size()), complaint, 0, 0);
    }

    Outbox failed(String cause, long now) {
        return new Outbox(open, closed, owed, cause, failures + 1, now);
    }
}
