package radcal.pipeline.alerts;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;

/** Tells each of a store's notifiers once when an alert opens, worsens and closes. */
public final class Announcer {

    /**
     * What has been told of a book's alerts.
     *
     * @param alerts what an earlier release, which knew only SNS, has noted
     * @param told by notifier and identity, each open alert as it then was
     */
    private record Sent(String book, List<String> alerts, SortedMap<String, SortedMap<String, InstrumentAlert>> told) {}

    /** An alert with what has happened to it. */
    private record Change(String event, InstrumentAlert alert) {}

    private Announcer() {}

    /** Sends all that is still owed, and returns why some could not be sent. */
    public static List<String> retry(Store store) {
        if (store.notifiers().isEmpty()) {
            return List.of();
        }
        Documents documents = new Documents(store);
        Set<String> books = new TreeSet<>();
        store.folders(Keys.SERIES.folder())
                .forEach(instrument ->
                        store.list(AlertBook.folder(instrument)).forEach(entry -> books.add(entry.key())));
        // A book goes with its last alert, whose closing may still be owed.
        Set<String> known = books.stream().map(Announcer::key).collect(Collectors.toSet());
        store.list(Keys.ANNOUNCED.folder())
                .filter(entry -> !known.contains(entry.key()))
                .forEach(entry -> store.read(entry.key())
                        .flatMap(blob -> Tree.parseIfWhole(blob.bytes()))
                        .map(tree -> tree.as(Sent.class).book)
                        .filter(book -> !book.isEmpty())
                        .ifPresent(books::add));
        Set<String> down = new HashSet<>();
        List<String> failures = new ArrayList<>();
        for (String book : books) {
            try {
                announce(store, documents, book, down);
            } catch (UncheckedIOException e) {
                failures.add(Failures.describe(e));
            }
        }
        return failures;
    }

    private static String key(String book) {
        return Keys.ANNOUNCED.of(Digest.of(book));
    }

    /** A change is noted after it is sent, so a crash in between repeats it, and never loses it. */
    public static void announce(Store store, String book) {
        announce(store, new Documents(store), book, new HashSet<>());
    }

    /** A notifier that fails is added to {@code down}, and holds up no other. */
    private static void announce(Store store, Documents documents, String book, Set<String> down) {
        List<Notifier> notifiers = store.notifiers().stream()
                .filter(one -> !down.contains(one.name()))
                .toList();
        if (notifiers.isEmpty()) {
            return;
        }
        Supplier<List<InstrumentAlert>> read = () ->
                documents.read(book, AlertBook.class).map(AlertBook::alerts).orElse(List.of());
        List<InstrumentAlert> seen = read.get();
        SortedMap<String, SortedMap<String, InstrumentAlert>> first = told(documents, book, seen);
        if (notifiers.stream()
                .allMatch(one -> changes(seen, first.getOrDefault(one.name(), new TreeMap<>()))
                        .isEmpty())) {
            return;
        }
        try (Store.Claim claim = store.awaitClaim(key(book))) {
            List<InstrumentAlert> alerts = read.get();
            SortedMap<String, SortedMap<String, InstrumentAlert>> told = told(documents, book, alerts);
            List<UncheckedIOException> failures = new ArrayList<>();
            for (Notifier notifier : notifiers) {
                SortedMap<String, InstrumentAlert> own =
                        told.computeIfAbsent(notifier.name(), unused -> new TreeMap<>());
                try {
                    for (Change change : changes(alerts, own)) {
                        claim.check();
                        if (!notifier.send(message(store, change.event, change.alert))) {
                            break;
                        }
                        own.compute(
                                change.alert.identity(),
                                (unused, old) -> change.event.equals("closed") ? null : change.alert);
                        documents.write(key(book), new Sent(book, List.of(), told));
                    }
                } catch (UncheckedIOException e) {
                    down.add(notifier.name());
                    failures.add(e);
                }
            }
            if (!failures.isEmpty()) {
                throw failures.get(0);
            }
        }
    }

    private static SortedMap<String, SortedMap<String, InstrumentAlert>> told(
            Documents documents, String book, List<InstrumentAlert> alerts) {
        Sent sent = documents.read(key(book), Sent.class).orElse(new Sent(book, List.of(), new TreeMap<>()));
        SortedMap<String, SortedMap<String, InstrumentAlert>> told = new TreeMap<>();
        sent.told.forEach((name, own) -> told.put(name, new TreeMap<>(own)));
        for (InstrumentAlert alert : alerts) {
            // Those releases noted an alert in several ways.
            String name = alert.type() + " " + alert.subject();
            if (alert.open()
                    && Stream.of(alert.identity(), name, name + " " + alert.since(), name + " from " + alert.since())
                            .anyMatch(sent.alerts::contains)) {
                told.computeIfAbsent("sns", unused -> new TreeMap<>()).put(alert.identity(), alert);
            }
        }
        return told;
    }

    private static List<Change> changes(List<InstrumentAlert> alerts, Map<String, InstrumentAlert> told) {
        Map<String, InstrumentAlert> now = new LinkedHashMap<>();
        alerts.forEach(alert -> now.merge(alert.identity(), alert, (one, other) -> one.open() ? one : other));
        List<Change> changes = new ArrayList<>();
        told.forEach((identity, old) -> {
            if (Optional.ofNullable(now.get(identity))
                    .filter(InstrumentAlert::open)
                    .isEmpty()) {
                changes.add(new Change("closed", now.getOrDefault(identity, old)));
            }
        });
        now.values().stream().filter(InstrumentAlert::open).forEach(alert -> {
            InstrumentAlert old = told.get(alert.identity());
            if (old == null || alert.rank() > old.rank()) {
                changes.add(new Change(old == null ? "opened" : "worsened", alert));
            }
        });
        return changes;
    }

    /** The address of the dashboard as its users reach it, without a last slash. */
    public static String dashboard() {
        return System.getenv()
                .getOrDefault("RADCAL_DASHBOARD_URL", System.getProperty("radcal.address", "http://127.0.0.1:8080"))
                .replaceFirst("/+$", "");
    }

    private static Notifier.Message message(Store store, String event, InstrumentAlert alert) {
        String link = dashboard() + alert.path();
        Map<String, String> fields = new TreeMap<>(Map.of(
                "event",
                event,
                "id",
                alert.id(),
                "instrument",
                alert.instrument(),
                "type",
                alert.type(),
                "about",
                alert.subject(),
                "severity",
                alert.severity(),
                "since",
                alert.since().toString(),
                "detected",
                alert.detected().toString(),
                "message",
                alert.message(),
                "link",
                link));
        return new Notifier.Message(
                Text.of(
                        "radcal: {} alert for {}{}",
                        alert.type(),
                        alert.instrument(),
                        event.equals("opened") ? "" : " has " + event),
                Text.of(
                        "{}: {}\n\nThis alert has {}. Its severity is {}, and its ID {}.\nEvidence: {}\nStore: {}\n",
                        alert.instrument(),
                        alert.message(),
                        event,
                        alert.severity(),
                        alert.id(),
                        link,
                        store.location("")),
                fields);
    }
}
