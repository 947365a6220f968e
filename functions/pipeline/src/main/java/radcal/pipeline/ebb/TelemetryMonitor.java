package radcal.pipeline.ebb;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.Times;
import radcal.core.format.table.Dates;
import radcal.core.internal.watch.Episode;
import radcal.core.internal.watch.Watch;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.Incident;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.monitor.WatchedDays;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Keyed;

/** Watches a channel's counts and temperatures from the telemetry alone, so that it needs no site and no transform. */
record TelemetryMonitor(Run run, String channel) {
    private static final String LEDGERS = "telemetry/";

    private Keyed<TelemetryHours> ledger(String month) {
        return run.coefficients().catalogue().ledger(LEDGERS + channel + "/" + month, TelemetryHours.class);
    }

    static boolean owns(String ledger) {
        return ledger.matches("state/ledgers/[^/]+/" + LEDGERS + ".*");
    }

    private static String monthOf(double time) {
        return YearMonth.from(Times.date(time)).toString();
    }

    /** Enters an upload's rows, and returns their ledgers. */
    Set<String> add(List<Telemetry> rows) {
        SpectralResponse response = Channel.response(run, channel);
        return run.series()
                .contribute(rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> ledger(monthOf(row.time())),
                                Collectors.collectingAndThen(
                                        Collectors.toList(), own -> TelemetryHours.of(own, response)))));
    }

    /** All uploads' hours in the months of some rows, and of the day before and after each. */
    TelemetryHours around(List<Telemetry> rows) {
        return TelemetryHours.sum(rows.stream()
                .flatMap(row -> Stream.of(-1, 0, 1).map(days -> monthOf(row.time() + days * Times.DAY)))
                .distinct()
                .flatMap(month -> run.series().documents().entries(ledger(month)).values().stream())
                .toList());
    }

    /** Brings the figures, the alerts and the faults up to date with those of some changed ledgers that bear on them. */
    void publish(Set<String> ledgers) {
        Documents documents = run.series().documents();
        WatchedDays watched = new WatchedDays(documents, run.instrument(), "ebb-" + channel);
        List<String> months = ledgers.stream()
                .filter(key -> owns(key) && key.equals(ledger(Keyed.nameOf(key)).key()))
                .map(Keyed::nameOf)
                .toList();
        if (months.isEmpty() && !ledgers.contains(Sites.ledger(run, channel).key())) {
            return;
        }
        for (String month : months) {
            IdentityHashMap<Documents.Sources, TelemetryHours> read = new IdentityHashMap<>();
            LocalDate first = YearMonth.parse(month).atDay(1);
            watched.set(
                    first.datesUntil(first.plusMonths(1)).toList(),
                    name -> true,
                    (sources, date) -> read.computeIfAbsent(
                                    sources, unused -> TelemetryHours.sum(sources.ledger(ledger(month))))
                            .figures(date));
        }
        Function<Documents.Sources, List<Incident>> found = sources -> watched.watch(
                        sources, new TelemetryPlan(run.profile().ebb().events()))
                .incidents(series -> true);
        Keyed<TelemetryFault> faults = TelemetryFault.of(run.instrument(), channel);
        documents.edit(faults, sources -> {
            Map<String, Optional<TelemetryFault>> entries = new TreeMap<>();
            faults.untyped().parse(sources.own()).keySet().forEach(name -> entries.put(name, Optional.empty()));
            List<Period> periods = periods(sources);
            found.apply(sources)
                    .forEach(incident -> faults(incident, periods)
                            .forEach(fault ->
                                    entries.put(incident.detected() + " " + fault.quantity(), Optional.of(fault))));
            return entries;
        });
        run.series().alerts(channel + "-telemetry", sources -> {
            List<Period> periods = periods(sources);
            return found.apply(sources).stream()
                    .filter(incident -> periods.stream()
                            .noneMatch(period -> period.step().isPresent() && startsWith(period, incident)))
                    .map(incident -> run.series()
                            .alert(
                                    incident,
                                    InstrumentAlert.TELEMETRY,
                                    channel,
                                    Text.of(
                                            "In {}, {}. {} List its date under ebb.events to close this alert.",
                                            channel,
                                            moved(incident),
                                            meaning(incident))))
                    .toList();
        });
    }

    private List<Period> periods(Documents.Sources sources) {
        return List.copyOf(run.coefficients()
                .catalogue()
                .timeline(Kind.ebb(channel).name(), sources)
                .inForce()
                .periods()
                .values());
    }

    /** Whether a period begins with an incident, as when the site rows have shown the same step or an event is listed. */
    private static boolean startsWith(Period period, Incident incident) {
        double day = incident.lead().episode().onset().day();
        double earliest = period.step().map(step -> Dates.of(step.after())).orElse(period.from());
        return day >= earliest / Times.DAY - Watch.EVENT_DAYS && day <= period.from() / Times.DAY + Watch.EVENT_DAYS;
    }

    /** One member for each quantity that moved. */
    private static Map<String, Incident.Member> byQuantity(Incident incident) {
        return incident.members().stream()
                .collect(Collectors.toMap(
                        member -> TelemetryPlan.quantity(member.series()),
                        member -> member,
                        (first, second) -> first,
                        TreeMap::new));
    }

    private static String moved(Incident incident) {
        return byQuantity(incident).entrySet().stream()
                .map(one -> {
                    Episode step = one.getValue().episode();
                    String percent =
                            Report.signed(Double.parseDouble(Text.digits(100 * step.size() / step.baseline(), 2)))
                                    + " %";
                    String size = Report.signed(Double.parseDouble(Text.digits(step.size(), 2)));
                    return switch (one.getKey()) {
                        case TelemetryHours.GAIN -> "the gain by " + percent;
                        case TelemetryHours.RESPONSE -> "the response to the blackbody by " + percent;
                        case TelemetryHours.SPACE -> "the space count by " + size;
                        default -> "the temperature " + one.getKey() + " by " + size + " K";
                    };
                })
                .collect(Collectors.joining(", ", "these stepped on " + incident.since() + ": ", ""));
    }

    private static String meaning(Incident incident) {
        Set<String> moved = byQuantity(incident).keySet();
        if (moved.contains(TelemetryHours.BLACKBODY) && !moved.contains(TelemetryHours.RESPONSE)) {
            return "The counts did not follow, so the blackbody's thermometer is in doubt.";
        }
        if (moved.contains(TelemetryHours.GAIN)) {
            return "The calibration follows a change of the detector or the optics, and not one of the blackbody.";
        }
        return moved.stream().anyMatch(name -> name.startsWith("t_") && !name.equals(TelemetryHours.BLACKBODY))
                ? "The gain did not follow, so check the thermometer."
                : "The gain has held, so the calibration follows this.";
    }

    /** A fault ends with its episode, or where a period begins whose own site rows have measured its effect. */
    private Stream<TelemetryFault> faults(Incident incident, List<Period> periods) {
        Map<String, Incident.Member> moved = byQuantity(incident);
        double start = incident.lead().episode().onset().day() * Times.DAY;
        if (periods.stream().anyMatch(period -> startsWith(period, incident))
                || run.profile().ebb().events().stream()
                        .anyMatch(event -> incident.lead()
                                .episode()
                                .onset()
                                .near((double) event.toEpochDay(), Watch.EVENT_DAYS))) {
            return Stream.empty();
        }
        double measured = periods.stream()
                .mapToDouble(Period::from)
                .filter(from -> from > start)
                .min()
                .orElse(TelemetryFault.NEVER);
        return moved.entrySet().stream()
                .filter(one -> one.getKey().equals(TelemetryHours.GAIN)
                        || (one.getKey().startsWith("t_")
                                && !(one.getKey().equals(TelemetryHours.BLACKBODY)
                                        && moved.containsKey(TelemetryHours.RESPONSE))))
                .map(one -> TelemetryFault.of(
                        one.getValue(),
                        one.getValue().episode().open()
                                ? measured
                                : Math.min(measured, one.getValue().episode().closed() * Times.DAY),
                        Text.of(
                                "{} stepped on {}, and no site row has measured the effect",
                                one.getKey(),
                                incident.since())));
    }
}
