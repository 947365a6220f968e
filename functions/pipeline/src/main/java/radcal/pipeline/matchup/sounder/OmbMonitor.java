package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Times;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Departures;
import radcal.core.omb.OmbFigures;
import radcal.core.omb.Unscreened;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.HourlyLedger;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.series.WatchedDays;
import radcal.pipeline.store.Store;

/** What follows from a sounder's granules together: the daily series, alerts, stability and the bias correction. */
public final class OmbMonitor {
    private static final int STABILITY_DAYS = 7;

    private final Run run;
    private final Documents documents;
    private final OmbSeries series;
    private final DaySums sums;
    private final HourlyLedger<Unscreened> unscreened;
    private final WatchedDays watched;

    /** The monitoring of one day, as a report shows it; {@code days} has the key channels by date. */
    record State(
            List<Alert> alerts,
            Optional<OmbSeries.Stability> stability,
            Optional<OmbSeries.Difference> doubleDifference,
            SortedMap<String, OmbSeries.KeyChannel[]> days) {}

    OmbMonitor(Run run) {
        this.run = run;
        documents = run.ledgers().documents();
        series = new OmbSeries(run.instrument());
        sums = new DaySums(run);
        unscreened = new HourlyLedger<>(run, "unscreened", Unscreened.class, Unscreened::sum);
        watched = OmbAlerts.days(documents, run.instrument());
    }

    /** Stores one day's sums of a granule, and returns their name. */
    String keep(Departures departures) {
        return sums.keep(departures);
    }

    /** Enters a granule's kept sums and its unscreened footprints, by day, for whoever merges next. */
    void add(Map<LocalDate, String> days, Map<LocalDate, Unscreened> all, double start) {
        run.ledgers()
                .contribute(days.entrySet().stream()
                        .collect(Collectors.toMap(day -> sums.ledger(day.getKey()), Map.Entry::getValue)));
        unscreened.add(all.entrySet().stream()
                .collect(Collectors.toMap(day -> Math.max(start, Times.of(day.getKey())), Map.Entry::getValue)));
    }

    /** Brings everything up to date with a batch's ledgers, unless the run before this one has. */
    void merge(Set<String> ledgers, Set<String> uploads) {
        List<LocalDate> dates = sums.dates(ledgers);
        Store.Claim turn = run.ledgers().turn();
        try (turn) {
            update(
                    dates.stream().allMatch(date -> sums.merged(date, uploads)) ? List.of() : dates,
                    unscreened.update(ledgers),
                    run.profile().sounder(),
                    true);
        }
    }

    public static void publish(Run run, Set<String> ledgers) {
        OmbMonitor monitor = new OmbMonitor(run);
        List<LocalDate> dates = monitor.sums.dates(ledgers);
        Set<LocalDate> others = monitor.unscreened.update(ledgers);
        if (!dates.isEmpty() || !others.isEmpty()) {
            Store.Claim turn = run.ledgers().turn();
            try (turn) {
                monitor.update(dates, others, run.profile().sounder(), false);
            }
        }
    }

