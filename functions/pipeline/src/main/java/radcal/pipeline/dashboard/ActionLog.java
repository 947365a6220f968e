package radcal.pipeline.dashboard;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Tree;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** What people have done on the dashboard, and the alerts that they have acknowledged. */
public record ActionLog(Store store) {

    private static final long LAST_MILLISECOND = 9_999_999_999_999L;

    /** At an ISO instant. */
    record Entry(String at, String by, String action, String outcome, String note) {}

    /** The keys fall with time, so that a listing starts with the newest. */
    void add(String by, String action, String outcome, String note) {
        Instant now = Instant.now();
        new Documents(store)
                .write(
                        Keys.ACTION_LOG.of((LAST_MILLISECOND - now.toEpochMilli()) + "-"
                                + Digest.of(UUID.randomUUID().toString()).substring(0, 6)),
                        new Entry(now.truncatedTo(ChronoUnit.SECONDS).toString(), by, action, outcome, note));
    }

    /** Adds so many of the newest to a page. */
    void write(Report report, String heading, int most) {
        List<Entry> entries = Fanout.map(
                        store.list(Keys.ACTION_LOG.folder()).limit(most).toList(),
                        entry -> store.read(entry.key()).flatMap(blob -> Tree.parseIfWhole(blob.bytes())))
                .stream()
                .flatMap(Optional::stream)
                .map(tree -> tree.as(Entry.class))
                .toList();
        report.section(heading, "Times are in UTC. A name is what its bearer typed.")
                .cards(
                        List.of("When", "Who", "Action", "Outcome", "Note"),
                        entries.stream()
                                .map(entry -> List.of(
                                        Links.when(entry.at), entry.by, entry.action, entry.outcome, entry.note))
                                .toList());
    }
}
