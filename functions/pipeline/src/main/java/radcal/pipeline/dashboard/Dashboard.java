package radcal.pipeline.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.RunRecord;
import radcal.pipeline.monitor.AlertBook;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Read-only pages on a store: instruments, their coefficients and trends, and runs. */
public final class Dashboard {
    private static final int PAGE = 50;
    private static final int MOST_SCANNED = 1000;

    /** Up to so many uploads the overview reads every record, and beyond only those of a few open ones. */
    private static final int FEW = 30;

    private static final int OPEN_SHOWN = 8;
    private final Store store;
    private final Pipeline pipeline;
    private final Trends trends;

    public Dashboard(Store store, Pipeline pipeline) {
        this.store = store;
        this.pipeline = pipeline;
        trends = new Trends(store);
    }

    /** The page at a path, with its query's parameters, which are blank if absent; empty if there is none. */
    public Optional<byte[]> page(String path, UnaryOperator<String> query) {
        return switch (path) {
            case "/" -> Optional.of(overview());
            case "/runs" -> Optional.of(runs(query.apply("status"), query.apply("instrument"), query.apply("after")));
            case "/instrument" ->
                Optional.of(query.apply("name")).filter(instruments()::contains).map(this::instrument);
            case "/coefficients" ->
                new CoefficientsPage(store)
                        .html(
                                query.apply("instrument"),
                                query.apply("kind"),
                                query.apply("version"),
                                query.apply("page"));
            default -> Optional.empty();
        };
    }

