package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import radcal.core.Times;
import radcal.core.format.table.Csv;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.pipeline.job.Outputs;

/** The product {@code matchups.csv}. */
final class MatchupsTable {
    private final Csv csv = new Csv(
            "time",
            "band",
            "site",
            "bias_k",
            "bias_uncorrected_k",
            "screened",
            "reference",
            "reference_k",
            "monitored_radiance",
            "reference_radiance",
            "matched_radiance",
            "reference_zenith",
            "atmosphere",
            "daylight",
            "latitude",
            "longitude");

    private final List<Consumer<Csv>> rows = new ArrayList<>();

    void add(String reference, Comparison.Matchup matchup) {
        rows.add(part -> write(part, reference, matchup));
    }

    private static void write(Csv csv, String reference, Comparison.Matchup matchup) {
        Pair pair = matchup.pair();
        csv.row(
                Times.iso(pair.time()),
                pair.band(),
                pair.site(),
                matchup.bias(),
                matchup.uncorrected(),
                matchup.screened(),
                reference,
                matchup.kelvin(),
                pair.monitoredRadiance(),
                pair.referenceRadiance(),
                matchup.expected(),
                pair.referenceZenith(),
                pair.model(),
                pair.daylight(),
                pair.latitude(),
                pair.longitude());
    }

    /** Keeps the line of a row that could not be read. */
    void addBad(String problem) {
        rows.add(part -> part.row("", "", "", "", "", problem, "", "", "", "", "", "", "", "", "", ""));
    }

    void writeTo(Outputs outputs) {
        outputs.product(
                "matchups.csv", csv.rows(rows, (part, row) -> row.accept(part)).bytes());
    }
}
