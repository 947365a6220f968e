package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.Announcer;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Strays;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The health of every instrument, and the uploads that need attention. */
record OverviewPage(Store store, Pipeline pipeline, Forms forms) {
    /** Up to so many uploads it reads every record, and beyond only those of a few open ones. */
    private static final int FEW = 30;

    private static final int OPEN_SHOWN = 8;

    /** Only its record tells whether a run is stale, so beyond so many uploads the count is left to the list of runs. */
    private static final int JUDGED = 400;

    private static final int RECENT = 5;

    byte[] html(LocalDate today) {
        Report report = forms.page(store, "Overview");
        List<Pipeline.Listing> census = pipeline.census();
        boolean few = census.size() <= FEW;
        List<Pipeline.Listing> gone = census.size() <= JUDGED ? RunsPage.gone(store, census, JUDGED) : List.of();
        List<Pipeline.Listing> runs = Stream.concat((few ? pipeline.judged(census) : census).stream(), gone.stream())
                .toList();
        report.figure("uploads", Integer.toString(runs.size()));
        for (String state : few ? Links.STATES : List.of(RunRecord.WAITING, RunRecord.REJECTED, RunRecord.WITHDRAWN)) {
            report.figure(
                    state,
                    Long.toString(runs.stream()
                                    .filter(run -> run.state().equals(state))
                                    .count())
                            + (state.equals(RunRecord.GONE) && gone.size() == JUDGED ? " or more" : ""));
        }
        if (!few) {
            report.figure(
                    RunRecord.GONE,
                    census.size() > JUDGED
                            ? "see the runs"
                            : Long.toString(gone.stream()
                                    .filter(run -> run.state().equals(RunRecord.GONE))
                                    .count()));
            report.figure(
                    "stale",
                    runs.size() > JUDGED
                            ? "see the runs"
                            : Long.toString(pipeline.judged(runs).stream()
                                    .filter(Pipeline.Listing::stale)
                                    .count()));
        }
        List<String> names = instruments(store, pipeline, runs);
        List<Health> instruments =
                Fanout.map(names, name -> Health.of(new Mission(store, name, false), pipeline)).stream()
                        .sorted(Health.WORST_FIRST)
                        .toList();
        List<AlertState> alerts = instruments.stream()
                .flatMap(health -> health.states().stream())
                .sorted(AlertState.WORST_FIRST)
                .toList();
        report.section(
                        "Instruments",
                        Text.of(
                                "The worst come first. Each row shows the figure that has alerted, or else the one that is nearest to its limit, with up to {} days of it. Its dashed line is the level before the alert, or else the limit. Noise is in mW/(m² sr cm⁻¹), and O−B is observation less simulated background.",
                                Gauge.DAYS))
                .cards(
                        List.of("Instrument", "State", "Latest", "Trend", "Newest data", "Open alerts", "Uploads"),
                        Fanout.map(instruments, health -> row(health, runs, today)));
        AlertPage.table(
                report.section("Open alerts", "A date leads to the evidence."),
                alerts.stream().filter(state -> state.alert().open()).toList(),
                true);
        List<Pipeline.Listing> open = runs.stream()
                .filter(run -> Set.of(RunRecord.WAITING, RunRecord.REJECTED).contains(run.status()))
                .sorted(RunsPage.NEWEST_FIRST)
                .toList();
        int shown = few ? FEW : OPEN_SHOWN;
        RunsPage.table(
                report.section(
                        "Waiting or rejected",
                        open.size() > shown
                                ? "These are the newest " + shown + ", and the links at the top list all."
                                : ""),
                few
                        ? open
                        : Fanout.map(
                                open.stream().limit(shown).toList(),
                                run -> new Pipeline.Listing(
                                        run.upload(),
                                        run.entry(),
                                        run.status(),
                                        false,
                                        RunRecord.read(store, run.upload()))),
                pipeline,
                forms);
        AlertPage.table(
                report.section("Newest closed alerts", ""),
                alerts.stream()
                        .filter(state -> !state.alert().open())
                        .limit(RECENT)
                        .toList(),
                true);
        forms.upload(report, pipeline.functions());
        new ActionLog(store).write(report, "Newest actions", "", RECENT);
        return report.html(
                verdict(instruments, open.size()),
                Stream.concat(
                                Announcer.unsent(store).stream().map(Announcer.Unsent::words),
                                Strays.of(store, pipeline::profile).stream())
                        .toList(),
                Links.NAVIGATION);
    }

