package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import radcal.core.Groups;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.PairDetails;
import radcal.core.matchup.PairSums;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.HeldPairs;
import radcal.pipeline.series.PairDay;
import radcal.pipeline.store.Upload;

/** One run's kept pairs against a reference, by day, and its entries in those days' ledgers. */
final class DailyPairs {
    private final Run run;
    private final Map<String, Comparison> comparisons;
    private final Map<String, PairBudget> budgets;
    private final double noiseK;
    private final SortedMap<LocalDate, List<Comparison.Matchup>> days;

    /** By upload name, how many of these pairs each other table has too. */
    private final Map<String, Integer> repeated = new ConcurrentSkipListMap<>();

    private final Set<String> yieldedTo = new ConcurrentSkipListSet<>();

    /** With the comparison and the budget of each band. */
    DailyPairs(
            Run run,
            List<Comparison.Matchup> kept,
            Map<String, Comparison> comparisons,
            Map<String, PairBudget> budgets) {
        this.run = run;
        this.comparisons = comparisons;
        this.budgets = budgets;
        noiseK = run.profile().imager().noiseK();
        days = Times.byDate(kept, matchup -> matchup.pair().time());
    }

    Set<LocalDate> dates() {
        return days.keySet();
    }

    /** What must be supplied, by band, before these pairs can give a correction. */
    SortedMap<String, String> withheld() {
        SortedMap<String, String> wants = new TreeMap<>();
        budgets.forEach((band, budget) -> wants.put(band, budget.count() == 0 ? "" : budget.supply()));
        wants.values().removeIf(String::isEmpty);
        return wants;
    }

    /** Only the pairs of a {@code table} are told apart, since a scene has too many, and is not the same as another. */
    void contribute(DatedLedgers<PairDay> ledgers, boolean table) {
        Map<Keyed<PairDay>, Function<Supplier<SortedMap<String, PairDay>>, PairDay>> entries = new HashMap<>();
        days.forEach((date, own) ->
                entries.put(ledgers.of(date), all -> table ? among(own, all.get()) : sums(own, Optional.empty())));
        run.ledgers().contributeAmong(entries);
        Upload upload = run.inputs().upload();
        // This run is repeated when one of those is withdrawn, restored or replaced.
        yieldedTo.forEach(name -> run.inputs().partner(Upload.of(upload.function(), upload.instrument(), name)));
        repeated.forEach((name, count) -> run.warn(
                Warning.PAIRS_REPEATED,
                "{} has {} of this table too. The series and the correction count each once.",
                name,
                Text.count(count, "pair")));
    }

    private PairDay among(List<Comparison.Matchup> own, SortedMap<String, PairDay> entries) {
        Set<String> yielded = new TreeSet<>(
                Optional.ofNullable(entries.remove(run.inputs().upload().name()))
                        .flatMap(PairDay::held)
                        .map(HeldPairs::yieldedTo)
                        .orElse(List.of()));
        Set<Long> mine = entries.isEmpty()
                ? Set.of()
                : own.stream().map(matchup -> HeldPairs.hash(matchup.pair())).collect(Collectors.toSet());
        Set<Long> left = new HashSet<>();
        entries.forEach((name, entry) -> {
            Set<Long> theirs = entry.held().map(HeldPairs::pairs).orElse(Set.of());
            List<Long> shared = theirs.stream().filter(mine::contains).toList();
            if (!shared.isEmpty()) {
                repeated.merge(name, shared.size(), Integer::sum);
            }
            if (!shared.isEmpty() && shared.size() < Math.min(mine.size(), theirs.size())) {
                left.addAll(shared);
                yielded.add(name);
            }
        });
        yieldedTo.addAll(yielded);
        List<Comparison.Matchup> counted = left.isEmpty()
                ? own
                : own.stream()
                        .filter(matchup -> !left.contains(HeldPairs.hash(matchup.pair())))
                        .toList();
        return sums(counted, Optional.of(HeldPairs.of(counted, yielded)));
    }

    private PairDay sums(List<Comparison.Matchup> matchups, Optional<HeldPairs> held) {
        PairDay day = new PairDay(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), held);
        Groups.of(matchups, matchup -> matchup.pair().band()).forEach((band, own) -> {
            Band conversion = requireNonNull(comparisons.get(band)).band();
            day.budgets().put(band, requireNonNull(budgets.get(band)).of(own.size()));
            day.bands().put(band, PairSums.of(own, conversion, noiseK));
            day.details().put(band, PairDetails.of(own, conversion, noiseK));
        });
        return day;
    }
}