    private Set<String> instruments() {
        return Stream.concat(
                        Stream.of("coefficients/"),
                        pipeline.functions().stream().map(function -> "in/" + function + "/"))
                .flatMap(prefix -> store.folders(prefix).stream())
                .filter(name -> !name.isEmpty() && !name.startsWith("."))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private byte[] overview() {
        Report report = new Report("Overview", store.location(""));
        List<Pipeline.Listing> census = pipeline.census();
        boolean few = census.size() <= FEW;
        List<Pipeline.Listing> runs = few ? pipeline.list("in/", "").toList() : census;
        report.figure("uploads", Integer.toString(runs.size()));
        (few ? Links.STATES : List.of(RunRecord.WAITING, RunRecord.REJECTED, RunRecord.WITHDRAWN))
                .forEach(state -> report.figure(
                        state,
                        Long.toString(
                                runs.stream().filter(run -> is(run, state)).count())));
        Set<String> instruments = new TreeSet<>(store.folders("coefficients/"));
        runs.stream()
                .map(Pipeline.Listing::upload)
                .filter(upload -> pipeline.functions().contains(upload.function()))
                .map(Upload::instrument)
                .filter(name -> !name.isEmpty())
                .forEach(instruments::add);
        report.section("Instruments", "")
                .table(
                        "",
                        List.of("Instrument", "Uploads", "Runs"),
                        instruments.stream()
                                .map(name -> List.of(
                                        new Cell.Link(name, Links.href("/instrument", "name", name)),
                                        runs.stream()
                                                .filter(run -> run.upload()
                                                        .instrument()
                                                        .equals(name))
                                                .count(),
                                        new Cell.Link("runs", Links.href("/runs", "instrument", name))))
                                .toList());
        List<Pipeline.Listing> open = runs.stream()
                .filter(run -> is(run, RunRecord.WAITING) || is(run, RunRecord.REJECTED))
                .toList();
        int shown = few ? FEW : OPEN_SHOWN;
        runTable(
                report.section(
                        "Waiting or rejected",
                        open.size() > shown ? "The first " + shown + "; the links above list all." : ""),
                open.stream()
                        .limit(shown)
                        .map(run -> few
                                ? run
                                : new Pipeline.Listing(
                                        run.upload(), run.status(), false, RunRecord.read(store, run.upload())))
                        .toList());
        return report.html(
                runs.isEmpty()
                        ? "Nothing has been uploaded. Put a file under in/<function>/<instrument>/."
                        : Text.of(
                                "There {} {}, with {} waiting or rejected.",
                                instruments.size() == 1 ? "is" : "are",
                                Text.count(instruments.size(), "instrument"),
                                Text.count(open.size(), "upload")),
                AlertBook.open(store).stream()
                        .map(alert -> alert.instrument() + ": " + alert.message())
                        .toList(),
                Links.NAVIGATION);
    }

    private static boolean is(Pipeline.Listing run, String state) {
        return state.isEmpty() || state.equals(run.stale() ? "stale" : run.status());
    }

    private byte[] runs(String status, String instrument, String after) {
        Report report = new Report(
                (Links.STATES.contains(status) ? "Runs: " + status : "All runs")
                        + (instrument.isEmpty() ? "" : " of " + instrument),
                store.location(""));
        List<String> prefixes = instrument.isEmpty()
                ? List.of("in/")
                : pipeline.functions().stream()
                        .sorted()
                        .map(function -> Store.checked("in/" + function + "/" + instrument) + "/")
                        .toList();
        List<Pipeline.Listing> shown = new ArrayList<>();
        List<String> scanned = new ArrayList<>();
        boolean more = prefixes.stream()
                .anyMatch(prefix -> pipeline.list(prefix, after).anyMatch(run -> {
                    boolean full = shown.size() == PAGE || scanned.size() == MOST_SCANNED;
                    if (!full) {
                        scanned.add(run.upload().key());
                        if (is(run, status)) {
                            shown.add(run);
                        }
                    }
                    return full;
                }));
        runTable(report.section("Uploads, by key", ""), shown);
        List<Cell.Link> links = new ArrayList<>(Links.NAVIGATION);
        if (more) {
            links.add(new Cell.Link(
                    "Next page →",
                    Links.href(
                            "/runs",
                            "status",
                            status,
                            "instrument",
                            instrument,
                            "after",
                            scanned.get(scanned.size() - 1))));
        }
        return report.html(
                Text.of("{} upload(s){}.", shown.size(), more ? " on this page; there are more to look through" : ""),
                List.of(),
                links);
    }

    private static void runTable(Report.Section section, List<Pipeline.Listing> runs) {
        section.table(
                "",
                List.of("Upload", "Status", "Outcome", "Products"),
                runs.stream()
                        .map(run -> List.of(
                                run.record().isPresent()
                                        ? Links.file(
                                                run.upload().key().substring(3),
                                                run.upload().product(RunRecord.REPORT))
                                        : run.upload().key().substring(3),
                                run.stale() ? "stale" : run.status(),
                                run.record().map(RunRecord::message).orElse("Not processed yet."),
                                run.record().stream()
                                        .flatMap(record -> Stream.concat(
                                                Stream.of(RunRecord.FILE),
                                                record.products().stream().skip(1)))
                                        .map(name ->
                                                Links.file(name, run.upload().product(name)))
                                        .toList()))
                        .toList());
    }

    private byte[] instrument(String name) {
        Report report = new Report(name, store.location(""));
        List<List<?>> rows = new ArrayList<>();
        for (String kind : store.folders("coefficients/" + name + "/")) {
            String key = "coefficients/" + name + "/" + kind + "/latest.json";
            new CoefficientsPage(store)
                    .version(key)
                    .ifPresent(latest -> rows.add(List.of(
                            new Cell.Link(kind, Links.href("/coefficients", "instrument", name, "kind", kind)),
                            latest.id(),
                            store.head(key).map(Links::when).orElse(""),
                            Stream.of("latest.json", "latest.nc", "reanalysis.nc")
                                    .map(file -> key.replace("latest.json", file))
                                    .filter(one -> store.head(one).isPresent())
                                    .map(one -> Links.file(one.substring(one.lastIndexOf('/') + 1), one))
                                    .toList())));
        }
        report.section("Current coefficients", "A kind leads to its values, history and changes.")
                .table("", List.of("Kind", "Version", "Written", "Download"), rows);
        trends.write(report, name);
        List<InstrumentAlert> all = AlertBook.of(store, name);
        report.section("Alerts, newest first", "")
                .table(
                        "",
                        List.of("Since", "Type", "State", "Alert"),
                        all.stream()
                                .map(alert -> List.of(
                                        alert.since(), alert.type(), alert.open() ? "open" : "closed", alert.message()))
                                .toList());
        List<String> alerts = all.stream()
                .filter(InstrumentAlert::open)
                .map(InstrumentAlert::message)
                .toList();
        List<Cell.Link> links = new ArrayList<>(Links.NAVIGATION);
        links.add(new Cell.Link("Runs of " + name, Links.href("/runs", "instrument", name)));
        return report.html(
                Text.of(
                        "{} of coefficients and {}.",
                        Text.count(rows.size(), "kind"),
                        Text.count(alerts.size(), "open alert")),
                alerts,
                links);
    }
}
