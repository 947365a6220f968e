package radcal.pipeline.matchup.imager;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.imager.RadianceTable;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;

/** Applies an imager's published correction to a table of radiances, each at its own time. */
public final class TableCorrection {
    private TableCorrection() {}

    /** Against a reference, or else the first of the profile's that has a correction. */
    public static Applied apply(Run run, Optional<String> wanted, InputFile file, Path output) throws IOException {
        ImagerProfile profile = run.profile().imager();
        RadianceTable table = new RadianceTable(file, profile.bands().keySet(), profile.perMicron(), profile.columns());
        table.warnings().forEach(run::assumed);
        Corrector corrector = new Corrector(
                run,
                wanted,
                run.outputs().goodRows(table.rows()).stream()
                        .mapToDouble(RadianceTable.Row::time)
                        .summaryStatistics());
        Map<String, Band> bands = new HashMap<>();
        List<RadianceTable.Outcome> outcomes = new ArrayList<>();
        for (int r = 0; r < table.rows().size(); r++) {
            RadianceTable.Row row = table.rows().value(r);
            outcomes.add(
                    row == null
                            ? RadianceTable.Outcome.problem(table.rows().problem(r))
                            : corrector
                                    .at(row.band(), row.time())
                                    .map(step -> correct(
                                            run,
                                            row,
                                            step,
                                            bands.computeIfAbsent(row.band(), name -> Imagers.band(run, name))))
                                    .orElseGet(() ->
                                            RadianceTable.Outcome.problem(corrector.whyNone(row.band(), row.time()))));
        }
        Applied applied = corrector.applied("row", outcomes.size(), (int)
                outcomes.stream().filter(outcome -> outcome.problem().isEmpty()).count());
        table.write(output, outcomes);
        return applied;
    }

    private static RadianceTable.Outcome correct(Run run, RadianceTable.Row row, Corrector.Step step, Band band) {
        if (Double.isNaN(row.longitude()) && step.curves().localTimes().isPresent()) {
            run.warn(
                    Warning.LOCAL_TIME_UNKNOWN,
                    "The bias of {} follows the local time. Rows without a longitude keep that part, and have a wider uncertainty. Add a column longitude.",
                    row.band());
        }
        if (Double.isNaN(row.zenith()) && step.curves().zenithBias().isPresent()) {
            run.warn(
                    Warning.VIEW_ANGLE_UNKNOWN,
                    "The bias of {} follows the view angle. Rows without one keep that part, and have a wider uncertainty. Add a column zenith.",
                    row.band());
        }
        Correction.Corrected corrected = step.apply(row.radiance(), band, row.time(), row.longitude(), row.zenith());
        return Double.isNaN(corrected.radiance())
                ? RadianceTable.Outcome.problem("a radiance at or below zero has no temperature to take a bias from")
                : new RadianceTable.Outcome(
                        corrected.radiance(),
                        step.uncertainty(corrected, band.effective()),
                        step.version().id(),
                        step.version().source(),
                        "",
                        corrected.uncertainty(),
                        step.budget());
    }
}