    static List<String> instruments(Store store, Pipeline pipeline, List<Pipeline.Listing> runs) {
        return Stream.concat(
                        Stream.of(Keys.TIMELINE.folder(), Keys.SERIES.folder())
                                .flatMap(prefix -> store.folders(prefix).stream()),
                        runs.stream()
                                .map(Pipeline.Listing::upload)
                                .filter(upload -> pipeline.functions().contains(upload.function()))
                                .map(Upload::instrument))
                .filter(name -> !name.isEmpty() && !name.startsWith("."))
                .distinct()
                .sorted()
                .toList();
    }

    private static String verdict(List<Health> instruments, int open) {
        if (instruments.isEmpty() && open == 0) {
            return "Nothing has been uploaded. Put a file under in/<function>/<instrument>/.";
        }
        long unwell = instruments.stream().filter(Health::needsALook).count();
        return Text.of(
                "Of {}, {} a look, with {} waiting or rejected.",
                Text.count(instruments.size(), "instrument"),
                unwell == 0 ? "none needs" : unwell + (unwell == 1 ? " needs" : " need"),
                open == 0 ? "no upload" : Text.count(open, "upload"));
    }

    /** The series of an instrument's worst open alert, around its onset. */
    private Optional<Map.Entry<List<Cell.Line>, Cell.Trend>> alerted(Health health) {
        return health.open().stream()
                .filter(InstrumentAlert::needsALook)
                .filter(alert -> !alert.type().equals(InstrumentAlert.GAP))
                .findFirst()
                .flatMap(alert -> health.profile()
                        .flatMap(profile ->
                                new Lines(new Mission(store, health.instrument(), false), profile).evidence(alert))
                        .map(whole -> {
                            LocalDate last = LocalDate.parse(whole.days().lastKey());
                            Line line = whole.between(last.minusDays(Gauge.DAYS - 1), last);
                            double baseline = AlertPage.baseline(whole, alert);
                            double[] values = line.values();
                            return Map.entry(
                                    List.of(
                                            new Cell.Line(
                                                    line.words(values[values.length - 1])
                                                            + (Double.isNaN(baseline)
                                                                    ? ""
                                                                    : ", from " + Text.digits(baseline, 3) + " before"),
                                                    false),
                                            new Cell.Line(line.title(), true)),
                                    new Cell.Trend(
                                            Text.of(
                                                    "{}, from {} to {}; the dashed line is its level before the alert",
                                                    line.title(),
                                                    line.days().firstKey(),
                                                    last),
                                            Mission.times(line.days()),
                                            values,
                                            DoubleStream.of(baseline)
                                                    .filter(Double::isFinite)
                                                    .toArray()));
                        }));
    }

    private List<?> row(Health health, List<Pipeline.Listing> runs, LocalDate today) {
        String name = health.instrument();
        Optional<Gauge> worst = health.worst();
        Optional<Map.Entry<List<Cell.Line>, Cell.Trend>> alerted = alerted(health);
        Catalogue catalogue = new Catalogue(store, name);
        List<String> pinned = catalogue.kinds().stream()
                .filter(kind -> health.problem().isEmpty()
                        && catalogue.timeline(kind).pinned().isPresent())
                .toList();
        return List.of(
                List.of(
                        new Cell.Link(name, Links.href("/instrument", "name", name)),
                        new Cell.Line(
                                health.profile()
                                        .map(Profile::title)
                                        .filter(title -> !title.equals(name))
                                        .orElse(""),
                                true)),
                Stream.<Cell>concat(
                                Stream.of(health.badge()),
                                pinned.stream().map(kind -> new Cell.Line(kind + " is pinned", true)))
                        .toList(),
                alerted.map(Map.Entry::getKey)
                        .or(() -> worst.map(gauge -> List.of(
                                new Cell.Line(gauge.words(), false),
                                new Cell.Line(
                                        gauge.name()
                                                + (health.newest().equals(Optional.of(gauge.last()))
                                                        ? ""
                                                        : ", on " + gauge.last()),
                                        true))))
                        .filter(unused -> health.useless().isEmpty())
                        .orElse(List.of(new Cell.Line(
                                health.trouble().isEmpty() ? "No bias or noise has been measured." : health.trouble(),
                                true))),
                alerted.map(Map.Entry::getValue).or(() -> worst.map(Gauge::trend)).stream()
                        .toList(),
                health.newest()
                        .map(day ->
                                List.of(new Cell.Line(health.age(today), false), new Cell.Line(day.toString(), true)))
                        .orElse(List.of()),
                health.open().isEmpty()
                        ? "none"
                        : health.open().stream()
                                .map(alert -> new Cell.Line(Links.name(alert) + " since " + alert.since(), false))
                                .toList(),
                new Cell.Link(
                        Text.count(
                                runs.stream()
                                        .filter(run -> run.upload().instrument().equals(name))
                                        .count(),
                                "upload"),
                        Links.href("/runs", "instrument", name)));
    }
}
