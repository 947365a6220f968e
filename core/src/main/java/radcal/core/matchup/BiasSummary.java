package radcal.core.matchup;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radcal.core.Groups;
import radcal.core.Times;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;

/**
 * One band's bias over the kept matchups of an upload, in kelvin.
 *
 * @param screened how many pairs each reason removed
 * @param budgetK standard uncertainties by source, with their root sum of squares as {@code total}
 */
public record BiasSummary(
        long count,
        double biasK,
        double stdK,
        double biasUncorrectedK,
        SortedMap<String, Long> screened,
        List<BiasSummary.Group> groups,
        Map<String, Double> budgetK,
        @Nullable Trend trend) {
    private static final int BIN_KELVIN = 10;

    /** The bias within one bin of daylight, site, season or scene temperature. */
    public record Group(String group, String bin, long count, double biasK, double stdK, double biasUncorrectedK) {}

    /** Summarises one band, with the budget's systematic terms. The trend starts on some day, so that it crosses no step. */
    public static BiasSummary of(
            List<Comparison.Matchup> matchups, Map<String, Double> fixedTerms, LocalDate trendFrom) {
        List<Comparison.Matchup> kept =
                matchups.stream().filter(Comparison.Matchup::kept).toList();
        List<Group> groups = new ArrayList<>();
        group("daylight", kept, Comparison.Matchup::daylight, groups);
        group("site", kept, matchup -> matchup.pair().site(), groups);
        group("season", kept, matchup -> matchup.pair().season(), groups);
        group("scene_temperature", kept, matchup -> BIN_KELVIN * (long) (matchup.kelvin() / BIN_KELVIN), groups);
        Moments bias = Moments.of(kept, Comparison.Matchup::bias);
        Map<String, Double> budget = Budget.of(fixedTerms, Map.of(Budget.STATISTICAL, bias.error()));
        SortedMap<Long, Double> daily = new TreeMap<>();
        Times.byDate(kept, matchup -> matchup.pair().time())
                .tailMap(trendFrom)
                .forEach((date, own) -> daily.put(
                        date.toEpochDay(),
                        Moments.of(own, Comparison.Matchup::bias).mean()));
        return new BiasSummary(
                bias.count(),
                bias.mean(),
                bias.deviation(),
                Moments.of(kept, Comparison.Matchup::uncorrected).mean(),
                matchups.stream()
                        .filter(matchup -> !matchup.kept())
                        .collect(Collectors.groupingBy(
                                Comparison.Matchup::screened, TreeMap::new, Collectors.counting())),
                groups,
                budget,
                Trend.of(daily).orElse(null));
    }

    private static <K extends Comparable<K>> void group(
            String name, List<Comparison.Matchup> kept, Function<Comparison.Matchup, K> bin, List<Group> into) {
        SortedMap<K, List<Comparison.Matchup>> bins = Groups.of(kept, bin);
        bins.keySet().removeIf(""::equals);
        bins.forEach((label, members) -> {
            Moments bias = Moments.of(members, Comparison.Matchup::bias);
            into.add(new Group(
                    name,
                    label.toString(),
                    bias.count(),
                    bias.mean(),
                    bias.deviation(),
                    Moments.of(members, Comparison.Matchup::uncorrected).mean()));
        });
    }
}
