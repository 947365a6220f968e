package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.RunRecord;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The health of every instrument, and the uploads that need attention. */
record OverviewPage(Store store, Pipeline pipeline) {
    /** Up to so many uploads it reads every record, and beyond only those of a few open ones. */
    private static final int FEW = 30;

    private static final int OPEN_SHOWN = 8;

    byte[] html(LocalDate today) {
        Report report = new Report("Overview", store.location(""));
        List<Pipeline.Listing> census = pipeline.census();
        boolean few = census.size() <= FEW;
        List<Pipeline.Listing> runs = few ? pipeline.judged(census) : census;
        report.figure("uploads", Integer.toString(runs.size()));
        for (String state : few ? Links.STATES : List.of(RunRecord.WAITING, RunRecord.REJECTED, RunRecord.WITHDRAWN)) {
            report.figure(
                    state,
                    Long.toString(runs.stream()
                            .filter(run -> run.state().equals(state))
                            .count()));
        }
        List<Health> instruments =
                Fanout.map(instruments(runs), name -> Health.of(new Mission(store, name, false), pipeline));
        report.section(
                        "Instruments",
                        Text.of(
                                "Each row shows the figure that is nearest to its limit, with up to {} days of it. Noise is in mW/(m² sr cm⁻¹), and O−B is observation less simulated background.",
                                Gauge.DAYS))
                .cards(
                        List.of("Instrument", "State", "Latest", "Trend", "Newest data", "Open alerts", "Uploads"),
                        instruments.stream()
                                .map(health -> row(health, runs, today))
                                .toList());
        report.section("Open alerts", "")
                .cards(
                        List.of("Since", "Alert"),
                        instruments.stream()
                                .flatMap(health -> health.open().stream())
                                .map(alert -> List.of(
                                        new Cell.Link(
                                                alert.since().toString(),
                                                Links.href("/instrument", "name", alert.instrument())),
                                        alert.instrument() + ": " + alert.message()))
                                .toList());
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
                                        RunRecord.read(store, run.upload()))));
        return report.html(verdict(instruments, open.size()), List.of(), Links.NAVIGATION);
    }

    private List<String> instruments(List<Pipeline.Listing> runs) {
        return Stream.concat(
                        Stream.of("coefficients/", "monitor/").flatMap(prefix -> store.folders(prefix).stream()),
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

    private static List<?> row(Health health, List<Pipeline.Listing> runs, LocalDate today) {
        String name = health.instrument();
        Optional<Gauge> worst = health.worst();
        return List.of(
                List.of(
                        new Cell.Link(name, Links.href("/instrument", "name", name)),
                        new Cell.Line(
                                health.profile()
                                        .map(Profile::title)
                                        .filter(title -> !title.equals(name))
                                        .orElse(""),
                                true)),
                health.badge(),
                worst.map(gauge -> List.of(
                                new Cell.Line(gauge.words(), false),
                                new Cell.Line(
                                        gauge.name()
                                                + (health.newest().equals(Optional.of(gauge.last()))
                                                        ? ""
                                                        : ", on " + gauge.last()),
                                        true)))
                        .filter(unused -> health.useless().isEmpty())
                        .orElse(List.of(new Cell.Line(
                                health.trouble().isEmpty() ? "No bias or noise has been measured." : health.trouble(),
                                true))),
                worst.stream().map(Gauge::trend).toList(),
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
