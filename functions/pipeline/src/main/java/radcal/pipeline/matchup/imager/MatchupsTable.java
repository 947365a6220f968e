package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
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

    private final List<Comparison.@Nullable Matchup> matchups = new ArrayList<>();

    /** Each matchup's reference, or the problem of a row that has none. */
    private final List<String> texts = new ArrayList<>();

    void add(String reference, Comparison.Matchup matchup) {
        matchups.add(matchup);
        texts.add(reference);
    }

    private static void write(Csv csv, String reference, Comparison.Matchup matchup) {
        Pair pair = matchup.pair();
        csv.time(pair.time())
                .cell(pair.band())
                .cell(pair.site())
                .cell(matchup.bias())
                .cell(matchup.uncorrected())
                .cell(matchup.screened())
                .cell(reference)
                .cell(matchup.kelvin())
                .cell(pair.monitoredRadiance())
                .cell(pair.referenceRadiance())
                .cell(matchup.expected())
                .cell(pair.referenceZenith())
                .cell(pair.model())
                .cell(matchup.daylight())
                .cell(pair.latitude())
                .cell(pair.longitude())
                .end();
    }

    /** Keeps the line of a row that could not be read. */
    void addBad(String problem) {
        matchups.add(null);
        texts.add(problem);
    }

    void writeTo(Outputs outputs) {
        outputs.table("matchups.csv", csv, matchups.size(), (part, r) -> {
            Comparison.Matchup matchup = matchups.get(r);
            if (matchup == null) {
                part.row("", "", "", "", "", texts.get(r), "", "", "", "", "", "", "", "", "", "");
            } else {
                write(part, texts.get(r), matchup);
            }
        });
    }
}
