package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.format.Times;
import radcal.core.format.imager.GsicsWriter;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Correction;
import radcal.core.matchup.PairSums;
import radcal.core.matchup.Trend;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.store.Json;

/** An imager's pairs by day: the long-term series, and the correction over a window that ends with its newest day. */
public final class Gsics {
    private static final String LEDGERS = "pairs/";

    /** One upload's pairs of one day, or all uploads', by band. */
    record Day(SortedMap<String, PairSums> bands) {}

    /** What is published. */
    record Window(
            String reference,
            String firstDay,
            String lastDay,
            String radianceUnit,
            SortedMap<String, Correction> bands) {}

    private Gsics() {}

    /** Adds a run's kept pairs, and returns the correction as it then stands. */
    static JsonNode add(
            Run run,
            String reference,
            Map<String, List<Comparison.Matchup>> byBand,
            Map<String, Comparison> comparisons) {
        Map<String, Day> days = new TreeMap<>();
        byBand.forEach((band, matchups) -> matchups.stream()
                .filter(Comparison.Matchup::kept)
                .collect(Collectors.groupingBy(
                        matchup -> Times.date(matchup.pair().time())))
                .forEach((date, own) -> days.computeIfAbsent(
                                run.ledger(LEDGERS + reference + "/" + date), unused -> new Day(new TreeMap<>()))
                        .bands
                        .put(
                                band,
                                PairSums.of(
                                        own,
                                        requireNonNull(comparisons.get(band)).band(),
                                        run.profile().imager().noiseK()))));
        run.contribute(days);
        if (days.isEmpty()) {
            return Json.object();
        }
        JsonNode published = publish(run, reference, days.keySet());
        Json.as(published, Window.class).bands.forEach((band, correction) -> {
            if (!correction.reason().isEmpty()) {
                run.warn("The correction of {} against {} is {}.", band, reference, correction.reason());
            }
        });
        return published;
    }

    public static void publish(Run run, Set<String> ledgers) {
        ledgers.stream()
                .filter(ledger -> ledger.contains("/" + run.upload().instrument() + "/" + LEDGERS))
                .collect(Collectors.groupingBy(
                        ledger -> ledger.replaceFirst(".*/([^/]+)/[^/]+", "$1"), Collectors.toSet()))
                .forEach((reference, own) -> publish(run, reference, own));
    }

    private static JsonNode publish(Run run, String reference, Set<String> ledgers) {
        String series = "monitor/" + run.upload().instrument() + "/bias-" + reference + ".json";
        run.documents()
                .edit(
                        series,
                        "days",
                        sources -> ledgers.stream()
                                .collect(Collectors.toMap(
                                        Run::nameOf, ledger -> merged(sources.ledger(ledger, Day.class)))));
        String kind = "gsics-" + reference;
        JsonNode published = run.publish(
                kind, sources -> window(run, reference, sources.json(series).path("days")));
        String latest = run.latest(kind);
        netcdf(run, published)
                .ifPresent(bytes -> run.store()
                        .write(
                                latest.replace(
                                        "latest.json", published.path("version").asText() + ".nc"),
                                bytes));
        run.documents()
                .derive(latest.replace("latest.json", "latest.nc"), sources -> netcdf(run, sources.json(latest)));
        return published;
    }

    private static Optional<Day> merged(List<Day> days) {
        SortedMap<String, PairSums> bands = new TreeMap<>();
        days.forEach(day -> day.bands.forEach((band, sums) -> bands.merge(band, sums, PairSums::plus)));
        return bands.isEmpty() ? Optional.empty() : Optional.of(new Day(bands));
    }

    private static JsonNode window(Run run, String reference, JsonNode series) {
        ImagerProfile profile = run.profile().imager();
        TreeMap<LocalDate, Day> days = new TreeMap<>();
        series.properties().forEach(day -> days.put(LocalDate.parse(day.getKey()), Json.as(day.getValue(), Day.class)));
        LocalDate last = days.isEmpty() ? LocalDate.EPOCH : days.lastKey();
        LocalDate first = last.minusDays(profile.windowDays() - 1L);
        SortedMap<String, Correction> corrections = new TreeMap<>();
        merged(List.copyOf(days.tailMap(first).values()))
                .ifPresent(all -> all.bands.forEach((band, sums) -> {
                    if (profile.bands().containsKey(band)) {
                        corrections.put(
                                band,
                                Correction.fit(
                                        sums,
                                        Imagers.band(run, band),
                                        profile.band(band).standardSceneK(),
                                        profile.leastPairs(),
                                        profile.leastRangeK()));
                    }
                }));
        ObjectNode document = (ObjectNode) Json.tree(new Window(
                reference, first.toString(), last.toString(), ImagerReport.unit(profile.perMicron()), corrections));
        ObjectNode trends = document.putObject("trends");
        for (String band : corrections.keySet()) {
            SortedMap<Long, Double> daily = new TreeMap<>();
            days.forEach((date, day) -> Optional.ofNullable(day.bands.get(band))
                    .ifPresent(
                            sums -> daily.put(date.toEpochDay(), sums.overall().mean())));
            Trend.of(daily).ifPresent(trend -> trends.set(band, Json.tree(trend)));
        }
        return document;
    }

    private static Optional<byte[]> netcdf(Run run, JsonNode published) {
        Window window = Json.as(published, Window.class);
        if (window.bands.isEmpty()) {
            return Optional.empty();
        }
        Path file = run.scratch().newFile();
        GsicsWriter.write(
                file,
                run.upload().instrument(),
                window.reference,
                LocalDate.parse(window.lastDay),
                run.profile().imager().windowDays(),
                window.bands.entrySet().stream()
                        .map(band -> new GsicsWriter.Channel(
                                band.getKey(), Imagers.band(run, band.getKey()), band.getValue()))
                        .toList());
        try {
            return Optional.of(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
