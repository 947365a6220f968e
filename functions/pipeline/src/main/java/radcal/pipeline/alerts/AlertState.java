package radcal.pipeline.alerts;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Inline;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** An alert with its ID, and with its last acknowledgement unless it has worsened since, and with all that it has had. */
public record AlertState(
        String id,
        @Inline InstrumentAlert alert,
        Optional<AlertState.Seen> acknowledged,
        List<AlertState.Seen> acknowledgements) {
    /** The unacknowledged open ones, then the graver, then the newer. */
    public static final Comparator<AlertState> WORST_FIRST = Comparator.<AlertState, Boolean>comparing(
                    one -> !one.alert.open())
            .thenComparing(one -> !one.unacknowledged())
            .thenComparingInt(one -> one.alert.open() ? -one.alert.rank() : 0)
            .thenComparing(one -> one.alert.since(), Comparator.reverseOrder());

    /** By whom, at which ISO instant, and with what note. */
    public record Seen(String by, String at, String note) {}

    /** An instrument's, open and closed, the worst first. */
    public static List<AlertState> of(Store store, String instrument) {
        List<InstrumentAlert> alerts = AlertBook.of(store, instrument);
        SortedMap<String, Acknowledgement> seen = new Documents(store).entries(Acknowledgement.of(instrument));
        Set<String> ids = alerts.stream().map(InstrumentAlert::id).collect(Collectors.toSet());
        return Stream.concat(
                        alerts.stream(),
                        seen.values().stream()
                                .map(one -> one.alert().ended())
                                .filter(alert -> !ids.contains(alert.id())))
                .map(alert -> new AlertState(
                        alert.id(),
                        alert,
                        Optional.ofNullable(seen.get(alert.id()))
                                // An alert without a series may be of a release that knew no severities.
                                .filter(one -> !alert.open()
                                        || one.alert().series().isEmpty()
                                        || one.alert().rank() >= alert.rank())
                                .map(one -> new Seen(one.by(), one.at(), one.note())),
                        Optional.ofNullable(seen.get(alert.id()))
                                .map(Acknowledgement::all)
                                .orElse(List.of())))
                .sorted(WORST_FIRST)
                .toList();
    }

    /** Those of all instruments. */
    public static List<AlertState> all(Store store) {
        return store.folders(Keys.SERIES.folder()).stream()
                .flatMap(instrument -> of(store, instrument).stream())
                .sorted(WORST_FIRST)
                .toList();
    }

    /** Whether it is about the instrument, and still waits for somebody. */
    public boolean unacknowledged() {
        return alert.needsALook() && acknowledged.isEmpty();
    }

    /** In one word. */
    public String word() {
        return !alert.open() ? "closed" : acknowledged.isPresent() ? "acknowledged" : "open";
    }
}