    /** For the days whose sums have changed, and those whose unscreened footprints have. The correction {@code mayLag} a little. */
    private void update(List<LocalDate> dates, Set<LocalDate> others, SounderProfile profile, boolean mayLag) {
        Map<LocalDate, SortedSet<String>> merged = dates.isEmpty() ? Map.of() : updateSeries(dates, profile);
        Optional<Departures> total = sums.newest();
        NavigableSet<LocalDate> changed = new TreeSet<>(dates);
        changed.addAll(others);
        if (changed.isEmpty()) {
            return;
        }
        // An earlier release kept no figures, so its days get theirs with the first new granule.
        Set<String> months = documents.entries(watched.index()).keySet();
        documents.names(series.keyChannels()).stream()
                .map(LocalDate::parse)
                .filter(date -> !months.contains(YearMonth.from(date).toString()))
                .forEach(changed::add);
        watched.set(
                changed,
                name -> !OmbFigures.shared(name),
                (sources, date) -> OmbFigures.of(
                        profile.keyChannelsCm(),
                        profile.screening().glintFromCm(),
                        profile.unmodelledCm(),
                        sums.of(sources, date).map(SumsFile::sums),
                        unscreened.of(sources, date)));
        DoubleDifferences.update(run, List.copyOf(changed));
        List<OmbAlerts> drawn = new ArrayList<>();
        run.alerts().draw("omb", sources -> {
            drawn.add(0, new OmbAlerts(documents, sources, run.instrument(), profile));
            return drawn.get(0).alerts();
        });
        Function<Documents.Sources, OmbAlerts> found = sources -> drawn.get(0).orAnew(sources);
        documents.edit(series.alerts(), sources -> {
            Map<String, Optional<Alert[]>> days = new TreeMap<>();
            series.alerts().names(sources.own()).forEach(date -> days.put(date, Optional.empty()));
            found.apply(sources)
                    .findings(date -> day(sources, date))
                    .forEach((date, alerts) -> days.put(date, Optional.of(alerts.toArray(Alert[]::new))));
            return days;
        });
        Runnable publish = () -> run.coefficients()
                .republish(
                        SounderBias.KIND,
                        (sources, old) -> BiasHistory.drafts(
                                run,
                                sources,
                                old,
                                known(sources),
                                found.apply(sources).jumps()));
        if (mayLag && dates.size() == 1 && changed.size() == 1) {
            publishIfItMatters(
                    dates.get(0),
                    total,
                    run.inputs().settingsVersion() + drawn.get(0).jumps(),
                    publish);
        } else {
            publish.run();
        }
        merged.forEach(sums::note);
    }

    private void publishIfItMatters(
            LocalDate date, Optional<Departures> total, String circumstances, Runnable publish) {
        String ledger = sums.ledger(date).key();
        Optional<DayMark> now = total.flatMap(day -> DayMark.of(run.profile().sounder(), day, circumstances));
        Optional<DayMark> standing = now.flatMap(
                mark -> run.ledgers().postponed(ledger, DayMark.class).filter(before -> before.serves(mark)));
        if (standing.isPresent()) {
            run.coefficients().leave(SounderBias.KIND);
        } else {
            publish.run();
        }
        standing.or(() -> now).ifPresent(mark -> run.ledgers().postpone(ledger, mark, standing.isPresent()));
    }

    /** Returns the granules' sums that each day then has. */
    private Map<LocalDate, SortedSet<String>> updateSeries(List<LocalDate> dates, SounderProfile profile) {
        Map<LocalDate, SortedSet<String>> merged = new TreeMap<>();
        for (LocalDate date : dates) {
            sums.note(date, List.of());
            merged.put(date, sums.update(date));
            documents.deriveRecord(
                    series.daily(date),
                    sources -> sums.of(sources, date)
                            .map(SumsFile::sums)
                            .map(day -> OmbSeries.Day.of(day, profile.keyChannelsCm())));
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

        documents.deriveRecord(series.stability(), sources -> {
            List<LocalDate> week = window(known(sources), STABILITY_DAYS);
            List<OmbSeries.Day> days = week.stream()
                    .flatMap(date -> sources.read(series.daily(date), OmbSeries.Day.class).stream())
                    .toList();
            return days.isEmpty()
                    ? Optional.empty()
                    : Optional.of(OmbSeries.Stability.of(week.get(week.size() - 1), days));
        });
        return merged;
    }

    private Optional<DailyBias> day(Documents.Sources sources, LocalDate date) {
        return sources.read(series.daily(date), DailyBias.class);
    }

    private NavigableSet<LocalDate> known(Documents.Sources sources) {
        return sources.names(series.keyChannels()).stream()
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

    /** The figures of the profile's key channels that a day or granule has. */
    static OmbSeries.KeyChannel[] keyChannels(SounderProfile profile, DailyBias day) {
        return Arrays.stream(OmbFigures.keyChannels(profile.keyChannelsCm(), day.wavenumber()))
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
                run.publication()
                        .shared("stability", () -> documents.read(series.stability(), OmbSeries.Stability.class)),
                documents.read(series.difference(date), OmbSeries.Difference.class),
                run.publication().shared("key channels", () -> documents.entries(series.keyChannels())));
    }
}
