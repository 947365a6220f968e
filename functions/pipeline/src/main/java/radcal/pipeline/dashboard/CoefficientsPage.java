package radcal.pipeline.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import radcal.core.Text;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** One version of a kind of coefficients, with its changes, periods and history. */
record CoefficientsPage(Store store) {
    private static final int PAGE = 50;
    private static final int FIRST_PERIODS = 10;

    Optional<Version<Tree>> version(String key) {
        return store.read(key).map(blob -> Version.parse(key, blob.bytes(), Tree.class));
    }

    /** Every budget in a part of a document, under the name of what holds it. */
    private static void budgets(Report.Section section, String name, Tree part) {
        part.fields().forEach((field, value) -> {
            if (field.equals("budget_k")) {
                Map<String, Double> terms = new TreeMap<>();
                value.fields().forEach((term, kelvin) -> terms.put(term, kelvin.as(Double.class)));
                section.budget(name, terms);
            } else {
                budgets(section, field, value);
            }
        });
    }

    Optional<byte[]> html(String instrument, String kind, String wanted, String page) {
        String folder = Keys.VERSION.folder(Store.checked(instrument), Store.checked(kind));
        return version(folder + (wanted.isEmpty() ? "latest" : wanted) + ".json")
                .map(document -> {
                    String version = document.id();
                    List<Store.Entry> history = new Catalogue(store, instrument).history(kind);
                    List<Period> periods = List.copyOf(new Catalogue(store, instrument)
                            .timeline(kind)
                            .inForce()
                            .periods()
                            .descendingMap()
                            .values());
                    Optional<Version<Tree>> before = periods.stream()
                            .map(Period::version)
                            .dropWhile(one -> !one.equals(version))
                            .filter(one -> !one.equals(version))
                            .findFirst()
                            .flatMap(one -> version(folder + one + ".json"));
                    Report report = new Report(instrument + ": " + kind, store.location(""));
                    int number = page.matches("\\d{1,6}") ? Integer.parseInt(page) : 0;
                    Function<List<Period>, List<List<?>>> rows = some -> some.stream()
                            .<List<?>>map(period -> List.of(
                                    period.words(),
                                    Links.versionLink(instrument, kind, period.version()),
                                    period.source(),
                                    Links.file("JSON", folder + period.version() + ".json")))
                            .toList();
                    List<String> header = List.of("Holds", "Version", "Source", "Download");
                    report.section(
                                    "Periods",
                                    "The observation times for which each version holds, newest first."
                                            + (periods.size() > FIRST_PERIODS
                                                    ? " Earlier ones follow the values."
                                                    : ""))
                            .table(
                                    "",
                                    header,
                                    rows.apply(periods.stream()
                                            .limit(FIRST_PERIODS)
                                            .toList()));
                    budgets(
                            report.section("Uncertainty budget", "The largest term comes first."),
                            "",
                            document.document());
                    int changed = Differences.write(report, document, before);
                    report.section("Earlier periods", "")
                            .table(
                                    "",
                                    header,
                                    rows.apply(periods.stream()
                                            .skip(FIRST_PERIODS + (long) number * PAGE)
                                            .limit(PAGE)
                                            .toList()));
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
                    List<Cell.Link> links = new ArrayList<>(Links.with(instrument));
                    if (Math.max(history.size(), periods.size() - FIRST_PERIODS) > (number + 1L) * PAGE) {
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
                                            "Version {} differs from {}, that of the period before, in {}.",
                                            version,
                                            old.id(),
                                            Text.count(changed, "value")))
                                    .orElse("Version " + version
                                            + (periods.stream()
                                                            .anyMatch(period -> period.version()
                                                                    .equals(version))
                                                    ? " is that of the first period."
                                                    : " holds for no period any more.")),
                            List.of(),
                            links);
                });
    }
}
