package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.Announcer;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Snapshot;
import radcal.pipeline.store.Store;

/** The pages on a store: the health of its instruments, their alerts, missions and coefficients, and runs. */
public record Dashboard(Store store, Pipeline pipeline, Forms forms) {
    private static final int LOG_PAGE = 100;

    /** A read-only one. */
    public Dashboard(Store store, Pipeline pipeline) {
        this(store, pipeline, Forms.NONE);
    }

    /** A page that only says something, and leads back. */
    public byte[] notice(String title, String sentence) {
        return new Report(title, store.location("")).html(sentence, List.of(), Links.NAVIGATION);
    }

    /** The page of a form that was not taken, which keeps what was typed in it. */
    public byte[] refusal(String title, String sentence, Map<String, String> fields) {
        Report report = new Report(title, store.location(""));
        if (!fields.isEmpty()) {
            forms.again(report, fields);
        }
        return report.html(sentence, List.of(), Links.NAVIGATION);
    }

    /** A run's stored report, with the way back. */
    public byte[] navigable(String key, byte[] report) {
        return Report.navigable(
                report, key.split("/", -1).length > 3 ? Links.with(key.split("/", -1)[2]) : Links.NAVIGATION);
    }

    private byte[] alerts() {
        Report report = new Report("Alerts", store.location(""));
        Map<Boolean, List<AlertState>> open = AlertState.all(store).stream()
                .collect(Collectors.partitioningBy(state -> state.alert().open()));
        AlertPage.table(
                report.section("Open", "A date leads to the evidence."), open.getOrDefault(true, List.of()), true);
        AlertPage.table(report.section("Closed", ""), open.getOrDefault(false, List.of()), true);
        return report.html(
                Text.of(
                        "There {} {}, and {} closed.",
                        open.getOrDefault(true, List.of()).size() == 1 ? "is" : "are",
                        Text.count(open.getOrDefault(true, List.of()).size(), "open alert"),
                        open.getOrDefault(false, List.of()).size()),
                Announcer.unsent(store).stream().map(Announcer.Unsent::words).toList(),
                Links.NAVIGATION);
    }

    private byte[] log(String after) {
        Report report = new Report("Log", store.location(""));
        report.paging(new ActionLog(store)
                        .write(report, "Newest first", after, LOG_PAGE)
                        .map(older -> new Cell.Link("Older entries →", older))
                        .stream()
                        .toList());
        return report.html(
                "This lists what has been done on the dashboard, and every acknowledgement.",
                List.of(),
                Links.NAVIGATION);
    }

    /** The page at a path, with its query's parameters, which are blank if absent; empty if there is none. */
    public Optional<byte[]> page(String path, UnaryOperator<String> query) {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        Forms here = forms.on(path, query);
        return switch (path) {
            case "/" -> Optional.of(new OverviewPage(store, pipeline.snapshot(), here).html(today));
            case "/alerts" -> Optional.of(alerts());
            case "/alert" ->
                Optional.of(query.apply("instrument"))
                        .filter(this::known)
                        .flatMap(name ->
                                new AlertPage(new Snapshot(store), pipeline, here).html(name, query.apply("id")));
            case "/log" -> Optional.of(log(query.apply("after")));
            case "/runs" ->
                Optional.of(new RunsPage(
                                store,
                                pipeline,
                                here,
                                query.apply("status"),
                                query.apply("instrument"),
                                query.apply("q").strip())
                        .html(query.apply("after"), query.apply("time")));
            case "/instrument" ->
                Optional.of(query.apply("name"))
                        .filter(this::known)
                        .map(name -> new InstrumentPage(new Snapshot(store), pipeline, here, name).html(today));
            case "/coefficients" ->
                new CoefficientsPage(store)
                        .html(
                                query.apply("instrument"),
                                query.apply("kind"),
                                query.apply("version"),
                                query.apply("q").strip(),
                                query.apply("page"));
            default -> Optional.empty();
        };
    }

    private boolean known(String instrument) {
        return !instrument.isEmpty()
                && !instrument.startsWith(".")
                && Stream.concat(
                                Stream.of(Keys.TIMELINE.folder(), Keys.SERIES.folder()),
                                pipeline.functions().stream().map(function -> Keys.UPLOAD.folder(function)))
                        .anyMatch(prefix -> store.folders(prefix).contains(instrument));
    }
}
