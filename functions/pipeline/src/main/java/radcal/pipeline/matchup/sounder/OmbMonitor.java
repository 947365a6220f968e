package radcal.pipeline.matchup.sounder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.omb.Alert;
import radcal.core.omb.BiasCorrection;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Departures;
import radcal.core.statistics.Moments;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Json;

/** What follows from a sounder's granules together. It is kept by day, so that no granule is ever read again. */
public final class OmbMonitor {
    private static final String LEDGERS = "omb/";
    private static final String DAYS = "days";
    private static final int STABILITY_DAYS = 7;
    private final Run run;
    private final String instrument;
    private final Documents documents;

    /** The monitoring of one day, as a report shows it; {@code series} has the key channels by day. */
    public record State(
            List<Alert> alerts,
            Optional<DailyBias.ByChannel> stability,
            Optional<DailyBias.ByChannel> doubleDifference,
            JsonNode series) {}

    private OmbMonitor(Run run, String instrument) {
        this.run = run;
        this.instrument = instrument;
        documents = run.documents();
    }

    private String key(String name) {
        return "monitor/" + instrument + "/omb/" + name + ".json";
    }

    private String sumsKey(String name) {
        return "state/sums/" + instrument + "/" + name + ".bin";
    }

    /** Stores one day's sums of a granule under their hash, and adds the entry for that day's ledger to a map. */
    static void keep(Run run, LocalDate date, Departures sums, Map<String, String> entries) {
        byte[] bytes = new SumsFile(new TreeSet<>(), sums.forMonitoring()).bytes();
        String name = Digest.of(bytes);
        run.store().write(new OmbMonitor(run, run.upload().instrument()).sumsKey("granules/" + name), bytes);
        entries.put(run.ledger(LEDGERS + date), name);
    }

    public static void publish(Run run, Set<String> ledgers) {
        List<LocalDate> dates = ledgers.stream()
                .filter(ledger -> ledger.equals(run.ledger(LEDGERS + Run.nameOf(ledger))))
                .map(ledger -> LocalDate.parse(Run.nameOf(ledger)))
                .sorted()
                .toList();
        if (!dates.isEmpty()) {
            new OmbMonitor(run, run.upload().instrument())
                    .update(dates, run.profile().sounder());
        }
    }

    private void update(List<LocalDate> dates, SounderProfile profile) {
        for (LocalDate date : dates) {
            documents.derive(sumsKey("days/" + date), sources -> total(sources, date));
            documents.deriveJson(
                    key("daily/" + date),
                    sources -> sources.bytes(sumsKey("days/" + date))
                            .map(bytes -> DailyBias.of(SumsFile.of(bytes).sums())));
        }
        documents.edit(
                key("series"),
                DAYS,
                sources -> byDate(dates, date -> day(sources, date).map(day -> keyChannels(profile, day))));
        documents.edit(key("alerts"), DAYS, sources -> alerts(sources, dates, profile.alerts()));
        documents.deriveJson(key("stability"), sources -> {
            List<LocalDate> week = window(known(sources), STABILITY_DAYS);
            List<DailyBias> days =
                    week.stream().flatMap(date -> day(sources, date).stream()).toList();
            return days.isEmpty()
                    ? Optional.empty()
                    : Optional.of(Json.object()
                            .put("last_day", week.get(week.size() - 1).toString())
                            .put(DAYS, days.size())
                            .setAll((ObjectNode) Json.tree(DailyBias.stability(days))));
        });
        run.publish("omb-bias", sources -> {
            List<LocalDate> days = window(known(sources), profile.windowDays());
            Departures sums = days.stream()
                    .flatMap(date -> sources.bytes(sumsKey("days/" + date)).stream())
                    .map(bytes -> SumsFile.of(bytes).sums())
                    .reduce((a, b) -> a.plus(b, 1))
                    .orElse(SumsFile.empty().sums());
            return Json.object()
                    .<ObjectNode>set(
                            DAYS,
                            Json.tree(days.stream().map(LocalDate::toString).toList()))
                    .setAll((ObjectNode) Json.tree(BiasCorrection.of(sums)));
        });
        // The follower is noted before it reads the reference, and the reference is written before followers are
        // listed.
        if (!profile.reference().isEmpty()) {
            run.store().write("state/followers/" + profile.reference() + "/" + instrument, new byte[0]);
            doubleDifference(dates, profile.reference());
        }
        run.store()
                .list("state/followers/" + instrument + "/")
                .forEach(entry -> new OmbMonitor(
                                run, entry.key().substring(entry.key().lastIndexOf('/') + 1))
                        .follow(dates, instrument));
    }

    private void follow(List<LocalDate> dates, String reference) {
        boolean still;
        try {
            still = new Profiles(run.store())
                    .find(instrument)
                    .filter(profile -> profile.has("sounder")
                            && profile.sounder().reference().equals(reference))
                    .isPresent();
        } catch (InputException e) {
            run.warn("The double difference of {} is not updated: {}", instrument, String.valueOf(e.getMessage()));
            return;
        }
        if (still) {
            doubleDifference(dates, reference);
        }
    }

