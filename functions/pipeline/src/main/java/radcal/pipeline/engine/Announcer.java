package radcal.pipeline.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.monitor.AlertBook;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Store;

/** Sends each alert to the store's topic once, when it opens. */
public final class Announcer {
    /** The identities of a book's open alerts that have been sent. */
    private record Sent(List<String> alerts) {}

    private Announcer() {}

    /** An alert is noted after it is sent, so a crash in between repeats it, and never loses it. */
    public static void announce(Store store, String book) {
        Documents documents = new Documents(store);
        String key = "state/announced/" + Digest.of(book) + ".json";
        Supplier<List<String>> noted =
                () -> documents.read(key, Sent.class).map(Sent::alerts).orElse(List.of());
        Supplier<List<InstrumentAlert>> open = () -> documents.read(book, AlertBook.class).stream()
                .flatMap(all -> all.alerts().stream())
                .filter(InstrumentAlert::open)
                .toList();
        if (open.get().stream().map(InstrumentAlert::identity).toList().equals(noted.get())) {
            return;
        }
        try (Store.Claim claim = store.awaitClaim(key)) {
            List<String> before = noted.get();
            List<InstrumentAlert> alerts = open.get();
            List<String> sent = new ArrayList<>(alerts.stream()
                    .filter(alert -> wasSent(alert, before))
                    .map(InstrumentAlert::identity)
                    .toList());
            try {
                for (InstrumentAlert alert : alerts) {
                    claim.check();
                    if (!sent.contains(alert.identity())
                            && store.announce(
                                    Text.of("radcal: {} alert for {}", alert.type(), alert.instrument()),
                                    Text.of(
                                            "{}: {}\n\nStore: {}\n",
                                            alert.instrument(),
                                            alert.message(),
                                            store.location("")))) {
                        sent.add(alert.identity());
                    }
                }
            } finally {
                if (!sent.equals(before)) {
                    documents.write(key, new Sent(sent));
                }
            }
        }
    }

    /** An earlier release noted an alert without the day of its detection. */
    private static boolean wasSent(InstrumentAlert alert, List<String> noted) {
        String name = alert.type() + " " + alert.subject();
        return Stream.of(alert.identity(), name, name + " " + alert.since(), name + " from " + alert.since())
                .anyMatch(noted::contains);
    }
}
