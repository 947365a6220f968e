package radcal.pipeline.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radcal.core.Text;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keyed;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Tree;

/** One version of a kind of coefficients, with its changes, periods and history. */
record CoefficientsPage(Store store) {
    private static final int PAGE = 50;

    Optional<Version<Tree>> version(String key) {
        return store.read(key).map(blob -> Version.parse(key, blob.bytes(), Tree.class));
    }

    Optional<byte[]> html(String instrument, String kind, String wanted, String page) {
        String folder = Store.checked("coefficients/" + instrument + "/" + kind) + "/";
        return version(folder + (wanted.isEmpty() ? "latest" : wanted) + ".json")
                .map(document -> {
                    String version = document.id();
                    List<Store.Entry> history = new Catalogue(store, instrument).history(kind);
                    Optional<Version<Tree>> before = history.stream()
                            .dropWhile(entry -> !entry.key().equals(folder + version + ".json"))
                            .skip(1)
                            .findFirst()
                            .flatMap(entry -> version(entry.key()));
                    Report report = new Report(instrument + ": " + kind, store.location(""));
                    int changed = Differences.write(report, document, before);
                    report.section("Periods", "The observation times for which each version holds, newest first.")
                            .table(
                                    "",
                                    List.of("Holds", "Version", "Source"),
                                    new Catalogue(store, instrument)
                                            .timeline(kind).inForce().periods().descendingMap().values().stream()
                                                    .map(period -> List.of(
                                                            period.words(),
                                                            Links.versionLink(instrument, kind, period.version()),
                                                            period.source()))
                                                    .toList());
                    int number = page.matches("\\d{1,6}") ? Integer.parseInt(page) : 0;
                    report.section("History", "Newest first, by when each version was first written.")
                            .table(
                                    "",
                                    List.of("Version", "Written", "Download"),
                                    history.stream()
                                            .skip((long) number * PAGE)
                                            .limit(PAGE)
                                            .map(entry -> {
                                                String name = Keyed.nameOf(entry.key());
                                                return List.of(
                                                        Links.versionLink(instrument, kind, name),
                                                        Links.when(entry),
                                                        Links.file("JSON", entry.key()));
                                            })
                                            .toList());
                    List<Cell.Link> links = new ArrayList<>(Links.NAVIGATION);
                    links.add(new Cell.Link(instrument, Links.href("/instrument", "name", instrument)));
                    if (history.size() > (number + 1L) * PAGE) {
                        links.add(new Cell.Link(
                                "Older versions →",
                                Links.href(
                                        "/coefficients",
                                        "instrument",
                                        instrument,
                                        "kind",
                                        kind,
                                        "version",
                                        version,
                                        "page",
                                        Integer.toString(number + 1))));
                    }
                    return report.html(
                            before.map(old -> Text.of(
                                            "Version {} differs from {} in {}.",
                                            version,
                                            old.id(),
                                            Text.count(changed, "value")))
                                    .orElse("Version " + version + " is the first."),
                            List.of(),
                            links);
                });
    }
}
