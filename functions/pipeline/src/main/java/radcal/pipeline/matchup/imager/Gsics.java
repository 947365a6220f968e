package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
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
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.PairDay;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Keyed;

/** An imager's pairs by day: the long-term series, and the correction over a window that ends with its newest day. */
public final class Gsics {
    private static final String LEDGERS = "pairs/";

    private Gsics() {}

    private static Keyed<PairDay> ledger(Run run, String reference, String date) {
        return run.coefficients().catalogue().ledger(LEDGERS + reference + "/" + date, PairDay.class);
    }

    /** Adds a run's kept pairs, and returns the correction as it then stands; empty if none was kept. */
    static Optional<Version<ImagerCorrection>> add(
            Run run,
            String reference,
            Map<String, List<Comparison.Matchup>> byBand,
            Map<String, Comparison> comparisons) {
        Map<Keyed<PairDay>, PairDay> days = new HashMap<>();
        byBand.forEach((band, matchups) -> matchups.stream()
                .filter(Comparison.Matchup::kept)
                .collect(Collectors.groupingBy(
                        matchup -> Times.date(matchup.pair().time())))
                .forEach((date, own) -> days.computeIfAbsent(
                                ledger(run, reference, date.toString()), unused -> new PairDay(new TreeMap<>()))
                        .bands()
                        .put(
                                band,
                                PairSums.of(
                                        own,
                                        requireNonNull(comparisons.get(band)).band(),
                                        run.profile().imager().noiseK()))));
        if (days.isEmpty()) {
            return Optional.empty();
        }
        Version<ImagerCorrection> published =
                publish(run, reference, run.series().contribute(days));
        published.content().bands().forEach((band, correction) -> {
            if (!correction.reason().isEmpty()) {
                run.warn("The correction of {} against {} is {}.", band, reference, correction.reason());
            }
        });
        return Optional.of(published);
    }

    public static void publish(Run run, Set<String> ledgers) {
        ledgers.stream()
                .filter(ledger -> ledger.contains("/" + run.instrument() + "/" + LEDGERS))
                .collect(Collectors.groupingBy(
                        ledger -> ledger.replaceFirst(".*/([^/]+)/[^/]+", "$1"), Collectors.toSet()))
                .forEach((reference, own) -> publish(run, reference, own));
    }

    private static Version<ImagerCorrection> publish(Run run, String reference, Set<String> ledgers) {
        Keyed<PairDay> series = PairDay.series(run.instrument(), reference);
        Documents documents = run.series().documents();
        documents.edit(
                series,
                sources -> ledgers.stream()
                        .map(Keyed::nameOf)
                        .collect(Collectors.toMap(
                                date -> date, date -> PairDay.merged(sources.ledger(ledger(run, reference, date))))));
        Kind<ImagerCorrection> kind = ImagerCorrection.kind(reference);
        Version<ImagerCorrection> published =
                run.coefficients().publish(kind, sources -> window(run, reference, sources.entries(series)));
        Catalogue catalogue = run.coefficients().catalogue();
        netcdf(run, published.content())
                .ifPresent(bytes ->
                        run.series().store().write(catalogue.key(kind.name(), published.id() + ".nc"), bytes));
        documents.derive(
                catalogue.key(kind.name(), "latest.nc"),
                sources -> sources.read(catalogue.latest(kind.name()), ImagerCorrection.class)
                        .flatMap(latest -> netcdf(run, latest)));
        return published;
    }

    private static ImagerCorrection window(Run run, String reference, SortedMap<String, PairDay> series) {
        ImagerProfile profile = run.profile().imager();
        TreeMap<LocalDate, PairDay> days = new TreeMap<>();
        series.forEach((date, day) -> days.put(LocalDate.parse(date), day));
        LocalDate last = days.isEmpty() ? LocalDate.EPOCH : days.lastKey();
        LocalDate first = last.minusDays(profile.windowDays() - 1L);
        SortedMap<String, Correction> corrections = new TreeMap<>();
        PairDay.merged(days.tailMap(first).values())
                .ifPresent(all -> all.bands().forEach((band, sums) -> {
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
        SortedMap<String, Trend> trends = new TreeMap<>();
        for (String band : corrections.keySet()) {
            SortedMap<Long, Double> daily = new TreeMap<>();
            days.forEach((date, day) -> Optional.ofNullable(day.bands().get(band))
                    .ifPresent(
                            sums -> daily.put(date.toEpochDay(), sums.overall().mean())));
            Trend.of(daily).ifPresent(trend -> trends.put(band, trend));
        }
        return new ImagerCorrection(
                reference, first, last, ImagerReport.unit(profile.perMicron()), corrections, trends);
    }

    private static Optional<byte[]> netcdf(Run run, ImagerCorrection window) {
        if (window.bands().isEmpty()) {
            return Optional.empty();
        }
        Path file = run.inputs().scratch().newFile();
        GsicsWriter.write(
                file,
                run.instrument(),
                window.reference(),
                window.lastDay(),
                run.profile().imager().windowDays(),
                window.bands().entrySet().stream()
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
