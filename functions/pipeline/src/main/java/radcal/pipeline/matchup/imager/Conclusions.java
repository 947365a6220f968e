package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Groups;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.matchup.BiasSummary;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.collocation.Criteria;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.report.Report;

/** An upload's matchups against each reference: summarised, published and reported. */
final class Conclusions {
    private static final long BYTES_A_PAIR = 300;

    private final Run run;
    private final PairBudgets budgets;
    private final SortedMap<String, ImagerResult.Against> references = new TreeMap<>();
    private final List<String> verdicts = new ArrayList<>();

    private final List<Compared> compared = new ArrayList<>();

    private record Compared(
            String reference,
            SortedMap<String, List<Comparison.Matchup>> byBand,
            Map<String, PairBudget> budgets,
            DailyPairs days) {}

    Conclusions(Run run, PairBudgets budgets) {
        this.run = run;
        this.budgets = budgets;
    }

    /** Adds pairs from scenes, which are screened for outliers too, and are entered in a table. */
    void addScene(String reference, Map<String, Comparison> comparisons, List<Pair> pairs, MatchupsTable table) {
        Criteria criteria = run.profile().imager().criteria();
        List<Comparison.Matchup> matchups = new ArrayList<>();
        comparisons.forEach((band, comparison) -> {
            Map<Boolean, List<Pair>> comparable = pairs.stream()
                    .filter(pair -> pair.band().equals(band))
                    .collect(Collectors.partitioningBy(
                            pair -> !comparison.viewAngles().isEmpty()
                                    || criteria.samePath(pair.monitoredZenith(), pair.referenceZenith())));
            matchups.addAll(comparison.compareRobustly(requireNonNull(comparable.get(true))));
            requireNonNull(comparable.get(false))
                    .forEach(pair -> matchups.add(comparison
                            .compare(pair)
                            .screenedAs("paths differ by more than imager.largest_path_change")));
        });
        matchups.forEach(matchup -> table.add(reference, matchup));
        add(reference, comparisons, matchups);
    }

    void add(String reference, Map<String, Comparison> comparisons, List<Comparison.Matchup> matchups) {
        SortedMap<String, List<Comparison.Matchup>> byBand =
                Groups.of(matchups, matchup -> matchup.pair().band());
        List<Comparison.Matchup> kept =
                matchups.stream().filter(Comparison.Matchup::kept).toList();
        Map<String, List<Comparison.Matchup>> keptByBand = kept.size() == matchups.size()
                ? byBand
                : Groups.of(kept, matchup -> matchup.pair().band());
        Map<String, PairBudget> terms = new HashMap<>();
        byBand.keySet()
                .forEach(band -> terms.put(
                        band,
                        budgets.of(
                                reference,
                                band,
                                requireNonNull(comparisons.get(band)),
                                keptByBand.getOrDefault(band, List.of()))));
        compared.add(new Compared(reference, byBand, terms, new DailyPairs(run, kept, comparisons, terms)));
    }

    private void conclude(Compared one) {
        ImagerProfile profile = run.profile().imager();
        String reference = one.reference;
        SortedMap<String, List<Comparison.Matchup>> byBand = one.byBand;
        Map<String, PairBudget> terms = one.budgets;
        Optional<Gsics.Published> added = Gsics.published(run, reference, one.days);
        Optional<Version<ImagerCorrection>> published = added.map(Gsics.Published::newest);
        SortedMap<String, BiasSummary> summaries = new TreeMap<>();
        List<String> words = new ArrayList<>();
        byBand.forEach((band, own) -> {
            PairBudget budget = requireNonNull(terms.get(band));

            double lastStep = Stream.concat(
                            profile.events().stream(),
                            added.stream().flatMap(found -> found.steps().getOrDefault(band, List.of()).stream()))
                    .mapToDouble(Times::of)
                    .filter(time -> own.stream()
                                    .anyMatch(matchup -> matchup.pair().time() < time)
                            && own.stream().anyMatch(matchup -> matchup.pair().time() >= time))
                    .max()
                    .orElse(Double.NEGATIVE_INFINITY);
            BiasSummary summary = BiasSummary.of(own, budget.termsK(), lastStep);
            if (Double.isFinite(lastStep)) {
                run.warn(
                        Warning.PAIRS_SPAN_STEP,
                        "The pairs of {} span a step at {}. This upload's mean bias mixes both sides; the published corrections and the trend do not.",
                        band,
                        Times.date(lastStep));
            }
            summaries.put(band, summary);
            summary.screened()
                    .forEach((reason, count) -> run.warn(
                            Warning.PAIRS_SCREENED,
                            "Screening leaves out {} of {}: {}.",
                            Text.count(count, "pair"),
                            band,
                            reason));
            words.add(
                    summary.count() == 0
                            ? band + " has no pair left"
                            : Text.of(
                                    "{} {} K from {}{}",
                                    band,
                                    Report.signed(summary.biasK()),
                                    Text.count(summary.count(), "pair"),
                                    budget.supply().isEmpty()
                                            ? ""
                                            : Text.of(
                                                    ", uncertain by {} K and not corrected",
                                                    Text.digits(Budget.systematic(budget.termsK()), 2))));
            ImagerReport.write(
                    run.outputs().report(),
                    reference,
                    band,
                    own,
                    summary,
                    published.map(version -> version.content().bands().get(band)),
                    profile.perMicron());
            published.ifPresent(version -> ImagerReport.curves(
                    run.outputs().report(),
                    band + " against " + reference,
                    version.content().curves(band)));
        });
        references.put(
                reference,
                new ImagerResult.Against(
                        summaries, published.map(Version::document).orElseGet(Tree::empty)));

        run.outputs()
                .usable(references.values().stream()
                        .flatMap(against -> against.bands().values().stream())
                        .anyMatch(summary -> summary.count() > 0));
        verdicts.add(Text.of("against {}: {}", reference, words));
    }

    boolean isEmpty() {
        return compared.isEmpty();
    }

    /** Contributes the pairs, and once they are published enters the figures. */
    Verdict conclude() {
        compared.forEach(one -> one.days.contribute(Gsics.ledgers(run, one.reference), budgets.isOfATable()));
        return Verdict.later(
                BYTES_A_PAIR
                        * compared.stream()
                                .flatMap(one -> one.byBand.values().stream())
                                .mapToLong(List::size)
                                .sum(),
                () -> Verdict.of(report()));
    }

    private String report() {
        compared.forEach(this::conclude);
        List<ImagerResult.DoubleDifference> differences = run.publication()
                .shared("differences " + references.keySet(), () -> DoubleDifferences.of(run, references.keySet()));
        ImagerReport.doubleDifferences(run.outputs().report(), differences);
        run.outputs()
                .result(new ImagerResult(references, Optional.of(differences).filter(some -> !some.isEmpty())));
        return "Bias " + String.join("; ", verdicts) + ".";
    }
}
