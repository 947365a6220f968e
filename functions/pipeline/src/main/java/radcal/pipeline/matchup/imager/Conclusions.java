package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.matchup.BiasSummary;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Tree;

/** An upload's matchups against each reference: summarised, published and reported. */
final class Conclusions {
    private final Run run;
    private final SortedMap<String, ImagerResult.Against> references = new TreeMap<>();
    private final List<String> verdicts = new ArrayList<>();

    Conclusions(Run run) {
        this.run = run;
    }

    /** Adds pairs from scenes, which are screened for outliers too, and are entered in a table. */
    void addScene(String reference, Map<String, Comparison> comparisons, List<Pair> pairs, MatchupsTable table) {
        List<Comparison.Matchup> matchups = comparisons.entrySet().stream()
                .flatMap(band -> band
                        .getValue()
                        .compareRobustly(pairs.stream()
                                .filter(pair -> pair.band().equals(band.getKey()))
                                .toList())
                        .stream())
                .toList();
        matchups.forEach(matchup -> table.add(reference, matchup));
        add(reference, comparisons, matchups);
    }

    void add(String reference, Map<String, Comparison> comparisons, List<Comparison.Matchup> matchups) {
        ImagerProfile profile = run.profile().imager();
        SortedMap<String, List<Comparison.Matchup>> byBand = matchups.stream()
                .collect(Collectors.groupingBy(matchup -> matchup.pair().band(), TreeMap::new, Collectors.toList()));
        Optional<Version<ImagerCorrection>> published = Gsics.add(run, reference, byBand, comparisons);
        SortedMap<String, BiasSummary> summaries = new TreeMap<>();
        List<String> words = new ArrayList<>();
        byBand.forEach((band, own) -> {
            Map<String, Double> terms = new LinkedHashMap<>(profile.band(band).budgetK());
            terms.put(
                    "spectral_matching",
                    requireNonNull(comparisons.get(band)).match().uncertaintyK());
            BiasSummary summary = BiasSummary.of(own, terms);
            summaries.put(band, summary);
            summary.screened()
                    .forEach((reason, count) -> run.warn("{} pair(s) of {} are screened: {}.", count, band, reason));
            words.add(
                    summary.count() == 0
                            ? band + " has no pair left"
                            : Text.of(
                                    "{} {} K from {} pair(s)", band, Report.signed(summary.biasK()), summary.count()));
            ImagerReport.write(
                    run.outputs().report(),
                    reference,
                    band,
                    own,
                    summary,
                    published.map(version -> version.content().bands().get(band)),
                    profile.perMicron());
        });
        references.put(
                reference,
                new ImagerResult.Against(
                        summaries, published.map(Version::document).orElseGet(Tree::empty)));
        run.outputs().result(new ImagerResult(references));
        verdicts.add(Text.of("against {}: {}", reference, words));
    }

    boolean isEmpty() {
        return verdicts.isEmpty();
    }

    /** The biases in a sentence. */
    String verdict() {
        return "Bias " + String.join("; ", verdicts) + ".";
    }
}
