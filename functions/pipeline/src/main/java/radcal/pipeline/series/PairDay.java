package radcal.pipeline.series;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.PairDetails;
import radcal.core.matchup.PairSums;
import radcal.pipeline.document.Format;

/** An imager's pairs of one day by band: one upload's, or all uploads'. */
@Format(3)
public record PairDay(
        SortedMap<String, PairSums> bands,
        SortedMap<String, PairDetails> details,
        SortedMap<String, PairBudget> budgets,
        Optional<HeldPairs> held) {
    /** An imager's days against a reference. */
    public static ByMonth<PairDay> series(String instrument, String reference) {
        return new ByMonth<>(instrument, "bias-" + reference, PairDay.class);
    }

    /** What must be supplied, by band, before this day's pairs can give a correction. */
    public SortedMap<String, String> withheld() {
        SortedMap<String, String> wants = new TreeMap<>();
        budgets.forEach((band, budget) -> wants.put(band, budget.supply()));
        wants.values().removeIf(String::isEmpty);
        return wants;
    }

    /** All pairs of some days; empty if there are none. */
    public static Optional<PairDay> merged(List<PairDay> entries) {
        List<PairDay> days = HeldPairs.counted(entries);
        SortedMap<String, PairSums> bands = new TreeMap<>();
        days.forEach(day -> day.bands.forEach((band, sums) -> bands.merge(band, sums, PairSums::plus)));
        NavigableMap<String, PairDetails> details = new TreeMap<>();
        days.forEach(day -> day.details.forEach((band, own) -> details.merge(band, own, PairDetails::plus)));
        // Uploads of an earlier release have none, and details of a part of the pairs would mislead.
        days.forEach(day -> day.bands.keySet().stream()
                .filter(band -> !day.details.containsKey(band))
                .forEach(details::remove));
        SortedMap<String, PairBudget> budgets = new TreeMap<>();
        days.forEach(day -> day.budgets.forEach((band, own) -> budgets.merge(band, own, PairBudget::plus)));
        return bands.isEmpty() ? Optional.empty() : Optional.of(new PairDay(bands, details, budgets, Optional.empty()));
    }
}
