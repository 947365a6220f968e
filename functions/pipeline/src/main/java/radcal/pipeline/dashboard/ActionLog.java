package radcal.pipeline.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What people have done on the dashboard, and the alerts that they have acknowledged. */
public record ActionLog(Store store) {
    private static final long LAST_MILLISECOND = 9_999_999_999_999L;
    private static final String NAME = "\\d{1,13}-[0-9a-f]{6}";

    /** An upload that an action ran, or with {@code checked} only tried. */
    record Ran(String key, String status, String message, List<String> warnings, boolean checked) {}

    /** At an ISO instant. {@code heading} says in a word or two how it ended. */
    record Entry(String at, String by, String action, String heading, String outcome, String note, List<Ran> runs) {}

    /** Returns its name. The names fall with time, so that a listing starts with the newest. */
    String add(Entry entry) {
        String name = (LAST_MILLISECOND - System.currentTimeMillis()) + "-"
                + Digest.of(UUID.randomUUID().toString()).substring(0, 6);
        new Documents(store).write(Keys.ACTION_LOG.of(name), entry);
        return name;
    }

    private Optional<Entry> read(String key) {
        return store.read(key).flatMap(blob -> Tree.parseIfWhole(blob.bytes())).map(tree -> tree.as(Entry.class));
    }

    /** Shows at the top of a page what came of the action with some name, if there is one. */
    void show(Report report, String name) {
        Optional.of(name)
                .filter(some -> some.matches(NAME))
                .flatMap(some -> read(Keys.ACTION_LOG.of(some)))
                .ifPresent(entry -> {
                    report.outcome(
                            entry.heading,
                            entry.outcome,
                            Text.of("By {} at {}. {}", entry.by, Links.when(entry.at), entry.note)
                                    .strip());
                    report.section(entry.action.equals("check") ? "What a run would give" : "Runs of this action", "")
                            .cards(
                                    List.of("Upload", "Status", "Outcome"),
                                    entry.runs.stream()
                                            .map(run -> List.of(
                                                    run.checked
                                                            ? run.key
                                                            : Links.file(
                                                                    run.key,
                                                                    Upload.of(run.key)
                                                                            .orElseThrow()
                                                                            .product(RunRecord.REPORT)),
                                                    new Cell.Badge(run.status, run.status),
                                                    Stream.concat(
                                                                    Stream.of(new Cell.Line(run.message, false)),
                                                                    run.warnings.stream()
                                                                            .map(warning ->
                                                                                    new Cell.Line(warning, true)))
                                                            .toList()))
                                            .toList());
                });
    }

    /** Adds so many to a page, from the one after some name, or else from the newest. It returns the address of the older ones, if there are any. */
    Optional<String> write(Report report, String heading, String after, int most) {
        List<Store.Entry> keys = store.list(
                        Keys.ACTION_LOG.folder(), after.matches(NAME) ? Keys.ACTION_LOG.of(after) : "")
                .limit(most + 1L)
                .toList();
        report.section(
                        heading,
                        "Times are in UTC. A name is what its bearer typed."
                                + (keys.size() > most ? " There are older entries than these " + most + "." : ""))
                .cards(
                        List.of("When", "Who", "Action", "Outcome", "Note"),
                        Fanout.map(keys.subList(0, Math.min(most, keys.size())), entry -> read(entry.key())).stream()
                                .flatMap(Optional::stream)
                                .map(entry -> List.of(
                                        Links.when(entry.at), entry.by, entry.action, entry.outcome, entry.note))
                                .toList());
        return keys.size() > most
                ? Optional.of(Links.href(
                        "/log", "after", Keyed.nameOf(keys.get(most - 1).key())))
                : Optional.empty();
    }
}
