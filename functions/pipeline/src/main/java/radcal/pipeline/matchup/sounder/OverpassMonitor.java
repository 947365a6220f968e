package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.matchup.overpass.Overpass;
import radcal.core.matchup.overpass.OverpassSums;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Figure;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Rule;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.HourlyLedger;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.series.OverpassDay;
import radcal.pipeline.series.WatchedDays;

/** A sounder's daily differences from its reference, and the alerts on them. */
public final class OverpassMonitor {
    private OverpassMonitor() {}

    private static HourlyLedger<OverpassSums> ledger(Run run) {
        return new HourlyLedger<>(run, "overpass", OverpassSums.class, OverpassSums::sum);
    }

    /** Enters a granule's pairs, each under the first of them that its day has. */
    static void add(Run run, List<Overpass.Result> results) {
        Map<LocalDate, Double> starts = results.stream()
                .flatMap(result -> result.pairs().stream())
                .collect(Collectors.toMap(pair -> Times.date(pair.time()), Overpass.Pair::time, Math::min));
        Map<Double, OverpassSums> days = new TreeMap<>();
        starts.forEach((date, start) -> days.put(
                start,
                OverpassSums.sum(results.stream()
                        .map(result -> OverpassSums.of(
                                run.inputs().digest() + " " + result.wavenumbers()[0],
                                result.stretches(),
                                result.pairs().stream()
                                        .filter(pair -> Times.date(pair.time()).equals(date))
                                        .toList()))
                        .toList())));
        ledger(run).add(days);
    }

    public static void publish(Run run, Set<String> ledgers) {
        HourlyLedger<OverpassSums> ledger = ledger(run);
        Set<LocalDate> dates = ledger.update(ledgers);
        if (dates.isEmpty()) {
            return;
        }
        SounderProfile profile = run.profile().sounder();
        Documents documents = run.ledgers().documents();
        OverpassDay.series(run.instrument())
                .set(
                        documents,
                        dates,
                        (sources, date, old) -> ledger.of(sources, date)
                                .flatMap(sums -> Optional.ofNullable(
                                                sums.figures().get(OverpassSums.ALL))
                                        .map(all -> new OverpassDay(
                                                sums.pairs(),
                                                all.value(),
                                                sums.budget(
                                                        sums.errorK(),
                                                        profile.overpass().budgetK())))));
        WatchedDays watched = OverpassDay.watched(documents, run.instrument());
        watched.set(
                dates,
                series -> true,
                (sources, date) -> ledger.of(sources, date)
                        .<Map<String, Figure>>map(OverpassSums::figures)
                        .orElse(Map.of()));
        Rule rule = new OmbPlan(profile)
                .steps(profile.alerts().biasK())
                .withJump(profile.biasLimitK())
                .withDrift(profile.driftK(), 0);
        run.alerts().draw("overpass", sources -> {
            WatchedDays.Outcome outcome = watched.watch(sources, new WatchedDays.Alike(rule, profile.biasLimitK()));
            return Stream.concat(
                            outcome.incidents(series -> series.startsWith(OverpassSums.STRETCH)).stream()
                                    .map(incident -> alert(run, incident, "difference")),
                            outcome.incidents(series -> series.startsWith(OverpassSums.FOV)).stream()
                                    .map(incident ->
                                            alert(run, incident, incident.lead().series())))
                    .toList();
        });
    }

    private static InstrumentAlert alert(Run run, Incident incident, String subject) {
        SounderProfile profile = run.profile().sounder();
        Episode lead = incident.lead().episode();
        return run.alerts()
                .of(
                        incident,
                        InstrumentAlert.OVERPASS,
                        subject,
                        Text.of(
                                "At its overpasses with {}, the difference of {} {}{}. It began on {}.",
                                profile.reference(),
                                OverpassSums.title(incident.lead().series()),
                                lead.kind() == Episode.Kind.LIMIT
                                        ? Text.of(
                                                "went beyond its limit of ±{} K, to {} K",
                                                profile.biasLimitK(),
                                                OmbAlerts.kelvin(lead.value()))
                                        : OmbAlerts.change(lead),
                                incident.series().size() == 1
                                        ? ""
                                        : Text.of(
                                                ", and that of {} with it",
                                                Text.count(incident.series().size() - 1L, "other")),
                                incident.since()));
    }

    /** The daily differences of all channels and of each stretch. */
    public static Chart chart(SortedMap<String, WatchedDays.Day> days) {
        Chart chart = Chart.overTime("Daily difference at overpasses", "Sounder less reference (K)");
        double[] times = days.keySet().stream()
                .mapToDouble(date -> Times.of(LocalDate.parse(date)))
                .toArray();
        days.values().stream()
                .flatMap(day -> day.figures().keySet().stream())
                .filter(series -> !series.startsWith(OverpassSums.FOV))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                .forEach(series -> chart.marked(
                        OverpassSums.title(series),
                        times,
                        days.values().stream()
                                .mapToDouble(
                                        day -> Optional.ofNullable(day.figures().get(series))
                                                .map(Figure::value)
                                                .orElse(Double.NaN))
                                .toArray()));
        return chart;
    }
}
