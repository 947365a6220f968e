package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Departures;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.OmbSeries;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Store;

/** What follows from a sounder's granules together: the daily series, alerts, stability and the bias correction. */
public final class OmbMonitor {
    private static final int STABILITY_DAYS = 7;

    private final Run run;
    private final Documents documents;
    private final OmbSeries series;
    private final DaySums sums;

    /** The monitoring of one day, as a report shows it; {@code days} has the key channels by date. */
    record State(
            List<Alert> alerts,
            Optional<OmbSeries.Stability> stability,
            Optional<OmbSeries.Difference> doubleDifference,
            SortedMap<String, OmbSeries.KeyChannel[]> days) {}

    OmbMonitor(Run run) {
        this.run = run;
        documents = run.series().documents();
        series = new OmbSeries(run.instrument());
        sums = new DaySums(run);
    }

    /** Stores one day's sums of a granule, and returns their name. */
    String keep(Departures departures) {
        return sums.keep(departures);
    }

    /** Enters a granule's kept sums, by day, for whoever merges next. */
    void add(Map<LocalDate, String> days) {
        run.series()
                .contribute(days.entrySet().stream()
                        .collect(Collectors.toMap(day -> sums.ledger(day.getKey()), Map.Entry::getValue)));
    }

    /** Brings everything up to date with some days, unless the run before this one has. The caller has the turn. */
    void merge(Collection<LocalDate> dates) {
        if (!dates.stream().allMatch(sums::merged)) {
            update(List.copyOf(dates), run.profile().sounder());
        } else if (!dates.isEmpty()) {
            alert();
        }
    }

    public static void publish(Run run, Set<String> ledgers) {
        OmbMonitor monitor = new OmbMonitor(run);
        List<LocalDate> dates = monitor.sums.dates(ledgers);
        if (!dates.isEmpty()) {
            Store.Claim turn = run.series().turn();
            try (turn) {
                monitor.update(dates, run.profile().sounder());
            }
        }
    }

    private void update(List<LocalDate> dates, SounderProfile profile) {
        Map<LocalDate, SortedSet<String>> merged = new TreeMap<>();
        for (LocalDate date : dates) {
            sums.note(date, List.of());
            merged.put(date, sums.update(date));
            documents.deriveRecord(
                    series.daily(date),
                    sources -> sums.of(sources, date).map(SumsFile::sums).map(DailyBias::of));
        }
        documents.edit(
                sums.contents(),
                sources -> byDate(dates, date -> sums.of(sources, date).map(DaySums::contents)));
        documents.edit(
                series.keyChannels(),
                sources -> byDate(dates, date -> day(sources, date).map(day -> keyChannels(profile, day))));
        dates.stream()
                .collect(Collectors.groupingBy(YearMonth::from, TreeMap::new, Collectors.toList()))
                .forEach((month, days) -> documents.edit(
                        series.map(month),
                        sources -> byDate(days, date -> day(sources, date).map(OmbSeries.Strip::of))));
        documents.edit(series.alerts(), sources -> alerts(sources, dates, profile.alerts()));
        documents.deriveRecord(series.stability(), sources -> {
            List<LocalDate> week = window(known(sources), STABILITY_DAYS);
            List<DailyBias> days =
                    week.stream().flatMap(date -> day(sources, date).stream()).toList();
            return days.isEmpty()
                    ? Optional.empty()
                    : Optional.of(
                            new OmbSeries.Stability(week.get(week.size() - 1), days.size(), DailyBias.stability(days)));
        });
        run.coefficients()
                .republish(
                        SounderBias.KIND,
                        (sources, old) -> BiasHistory.drafts(
                                run,
                                sources,
                                old,
                                known(sources),
                                episodes(sources).jumps()));
        alert();
        DoubleDifferences.update(run, dates);
        merged.forEach(sums::note);
    }

    private void alert() {
        run.series()
                .alerts(
                        "omb",
                        sources -> episodes(sources)
                                .alerts(
                                        run,
                                        Optional.ofNullable(known(sources).floor(LocalDate.MAX))
                                                .flatMap(newest -> day(sources, newest))));
    }

    private OmbEpisodes episodes(Documents.Sources sources) {
        return new OmbEpisodes(sources.entries(series.alerts()), known(sources));
    }

    private Optional<DailyBias> day(Documents.Sources sources, LocalDate date) {
        return sources.read(series.daily(date), DailyBias.class);
    }

    private NavigableSet<LocalDate> known(Documents.Sources sources) {
        return sources.entries(series.keyChannels().untyped()).keySet().stream()
                .map(LocalDate::parse)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static List<LocalDate> window(NavigableSet<LocalDate> known, int days) {
        return known.isEmpty()
                ? List.of()
                : List.copyOf(known.tailSet(known.last().minusDays(days), false));
    }

    static <T> Map<String, Optional<T>> byDate(Collection<LocalDate> dates, Function<LocalDate, Optional<T>> value) {
        return dates.stream().collect(Collectors.toMap(LocalDate::toString, value));
    }

    /** A changed day is judged anew, as are the days whose baseline it is in, and the day before, whose count it closes. */
    private Map<String, Optional<Alert[]>> alerts(Documents.Sources sources, List<LocalDate> changed, Alert.Rule rule) {
        NavigableSet<LocalDate> known = known(sources);
        int reach = rule.baselineDays() + 1;
        SortedSet<LocalDate> affected = new TreeSet<>(changed);
        changed.forEach(date -> affected.addAll(
                known.subSet(Objects.requireNonNullElse(known.lower(date), date), true, date.plusDays(reach), true)));
        Map<LocalDate, Optional<DailyBias>> read = new HashMap<>();
        return byDate(affected, date -> {
            List<DailyBias> days = known.subSet(date.minusDays(reach), true, date, true).stream()
                    .flatMap(one -> read.computeIfAbsent(one, unused -> day(sources, one)).stream())
                    .toList();
            List<Alert> found = known.contains(date) ? Alert.find(days, known.higher(date) != null, rule) : List.of();
            return Optional.of(found.toArray(Alert[]::new)).filter(alerts -> alerts.length > 0);
        });
    }

    /** The figures of the profile's key channels that a day or granule has. */
    static OmbSeries.KeyChannel[] keyChannels(SounderProfile profile, DailyBias day) {
        return Arrays.stream(SounderReport.keyChannels(profile, day.wavenumber()))
                .mapToObj(k ->
                        new OmbSeries.KeyChannel(day.wavenumber()[k], day.count()[k], day.meanK()[k], day.stdK()[k]))
                .toArray(OmbSeries.KeyChannel[]::new);
    }

    /** The alerts of a day, with those on the count of the day before, and the monitoring as it stands. */
    State state(LocalDate date) {
        SortedMap<String, Alert[]> raised = documents.entries(series.alerts());
        Function<LocalDate, Stream<Alert>> on = day -> Arrays.stream(raised.getOrDefault(day.toString(), new Alert[0]));
        return new State(
                Stream.concat(
                                on.apply(date),
                                on.apply(date.minusDays(1))
                                        .filter(alert -> alert.metric().equals("count")))
                        .toList(),
                documents.read(series.stability(), OmbSeries.Stability.class),
                documents.read(series.difference(date), OmbSeries.Difference.class),
                documents.entries(series.keyChannels()));
    }
}
