package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.format.table.Dates;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Watch;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.WatchedDays;
import radcal.pipeline.store.Keys;

/** Watches a channel's counts and temperatures from the telemetry alone, so that it needs no site and no transform. */
record TelemetryMonitor(Run run, String channel) {
    private static final String LEDGERS = "telemetry/";

    /** A row is held against those of so many days on each side. */
    static final int NEAR_DAYS = 3;

    /** An upload's rows of one month that lie on more days than this share the month's ledger. Other rows go into those of their days. */
    private static final int MOST_DAYS = 3;

    /** Each is of a month or a day. */
    private DatedLedgers<TelemetryHours> ledgers() {
        return new DatedLedgers<>(run, LEDGERS + channel, TelemetryHours.class);
    }

    static boolean owns(String ledger) {
        return Keys.isLedger(ledger, LEDGERS);
    }

    private static String monthOf(LocalDate date) {
        return YearMonth.from(date).toString();
    }

    /** An upload's rows as its entries in their ledgers. */
    Map<Keyed<TelemetryHours>, TelemetryHours> entries(List<Telemetry> rows) {
        SpectralResponse response = Channel.response(run, channel).response();
        Map<LocalDate, List<Telemetry>> days = Times.byDate(rows, Telemetry::time);
        Map<String, Long> months =
                days.keySet().stream().collect(Collectors.groupingBy(TelemetryMonitor::monthOf, Collectors.counting()));
        Map<String, List<Telemetry>> stamps = new TreeMap<>();
        days.forEach((date, own) -> stamps.computeIfAbsent(
                        months.getOrDefault(monthOf(date), 0L) > MOST_DAYS ? monthOf(date) : date.toString(),
                        unused -> new ArrayList<>())
                .addAll(own));
        List<String> all = List.copyOf(stamps.keySet());
        Map<Keyed<TelemetryHours>, TelemetryHours> entries = new ConcurrentHashMap<>();
        Parallel.forEach(
                all.size(),
                s -> entries.put(
                        ledgers().of(all.get(s)), TelemetryHours.of(requireNonNull(stamps.get(all.get(s))), response)));
        return entries;
    }

    /** The stamps of the ledgers that hold some days. For many days, a listing tells which of them have one. */
    private List<String> stamps(SortedSet<LocalDate> dates) {
        String folder = ledgers().of("").key().replaceFirst("\\.json$", "");
        Stream<String> days = dates.size() <= 3 * MOST_DAYS + 2 * NEAR_DAYS
                ? dates.stream().map(LocalDate::toString)
                : run.ledgers()
                        .store()
                        .list(folder, folder + dates.first())
                        .map(entry -> Keyed.nameOf(entry.key()))
                        .takeWhile(stamp ->
                                !stamp.startsWith(dates.last().plusYears(1).getYear() + "-"))
                        .filter(stamp -> isDay(stamp) && dates.contains(LocalDate.parse(stamp)));
        return Stream.concat(dates.stream().map(TelemetryMonitor::monthOf), days)
                .distinct()
                .toList();
    }

    private static boolean isDay(String stamp) {
        return stamp.matches(".*\\d-\\d\\d-\\d\\d");
    }

    /** All uploads' hours on the days of some rising times, and on the days near them. */
    TelemetryHours around(double[] times) {
        SortedSet<LocalDate> dates = IntStream.range(0, times.length)
                .filter(i -> i == 0 || Math.floor(times[i] / Times.DAY) != Math.floor(times[i - 1] / Times.DAY))
                .mapToObj(i -> Times.date(times[i]))
                .flatMap(date -> date.minusDays(NEAR_DAYS).datesUntil(date.plusDays(NEAR_DAYS + 1)))
                .collect(Collectors.toCollection(TreeSet::new));
        return TelemetryHours.sum(stamps(dates).stream()
                .flatMap(stamp -> run
                        .publication()
                        .shared(
                                LEDGERS + channel + stamp,
                                () -> run.ledgers()
                                        .documents()
                                        .entries(ledgers().of(stamp))
                                        .values())
                        .stream())
                .toList());
    }

    private WatchedDays watched() {
        return new WatchedDays(run.ledgers().documents(), run.instrument(), "ebb-" + channel);
    }

    /** Brings the daily figures up to date with some changed ledgers; false if none of them is this channel's. */
    boolean update(Set<String> ledgers) {
        Map<String, SortedSet<LocalDate>> months = ledgers().stamps(ledgers).stream()
                .flatMap(stamp -> isDay(stamp)
                        ? Stream.of(LocalDate.parse(stamp))
                        : YearMonth.parse(stamp)
                                .atDay(1)
                                .datesUntil(YearMonth.parse(stamp).plusMonths(1).atDay(1)))
                .collect(Collectors.groupingBy(
                        TelemetryMonitor::monthOf, TreeMap::new, Collectors.toCollection(TreeSet::new)));
        if (months.isEmpty()) {
            return false;
        }
        Map<Documents.Sources, TelemetryHours> read = new ConcurrentHashMap<>();
        watched()
                .set(
                        months.values().stream().flatMap(Set::stream).toList(),
                        name -> true,
                        (sources, date) -> read.computeIfAbsent(
                                        sources,
                                        unused -> TelemetryHours.sum(
                                                stamps(requireNonNull(months.get(monthOf(date)))).stream()
                                                        .flatMap(stamp -> sources
                                                                .ledger(ledgers()
                                                                        .of(stamp))
                                                                .stream())
                                                        .toList()))
                                .figures(date));
        return true;
    }

    /** Draws the alerts and the faults anew. */
    void watch() {
        Documents documents = run.ledgers().documents();
        WatchedDays watched = watched();
        Function<Documents.Sources, List<Incident>> found = sources -> watched.watch(
                        sources, new TelemetryPlan(run.profile().ebb().events()))
                .incidents(series -> true);
        Keyed<TelemetryFault> faults = TelemetryFault.of(run.instrument(), channel);
        documents.edit(faults, sources -> {
            Map<String, Optional<TelemetryFault>> entries = new TreeMap<>();
            faults.names(sources.own()).forEach(name -> entries.put(name, Optional.empty()));
            List<Period> periods = periods(sources);
            found.apply(sources)
                    .forEach(incident -> faults(incident, periods)
                            .forEach(fault ->
                                    entries.put(incident.detected() + " " + fault.quantity(), Optional.of(fault))));
            return entries;
        });
        run.alerts().draw(channel + "-telemetry", sources -> {
            List<Period> periods = periods(sources);
            return found.apply(sources).stream()
                    .filter(incident -> periods.stream()
                            .noneMatch(period -> period.step().isPresent() && startsWith(period, incident)))
                    .map(incident -> run.alerts()
                            .of(
                                    incident,
                                    InstrumentAlert.TELEMETRY,
                                    channel,
                                    Text.of("In {}, {}.", channel, moved(incident)))
                            .advising(meaning(incident) + " List its date under ebb.events to close this alert."))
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
                    String percent = Report.signed(Text.rounded(100 * step.size() / step.baseline(), 2)) + " %";
                    String size = Report.signed(Text.rounded(step.size(), 2));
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
