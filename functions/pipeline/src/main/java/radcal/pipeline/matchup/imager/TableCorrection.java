package radcal.pipeline.matchup.imager;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.format.table.RadianceTable;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Applied;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Taken;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Warning;

/** Applies an imager's published correction to a table of radiances, each at its own time. */
public final class TableCorrection {
    private TableCorrection() {}

    /** Against a reference, or else the first of the profile's that has a correction. */
    public static Applied apply(Run run, Optional<String> wanted, Path output) throws IOException {
        ImagerProfile profile = run.profile().imager();
        RadianceTable table = new RadianceTable(
                run.inputs().file(), profile.bands().keySet(), profile.perMicron(), profile.columns());
        table.warnings().forEach(run::assumed);
        DoubleSummaryStatistics times = run.outputs().goodRows(table.rows()).stream()
                .mapToDouble(RadianceTable.Row::time)
                .summaryStatistics();
        Kind<ImagerCorrection> kind = kind(run, wanted);
        Taken<ImagerCorrection> taken = run.coefficients().take(kind, times.getMin(), times.getMax());
        Map<String, Band> bands = new HashMap<>();
        List<RadianceTable.Outcome> outcomes = table.rows().stream()
                .map(row -> row.value()
                        .map(found -> correct(
                                run,
                                found,
                                taken.at(found.time()),
                                bands.computeIfAbsent(found.band(), name -> Imagers.band(run, name))))
                        .orElseGet(() -> RadianceTable.Outcome.problem(row.problem())))
                .toList();
        Applied applied = Applied.of(run, kind, taken, "row", outcomes.size(), (int)
                outcomes.stream().filter(outcome -> outcome.problem().isEmpty()).count());
        Files.write(output, table.with(outcomes));
        return applied;
    }

    private static Kind<ImagerCorrection> kind(Run run, Optional<String> wanted) {
        List<String> references =
                wanted.map(List::of).orElse(run.profile().imager().references());
        return references.stream()
                .map(ImagerCorrection::kind)
                .filter(kind -> !run.coefficients()
                        .catalogue()
                        .timeline(kind.name())
                        .versions()
                        .isEmpty())
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "{} has no correction against {}. Upload pairs under in/matchup/{}/, or import one.",
                        run.instrument(),
                        references,
                        run.instrument()));
    }

    private static RadianceTable.Outcome correct(
            Run run, RadianceTable.Row row, Optional<Version<ImagerCorrection>> version, Band band) {
        Correction correction =
                version.map(found -> found.content().bands().get(row.band())).orElse(null);
        if (correction == null) {
            return RadianceTable.Outcome.problem("no correction of this band holds at this time");
        }
        if (!correction.reason().isEmpty()) {
            run.warn(
                    Warning.MEAN_BIAS_ONLY,
                    "Some rows of {} are corrected by a mean bias alone, which may not hold for scenes much warmer or colder than its pairs.",
                    row.band());
        }
        Correction.Corrected corrected = correction.apply(row.radiance(), band);
        return Double.isNaN(corrected.radiance())
                ? RadianceTable.Outcome.problem("a radiance at or below zero has no temperature to take a bias from")
                : new RadianceTable.Outcome(
                        corrected.radiance(),
                        corrected.uncertainty(),
                        version.orElseThrow().id(),
                        version.orElseThrow().source(),
                        "");
    }
}
