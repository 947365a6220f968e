package radcal.core.matchup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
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

    /** Summarises one band, with the budget's systematic terms. The trend starts at some time, so that it crosses no step. */
    public static BiasSummary of(List<Comparison.Matchup> matchups, Map<String, Double> fixedTerms, double trendFrom) {
        List<Comparison.Matchup> kept =
                matchups.stream().filter(Comparison.Matchup::kept).toList();
        List<Group> groups = new ArrayList<>();
        group("daylight", kept, matchup -> matchup.pair().daylight(), groups);
        group("site", kept, matchup -> matchup.pair().site(), groups);
        group("season", kept, matchup -> matchup.pair().season(), groups);
        group(
                "scene_temperature",
                kept,
                matchup -> Long.toString(BIN_KELVIN * (long) (matchup.kelvin() / BIN_KELVIN)),
                groups);
        Moments bias = Moments.of(kept, Comparison.Matchup::bias);
        Map<String, Double> budget = Budget.of(fixedTerms, Map.of(Budget.STATISTICAL, bias.error()));
        SortedMap<Long, Double> daily = kept.stream()
                .filter(matchup -> matchup.pair().time() >= trendFrom)
                .collect(Collectors.groupingBy(
                        matchup -> (long) Math.floor(matchup.pair().time() / 86_400),
                        TreeMap::new,
                        Collectors.averagingDouble(Comparison.Matchup::bias)));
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

    private static void group(
            String name, List<Comparison.Matchup> kept, Function<Comparison.Matchup, String> bin, List<Group> into) {
        kept.stream()
                .filter(matchup -> !bin.apply(matchup).isEmpty())
                .collect(Collectors.groupingBy(bin, TreeMap::new, Collectors.toList()))
                .forEach((label, members) -> {
                    Moments bias = Moments.of(members, Comparison.Matchup::bias);
                    into.add(new Group(
                            name,
                            label,
                            bias.count(),
                            bias.mean(),
                            bias.deviation(),
                            Moments.of(members, Comparison.Matchup::uncorrected).mean()));
                });
    }
}
