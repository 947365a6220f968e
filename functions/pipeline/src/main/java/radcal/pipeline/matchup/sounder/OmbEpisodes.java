package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.InstrumentAlert;

/** A sounder's daily findings joined into episodes: one for each run of days on which the same figure was out. */
final class OmbEpisodes {
    /** An episode that starts this close to a known event is explained by it. */
    private static final int EVENT_DAYS = 2;

    private final List<Episode> episodes = new ArrayList<>();
    private final NavigableSet<LocalDate> known;

    /** With {@code since} the first of the two days that its first finding needed. */
    private record Episode(LocalDate since, LocalDate last, Alert first) {}

    /** From the findings by ISO date, and the days with data. */
    OmbEpisodes(SortedMap<String, Alert[]> findings, NavigableSet<LocalDate> known) {
        this.known = known;
        Map<String, Integer> running = new HashMap<>();
        findings.forEach((date, alerts) -> {
            LocalDate day = LocalDate.parse(date);
            LocalDate before = Objects.requireNonNullElse(known.lower(day), day);
            for (Alert alert : alerts) {
                Integer at = running.get(alert.metric());
                if (at != null && episodes.get(at).last.equals(before)) {
                    episodes.set(at, new Episode(episodes.get(at).since, day, episodes.get(at).first));
                } else {
                    running.put(alert.metric(), episodes.size());
                    episodes.add(new Episode(before, day, alert));
                }
            }
        });
    }

    /** The first days after each jump of the bias. */
    List<LocalDate> jumps() {
        return episodes.stream()
                .filter(episode -> episode.first.metric().equals("bias"))
                .map(Episode::since)
                .toList();
    }

    /**
     * The baseline absorbs a change within days, so an alert stays open until the newest day is back near the old level, or
     * the profile lists the event.
     */
    List<InstrumentAlert> alerts(Run run, Optional<DailyBias> newest) {
        List<InstrumentAlert> alerts = new ArrayList<>();
        Set<String> cleared = new HashSet<>();
        for (Episode episode : episodes) {
            Alert first = episode.first;
            double direction = Math.signum(first.value() - first.baseline());
            boolean explained = run.profile().sounder().events().stream()
                    .anyMatch(event -> Math.abs(ChronoUnit.DAYS.between(event, episode.since)) <= EVENT_DAYS);
            // The way back from a change that has cleared is no news.
            boolean returning = cleared.remove(first.metric() + -direction);
            boolean lasting = newest.map(day -> lasts(episode, day)).orElse(false);
            if (!lasting && !returning) {
                cleared.add(first.metric() + direction);
            }
            alerts.add(run.series()
                    .alert(
                            InstrumentAlert.OMB,
                            first.metric() + " from " + episode.since,
                            episode.since,
                            lasting && !explained && !returning,
                            first.sentence() + " The change began on " + episode.since + "."));
        }
        return alerts;
    }

    private boolean lasts(Episode episode, DailyBias newest) {
        Alert first = episode.first;
        if (first.metric().equals("count")) {
            // The newest day is still filling, so the day before it tells.
            return known.tailSet(episode.last, false).size() <= 1;
        }
        double now = newest.at(first.metric().equals("bias") ? newest.meanK() : newest.stdK(), first.wavenumber());
        return episode.last.equals(known.last())
                || !((now - first.baseline()) / (first.value() - first.baseline()) < 0.5);
    }
}
