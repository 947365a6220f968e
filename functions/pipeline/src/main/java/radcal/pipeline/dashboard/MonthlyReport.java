package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.monitoring.DailyWindows;
import radcal.core.statistics.Moments;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Store;

/** One page on a month of all instruments, which needs no dashboard and prints well. */
public record MonthlyReport(Store store, Pipeline pipeline) {
    /** The series that say how an instrument did. */
    private static final List<String> SHOWN =
            List.of("bias", "omb", "site-bias", "double-difference", "noise", "tracked", "quadratic-term", "gain");

    private static final int MOST_LINES = 8;

    /** So many new periods of a kind of coefficients. */
    private record Change(String instrument, String kind, long count, String words) {}

    /** That of the newest data, or else the present one. */
    public YearMonth newest() {
        return YearMonth.from(healths().stream()
                .flatMap(health -> health.newest().stream())
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.now(ZoneOffset.UTC)));
    }

    private List<Health> healths() {
        return Fanout.map(
                OverviewPage.instruments(store, pipeline, pipeline.census()),
                name -> Health.of(new Mission(store, name, false), pipeline));
    }

    public byte[] html(YearMonth month) {
        Report report = new Report("Calibration in " + month, store.location(""));
        Report.Section summary = report.section("Instruments", "A day counts if any series has a value for it.");
        Report.Section figures = report.section(
                "Biases and other figures",
                "Each is the mean and the standard deviation of the daily values. O−B is observation less simulated background.");
        Report.Section raised =
                report.section("Alerts", "Those that lasted into this month, in the state that they have now.");
        Report.Section changed = report.section(
                "Changes of coefficients", "Corrections that are fitted anew each day are counted, and not listed.");
        List<List<?>> rows = new ArrayList<>();
        List<List<?>> means = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        List<AlertState> alerts = new ArrayList<>();
        List<String> troubles = new ArrayList<>();
        for (Health health : healths().stream()
                .sorted(Comparator.comparing((Health one) -> -alerts(one, month).stream()
                        .mapToInt(state -> 1 + state.alert().rank())
                        .max()
                        .orElse(0)))
                .toList()) {
            String name = health.instrument();
            Optional.of(health.problem()).filter(problem -> !problem.isEmpty()).ifPresent(troubles::add);
            List<AlertState> own = alerts(health, month);
            Set<String> days = new TreeSet<>();
            health.profile().ifPresent(profile -> {
                Lines lines = new Lines(store, name, profile);
                Report.Section plots = report.section(
                        name,
                        own.isEmpty()
                                ? ""
                                : "The evidence of each alert comes first, from before its onset, which is the solid upright line. A level dashed line is a limit.");
                own.forEach(state -> lines.evidence(state.alert())
                        .filter(line -> !state.alert().type().equals(InstrumentAlert.GAP))
                        .ifPresent(line -> plots.chart(AlertPage.chart(
                                line.between(LocalDate.of(1900, 1, 1), month.atEndOfMonth()), state.alert()))));
                lines.of("omb-watched")
                        .forEach(line -> days.addAll(within(line, month).days().keySet()));
                lines.of("telemetry")
                        .forEach(line -> days.addAll(within(line, month).days().keySet()));
                Stream.concat(
                                lines.unscreened().map(List::of).stream(),
                                SHOWN.stream().map(lines::of))
                        .filter(some -> !some.isEmpty())
                        .forEach(some -> {
                            plots.chart(chart(some, month));
                            for (Line whole : some) {
                                Line line = within(whole, month);
                                days.addAll(line.days().keySet());
                                if (!line.days().isEmpty()) {
                                    means.add(List.of(
                                            name,
                                            line.title(),
                                            line.days().size(),
                                            Moments.of(line.values()).mean(),
                                            Moments.of(line.values()).deviation(),
                                            Moments.of(within(whole, month.minusMonths(1))
                                                            .values())
                                                    .mean(),
                                            line.limit(),
                                            line.unit()));
                                }
                            }
                        });
            });
            List<Change> periods = changes(name, month);
            rows.add(List.of(
                    name,
                    days.size(),
                    gaps(month, days),
                    own.size(),
                    periods.stream().mapToLong(Change::count).sum()));
            alerts.addAll(own);
            changes.addAll(periods);
        }
        summary.cards(List.of("Instrument", "Days with data", "Gaps", "Alerts", "Changes of coefficients"), rows);
        figures.table(
                "", List.of("Instrument", "Figure", "Days", "Mean", "STD", "The month before", "Limit", "Unit"), means);
        AlertPage.table(raised, alerts, false);
        changed.cards(
                List.of("Instrument", "Kind", "Changes", "What"),
                changes.stream()
                        .map(one -> List.of(one.instrument, one.kind, one.count, one.words))
                        .toList());
        return report.html(
                Text.of(
                        "{} had {} and {} of coefficients.",
                        Text.count(rows.size(), "instrument"),
                        Text.count(alerts.size(), "alert"),
                        Text.count(changes.stream().mapToLong(Change::count).sum(), "change")),
                troubles,
                List.of());
    }

    /** Those that lasted into a month, the gravest first. */
    private static List<AlertState> alerts(Health health, YearMonth month) {
        return health.states().stream()
                .filter(state -> !state.alert().since().isAfter(month.atEndOfMonth())
                        && (state.alert().open()
                                || !state.alert()
                                        .closed()
                                        .orElse(state.alert().detected())
                                        .isBefore(month.atDay(1))))
                .sorted(Comparator.comparingInt(state -> -state.alert().rank()))
                .toList();
    }

    private static Chart chart(List<Line> lines, YearMonth month) {
        Chart chart = Chart.overTime(
                lines.get(0).title().replaceFirst(":.*", ""), lines.get(0).unit());
        lines.stream()
                .limit(MOST_LINES)
                .map(line -> within(line, month))
                .forEach(line -> chart.marked(
                        line.title().contains(":") ? line.subject() : "daily value",
                        Mission.times(line.days()),
                        line.values()));
        return chart;
    }

    private static Line within(Line line, YearMonth month) {
        return line.between(month.atDay(1), month.atEndOfMonth());
    }

    /** The stretches of days without data, up to today. */
    private static String gaps(YearMonth month, Set<String> days) {
        SortedMap<LocalDate, Boolean> absent = new TreeMap<>();
        month.atDay(1)
                .datesUntil(month.plusMonths(1).atDay(1))
                .filter(day -> !days.contains(day.toString()) && day.isBefore(LocalDate.now(ZoneOffset.UTC)))
                .forEach(day -> absent.put(day, true));
        return days.isEmpty()
                ? "the whole month"
                : absent.isEmpty()
                        ? "none"
                        : DailyWindows.stretches(absent).stream()
                                .map(gap -> gap.first().getDayOfMonth()
                                        + (gap.first().equals(gap.last())
                                                ? ""
                                                : " to " + gap.last().getDayOfMonth()))
                                .collect(Collectors.joining(", ", "days ", ""));
    }

    /** A pin has no date, and so belongs to no month. */
    private List<Change> changes(String instrument, YearMonth month) {
        Catalogue catalogue = new Catalogue(store, instrument);
        List<Change> rows = new ArrayList<>();
        for (String kind : catalogue.kinds()) {
            Timeline timeline = catalogue.timeline(kind).pinning(Optional.empty());
            Set<String> daily = timeline.fitted().stream()
                    .filter(period -> period.validTo().isPresent())
                    .map(Period::version)
                    .collect(Collectors.toSet());
            List<Period> periods = List.copyOf(timeline.inForce()
                    .periods()
                    .subMap(
                            Times.of(month.atDay(1)),
                            Times.of(month.plusMonths(1).atDay(1)))
                    .values());
            periods.stream()
                    .filter(period -> !daily.contains(period.version()))
                    .forEach(period -> rows.add(new Change(
                            instrument,
                            kind,
                            1,
                            Text.of("Version {}, {}, holds {}.", period.version(), period.source(), period.words()))));
            Optional.of(periods.stream()
                            .filter(period -> daily.contains(period.version()))
                            .count())
                    .filter(count -> count > 0)
                    .ifPresent(count ->
                            rows.add(new Change(instrument, kind, count, Text.count(count, "daily version") + ".")));
        }
        return rows;
    }
}