    /** A day's sums, changed by just the granules that have come or gone. */
    private Optional<byte[]> total(Documents.Sources sources, LocalDate date) {
        SortedSet<String> wanted = new TreeSet<>(sources.ledger(run.ledger(LEDGERS + date), String.class));
        SumsFile old = sources.own().map(SumsFile::of).orElseGet(SumsFile::empty);
        Departures sums = old.sums();
        for (String part : Stream.concat(wanted.stream(), old.parts().stream())
                .filter(part -> wanted.contains(part) != old.parts().contains(part))
                .toList()) {
            byte[] bytes = run.store()
                    .read(sumsKey("granules/" + part))
                    .orElseThrow(() -> new UncheckedIOException(new NoSuchFileException(sumsKey("granules/" + part))))
                    .bytes();
            sums = sums.plus(SumsFile.of(bytes).sums(), wanted.contains(part) ? 1 : -1);
        }
        return wanted.isEmpty() ? Optional.empty() : Optional.of(new SumsFile(wanted, sums).bytes());
    }

    private Optional<DailyBias> day(Documents.Sources sources, LocalDate date) {
        return sources.bytes(key("daily/" + date)).map(bytes -> Json.as(Json.parse(bytes), DailyBias.class));
    }

    private NavigableSet<LocalDate> known(Documents.Sources sources) {
        NavigableSet<LocalDate> dates = new TreeSet<>();
        sources.json(key("series")).path(DAYS).fieldNames().forEachRemaining(date -> dates.add(LocalDate.parse(date)));
        return dates;
    }

    private static List<LocalDate> window(NavigableSet<LocalDate> known, int days) {
        return known.isEmpty()
                ? List.of()
                : List.copyOf(known.tailSet(known.last().minusDays(days), false));
    }

    private static Map<String, Optional<?>> byDate(
            Collection<LocalDate> dates, Function<LocalDate, Optional<?>> value) {
        return dates.stream().collect(Collectors.toMap(LocalDate::toString, value));
    }

    /** A changed day is judged anew, as are the days whose baseline it is in, and the day before, whose count it closes. */
    private Map<String, Optional<?>> alerts(Documents.Sources sources, List<LocalDate> changed, Alert.Rule rule) {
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
            return Optional.of(known.contains(date) ? Alert.find(days, known.higher(date) != null, rule) : List.of())
                    .filter(alerts -> !alerts.isEmpty());
        });
    }

    private void doubleDifference(List<LocalDate> dates, String reference) {
        OmbMonitor other = new OmbMonitor(run, reference);
        for (LocalDate date : dates) {
            documents.deriveJson(
                    key("double-difference/" + date),
                    sources -> day(sources, date)
                            .flatMap(own -> other.day(sources, date).map(own::doubleDifference))
                            .map(difference -> Json.object()
                                    .put("reference", reference)
                                    .setAll((ObjectNode) Json.tree(difference))));
        }
        documents.edit(
                key("double-difference"),
                DAYS,
                sources -> byDate(
                        dates,
                        date -> sources.bytes(key("double-difference/" + date))
                                .map(bytes -> Json.object()
                                        .put("reference", reference)
                                        .put(
                                                "mean_k",
                                                Moments.of(Json.as(Json.parse(bytes), DailyBias.ByChannel.class)
                                                                .valueK())
                                                        .mean()))));
    }

    /** The figures of the profile's key channels that a day or granule has. */
    static JsonNode keyChannels(SounderProfile profile, DailyBias day) {
        ArrayNode channels = JsonNodeFactory.instance.arrayNode();
        for (int k : SounderReport.keyChannels(profile, day.wavenumber())) {
            channels.addObject()
                    .put("wavenumber", day.wavenumber()[k])
                    .put("count", day.count()[k])
                    .put("mean_k", day.meanK()[k])
                    .put("std_k", day.stdK()[k]);
        }
        return channels;
    }

    /** The alerts of a day, with those on the count of the day before, and the monitoring as it stands. */
    static State state(Run run, LocalDate date) {
        OmbMonitor monitor = new OmbMonitor(run, run.upload().instrument());
        Function<String, JsonNode> days = name -> monitor.documents
                .read(monitor.key(name))
                .orElseGet(Json::object)
                .path(DAYS);
        Function<String, Optional<DailyBias.ByChannel>> channels = name ->
                monitor.documents.read(monitor.key(name)).map(document -> Json.as(document, DailyBias.ByChannel.class));
        JsonNode raised = days.apply("alerts");
        List<Alert> alerts = Stream.concat(
                        raised.path(date.toString()).valueStream(),
                        raised.path(date.minusDays(1).toString())
                                .valueStream()
                                .filter(alert -> alert.path("metric").asText().equals("count")))
                .map(alert -> Json.as(alert, Alert.class))
                .toList();
        return new State(
                alerts, channels.apply("stability"), channels.apply("double-difference/" + date), days.apply("series"));
    }
}
