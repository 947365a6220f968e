package radcal.pipeline.dashboard;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.table.Dates;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Holdings;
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
    private static final int PAGE = 15;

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

    /** One page of a kind's periods, by its number from 0, with the links to the others. The history of so many {@code versions} turns with it. */
    private static void periods(
            Report report,
            String instrument,
            String kind,
            String version,
            List<Period> periods,
            int number,
            int versions) {
        BiFunction<String, Integer, Cell> turn = (text, to) -> new Cell.Link(
                text,
                Links.href(
                        "/coefficients",
                        "instrument",
                        instrument,
                        "kind",
                        kind,
                        "version",
                        version,
                        "page",
                        Integer.toString(to)));
        List<Cell> turns = Stream.concat(
                        Stream.of(turn.apply("← Newer", number - 1)).filter(unused -> number > 0),
                        Stream.of(turn.apply("Older →", number + 1))
                                .filter(unused -> Math.max(versions, periods.size()) > (number + 1L) * PAGE))
                .toList();
        String shown = periods.size() > PAGE
                ? Text.of(
                        " These are {} to {} of {}.",
                        Math.min(periods.size(), number * PAGE + 1),
                        Math.min(periods.size(), (number + 1) * PAGE),
                        periods.size())
                : "";
        report.section("Periods", "The observation times for which each version holds, newest first." + shown)
                .cards(
                        List.of("Holds", "Version", "Source", "Download"),
                        periods.stream()
                                .skip((long) number * PAGE)
                                .limit(PAGE)
                                .<List<?>>map(period -> List.of(
                                        period.words(),
                                        Links.versionLink(instrument, kind, period.version()),
                                        period.source(),
                                        Links.file(
                                                "JSON",
                                                Keys.VERSION.folder(instrument, kind) + period.version() + ".json")))
                                .toList())
                .cards(List.of(""), turns.isEmpty() ? List.of() : List.of(List.of(turns)));
    }

    Optional<byte[]> html(String instrument, String kind, String wanted, String date, String page) {
        String folder = Keys.VERSION.folder(Store.checked(instrument), Store.checked(kind));
        Holdings holdings = new Catalogue(store, instrument).timeline(kind).inForce();
        double time = date.isEmpty() ? Double.NaN : Dates.of(date);
        Optional<Period> dated = date.isEmpty() ? Optional.empty() : holdings.nearest(time);
        return version(folder + dated.map(Period::version).orElse(wanted.isEmpty() ? "latest" : wanted) + ".json")
                .map(document -> {
                    String version = document.id();
                    List<Store.Entry> history = new Catalogue(store, instrument).history(kind);
                    List<Period> periods =
                            List.copyOf(holdings.periods().descendingMap().values());
                    Optional<Version<Tree>> before = periods.stream()
                            .map(Period::version)
                            .dropWhile(one -> !one.equals(version))
                            .filter(one -> !one.equals(version))
                            .findFirst()
                            .flatMap(one -> version(folder + one + ".json"));
                    Report report = new Report(instrument + ": " + kind, store.location(""));
                    report.search(
                            "/coefficients",
                            "The version that holds on a date, such as 2024-03-31",
                            date,
                            Map.of("instrument", instrument, "kind", kind));
                    int number = page.matches("\\d{1,6}")
                            ? Integer.parseInt(page)
                            : Math.max(0, dated.map(periods::indexOf).orElse(0)) / PAGE;
                    periods(report, instrument, kind, version, periods, number, history.size());
                    budgets(
                            report.section("Uncertainty budget", "The largest term comes first."),
                            "",
                            document.document());
                    int changed = Differences.write(report, document, before);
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
                    return report.html(
                            dated.map(period -> holdings.at(time).isPresent()
                                                    ? Text.of(
                                                            "On {}, the version holds whose period is {}. ",
                                                            date,
                                                            period.words())
                                                    : Text.of(
                                                            "No version holds on {}, and the nearest holds {}. ",
                                                            date,
                                                            period.words()))
                                            .orElse("")
                                    + before.map(old -> Text.of(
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
                            Links.with(instrument));
                });
    }
}
