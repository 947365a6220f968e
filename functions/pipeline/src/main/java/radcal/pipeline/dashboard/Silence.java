package radcal.pipeline.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** The alerts on data that has stopped. Only the clock can open one, so they are drawn apart from any upload. */
public final class Silence {
    private static final String STOPPED = "data";
    private static final String PAST = "past data";

    private Silence() {}

    /** Brings them up to date for every instrument that has a profile of its own. */
    public static void patrol(Store store, Pipeline pipeline, Instant now) {
        for (String instrument : store.list(Keys.PROFILE.folder())
                .map(Store.Entry::key)
                .filter(Keys.PROFILE::fits)
                .map(Keyed::nameOf)
                .toList()) {
            Optional<Duration> every;
            try {
                every = pipeline.profile(instrument).expectEvery();
            } catch (InputException e) {
                // The dashboard and every run say what is wrong with the profile.
                continue;
            }
            String key = AlertBook.key(instrument, "all", STOPPED);
            if (every.isPresent() || store.head(key).isPresent()) {
                Mission mission = new Mission(store, instrument, false);
                NavigableSet<LocalDate> days = Health.of(mission, pipeline).gauges().stream()
                        .flatMap(gauge -> gauge.days().keySet().stream())
                        .map(LocalDate::parse)
                        .collect(Collectors.toCollection(TreeSet::new));
                mission.channels()
                        .forEach(channel ->
                                mission.gains(channel).keySet().forEach(date -> days.add(LocalDate.parse(date))));
                double until = mission.arrivals().dataUntil();
                // An earlier release noted only the days.
                double newest = days.isEmpty() || until >= Times.of(days.last())
                        ? until
                        : Times.of(days.last().plusDays(1));
                AlertBook.record(
                        store,
                        key,
                        sources -> alerts(
                                instrument,
                                sources.own(AlertBook.class)
                                        .map(AlertBook::alerts)
                                        .orElse(List.of()),
                                every,
                                days,
                                newest,
                                now));
            }
        }
    }

    /** The alerts that the clock opened stay on record. Gaps between the days that have arrived are added to them. */
    private static List<InstrumentAlert> alerts(
            String instrument,
            List<InstrumentAlert> old,
            Optional<Duration> every,
            NavigableSet<LocalDate> days,
            double newest,
            Instant now) {
        double seconds = every.map(time -> (double) time.toSeconds()).orElse(Double.POSITIVE_INFINITY);
        Optional<String> stopped = Optional.of(newest)
                .filter(time -> time > 0 && (double) now.getEpochSecond() > time + seconds)
                .map(time -> Text.of(
                        "The data stopped at {}, though some is expected every {}.",
                        Times.iso(time),
                        words(every.orElseThrow())));
        List<InstrumentAlert> alerts = new ArrayList<>();
        // Old data that is being caught up on moves the end of the data, and closes no gap.
        old.stream()
                .filter(alert -> alert.subject().equals(STOPPED))
                .forEach(alert -> alerts.add(
                        !alert.open()
                                ? alert
                                : gap(
                                        instrument,
                                        STOPPED,
                                        alert.since(),
                                        stopped.isPresent()
                                                ? Optional.empty()
                                                : Optional.of(
                                                        Collections.max(List.of(alert.since(), Times.date(newest)))),
                                        stopped.orElse(alert.message()))));
        if (stopped.isPresent() && alerts.stream().noneMatch(InstrumentAlert::open)) {
            alerts.add(gap(instrument, STOPPED, Times.date(newest + seconds), Optional.empty(), stopped.get()));
        }
        for (LocalDate day : days) {
            LocalDate next = days.higher(day);
            if (next != null
                    && Times.of(next) - Times.of(day.plusDays(1)) >= Math.max(seconds, Times.DAY)
                    && alerts.stream()
                            .noneMatch(alert -> !alert.since().isBefore(day)
                                    && !alert.since().isAfter(next))) {
                alerts.add(gap(
                        instrument,
                        PAST,
                        Times.date(Times.of(day) + Math.max(seconds, Times.DAY)),
                        Optional.of(next),
                        Text.of("There is no data between {} and {}.", day, next)));
            }
        }
        return alerts;
    }

    private static InstrumentAlert gap(
            String instrument, String subject, LocalDate since, Optional<LocalDate> closed, String message) {
        return InstrumentAlert.of(instrument, "all", InstrumentAlert.GAP, subject, since, closed, message);
    }

    private static String words(Duration time) {
        long seconds = time.toSeconds();
        return seconds % Times.DAY == 0
                ? Text.count(time.toDays(), "day")
                : seconds % 3600 == 0 ? Text.count(time.toHours(), "hour") : Text.of("{} min", (double) seconds / 60);
    }
}
