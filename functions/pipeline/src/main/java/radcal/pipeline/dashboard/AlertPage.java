package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.statistics.Moments;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;

/** One alert on its evidence: the series from before its onset, with the baseline, the limit and the onset marked. */
record AlertPage(Store store, Pipeline pipeline, Forms forms) {
    private static final int DAYS_AROUND = 30;
    private static final int BASELINE_DAYS = 14;

    Optional<byte[]> html(String instrument, String id) {
        Mission mission = new Mission(store, instrument, true);
        Health health = Health.of(mission, pipeline);
        return health.states().stream()
                .filter(state -> state.id().equals(id))
                .findFirst()
                .map(state -> {
                    InstrumentAlert alert = state.alert();
                    Report report = forms.page(store, instrument + ": " + Links.name(alert) + " alert");
                    report.figure("state", state.word());
                    report.figure("severity", alert.severity());
                    report.figure("onset", alert.since().toString());
                    report.figure("detected", alert.detected().toString());
                    alert.closed().ifPresent(day -> report.figure("closed", day.toString()));
                    report.figure("ID", id);
                    health.profile()
                            .flatMap(profile -> new Lines(mission, profile).evidence(alert))
                            .ifPresent(line -> report.section(
                                            "Evidence",
                                            Text.of(
                                                    "The baseline is the median of up to {} days with data before the onset. A level dashed line is a limit, the solid upright line the onset, and the dashed one the day of detection.",
                                                    BASELINE_DAYS))
                                    .chart(chart(line, alert)));
                    report.section("Acknowledged", "")
                            .cards(
                                    List.of("When", "Who", "Note"),
                                    state.acknowledgements().stream()
                                            .map(seen -> List.of(Links.when(seen.at()), seen.by(), seen.note()))
                                            .toList());
                    forms.acknowledge(report, state);
                    forms.event(report, state);
                    return report.html(alert.words(), List.of(), Links.with(instrument));
                });
    }

    /** The part of a line around an alert, with at least some days of data before it. */
    static Line around(Line line, InstrumentAlert alert) {
        List<String> before =
                List.copyOf(line.days().headMap(alert.since().toString()).keySet());
        LocalDate first = Collections.min(List.of(
                alert.since().minusDays(DAYS_AROUND),
                before.isEmpty()
                        ? alert.since()
                        : LocalDate.parse(before.get(Math.max(0, before.size() - BASELINE_DAYS)))));
        return line.between(
                first, alert.closed().map(day -> day.plusDays(DAYS_AROUND)).orElse(LocalDate.of(9000, 1, 1)));
    }

    /** NaN where the series starts with the alert. */
    static double baseline(Line line, InstrumentAlert alert) {
        double[] before = line.days().headMap(alert.since().toString()).values().stream()
                .mapToDouble(value -> value)
                .toArray();
        return Moments.median(Arrays.copyOfRange(before, Math.max(0, before.length - BASELINE_DAYS), before.length));
    }

    static Chart chart(Line whole, InstrumentAlert alert) {
        Line line = around(whole, alert);
        Chart chart = line.chart();
        if (!chart.isEmpty()) {
            double[] times = DoubleStream.concat(
                            Arrays.stream(Mission.times(line.days())), DoubleStream.of(Times.of(alert.since())))
                    .sorted()
                    .toArray();
            double baseline = baseline(line, alert);
            chart.line("baseline", new double[] {times[0], times[times.length - 1]}, new double[] {baseline, baseline});
            DoubleStream.of(line.limit(), -line.limit())
                    .filter(level -> Arrays.stream(line.values()).anyMatch(value -> value * level > 0))
                    .forEach(level -> chart.limit("limit", times, level));
        }
        return chart.marks(Stream.of(
                        new Chart.Mark(Times.of(alert.since()), Chart.Event.ALERT, "onset"),
                        new Chart.Mark(Times.of(alert.detected()), Chart.Event.PERIOD, "detected"))
                .toList());
    }

    /** Some alerts, each with the way to its page. */
    static void table(Report.Section section, List<AlertState> states, boolean linked) {
        section.cards(
                List.of("Since", "Type", "State", "Alert"),
                states.stream()
                        .map(state -> List.of(
                                linked
                                        ? new Cell.Link(
                                                state.alert().since().toString(),
                                                state.alert().path())
                                        : state.alert().since(),
                                Links.name(state.alert()),
                                List.of(
                                        new Cell.Badge(
                                                state.word(),
                                                state.word().equals("open")
                                                        ? state.alert().severity()
                                                        : "plain"),
                                        new Cell.Line(
                                                state.alert().severity()
                                                        + state.alert()
                                                                .closed()
                                                                .map(day -> ", until " + day)
                                                                .orElse(""),
                                                true)),
                                Stream.concat(
                                                Stream.of(new Cell.Line(
                                                        state.alert().instrument() + ": "
                                                                + state.alert().words(),
                                                        false)),
                                                state.acknowledgements().stream()
                                                        .map(seen -> new Cell.Line(
                                                                Text.of(
                                                                        "Seen by {} at {}. {}",
                                                                        seen.by(),
                                                                        Links.when(seen.at()),
                                                                        seen.note()),
                                                                true)))
                                        .toList()))
                        .toList());
    }
}
