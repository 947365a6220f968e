package radcal.pipeline.matchup.imager;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.core.matchup.BandHistory;
import radcal.core.monitoring.Figure;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.series.WatchedDays;
import radcal.pipeline.store.Fanout;

/** The biases at the standard scene of an imager's imported corrections, as a daily series that is watched like its own. */
final class ImportedBias {
    private ImportedBias() {}

    /** Each import counts on the day on which it begins to hold. A file's first date holds for some days before it too, and counts on the last of those. */
    static void publish(Run run, String reference) {
        Kind<ImagerCorrection> kind = ImagerCorrection.kind(reference);
        Catalogue catalogue = run.coefficients().catalogue();
        WatchedDays watched = WatchedDays.imported(run.ledgers().documents(), run.instrument(), reference);
        Map<LocalDate, String> versions = new TreeMap<>();
        List<Period> imported = catalogue.timeline(kind.name()).imported();
        imported.stream()
                .filter(period -> period.validFrom().isPresent())
                .forEach(period -> versions.put(
                        Times.date(
                                versions.isEmpty()
                                                && imported.size() > 1
                                                && period.to()
                                                        == imported.get(1).from()
                                                && imported.get(1).to()
                                                                - imported.get(1)
                                                                        .from()
                                                        <= Times.DAY
                                        ? period.to() - 1
                                        : period.from()),
                        period.version()));
        Set<LocalDate> dates = new TreeSet<>(versions.keySet());
        watched.days()
                .read(watched.documents(), Integer.MAX_VALUE)
                .keySet()
                .forEach(date -> dates.add(LocalDate.parse(date)));
        if (dates.isEmpty()) {
            return;
        }
        Map<String, ImagerCorrection> read = Fanout.map(
                        List.copyOf(Set.copyOf(versions.values())),
                        version -> Map.entry(
                                version, catalogue.version(kind, version).content()))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        watched.set(dates, band -> true, (sources, date) -> {
            Map<String, Figure> figures = new TreeMap<>();
            Optional.ofNullable(versions.get(date))
                    .map(read::get)
                    .ifPresent(day -> day.bands()
                            .forEach((band, own) -> figures.put(
                                    band, Figure.of(own.standardSceneBiasK(), own.standardSceneBiasSeK()))));
            return figures;
        });
        ImagerProfile profile = run.profile().imager();
        WatchedDays.Plan plan = new WatchedDays.Alike(BandHistory.rule(profile), profile.biasLimitK());
        run.alerts()
                .draw(
                        kind.name() + "-imported",
                        sources -> BiasAlerts.of(
                                run,
                                reference + WatchedDays.AS_IMPORTED,
                                watched.watch(sources, plan).watches().entrySet().stream()
                                        .collect(Collectors.toMap(
                                                Map.Entry::getKey,
                                                band -> band.getValue().findings()))));
    }
}
