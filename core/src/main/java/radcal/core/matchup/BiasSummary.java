package radcal.core.matchup;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

    /** The biases of some pairs. */
    private static final class Tally {
        private final Moments.Running bias = new Moments.Running();
        private final Moments.Running uncorrected = new Moments.Running();

        void add(Comparison.Matchup matchup) {
            bias.add(matchup.bias());
            uncorrected.add(matchup.uncorrected());
        }

        Group as(String group, String bin) {
            Moments all = bias.moments();
            return new Group(
                    group,
                    bin,
                    all.count(),
                    all.mean(),
                    all.deviation(),
                    uncorrected.moments().mean());
        }
    }

    /** Summarises one band, with the budget's systematic terms. The trend starts at some time, so that it crosses no step. */
    public static BiasSummary of(List<Comparison.Matchup> matchups, Map<String, Double> fixedTerms, double trendFrom) {
        Tally all = new Tally();
        Map<String, Tally> daylight = new HashMap<>();
        Map<String, Tally> sites = new HashMap<>();
        Map<String, Tally> seasons = new HashMap<>();
        Map<Integer, Tally> scenes = new HashMap<>();
        Map<Long, Tally> days = new HashMap<>();
        SortedMap<String, Long> screened = new TreeMap<>();
        for (Comparison.Matchup matchup : matchups) {
            if (!matchup.kept()) {
                screened.merge(matchup.screened(), 1L, Long::sum);
                continue;
            }
            Pair pair = matchup.pair();
            all.add(matchup);
            add(daylight, matchup.daylight(), matchup);
            add(seasons, pair.season(), matchup);
            add(scenes, BIN_KELVIN * (int) (matchup.kelvin() / BIN_KELVIN), matchup);
            if (!pair.site().isEmpty()) {
                add(sites, pair.site(), matchup);
            }
            if (pair.time() >= trendFrom) {
                add(days, (long) Math.floor(pair.time() / Times.DAY), matchup);
            }
        }
        SortedMap<Long, Double> daily = new TreeMap<>();
        days.forEach((day, own) -> daily.put(day, own.bias.moments().mean()));
        Moments bias = all.bias.moments();
        return new BiasSummary(
                bias.count(),
                bias.mean(),
                bias.deviation(),
                all.uncorrected.moments().mean(),
                screened,
                Stream.of(
                                groups("daylight", daylight),
                                groups("site", sites),
                                groups("season", seasons),
                                groups("scene_temperature", scenes))
                        .flatMap(some -> some)
                        .toList(),
                Budget.of(fixedTerms, Map.of(Budget.STATISTICAL, bias.error())),
                Trend.of(daily).orElse(null));
    }

    private static <K> void add(Map<K, Tally> bins, K bin, Comparison.Matchup matchup) {
        bins.computeIfAbsent(bin, unused -> new Tally()).add(matchup);
    }

    private static Stream<Group> groups(String name, Map<?, Tally> bins) {
        return bins.entrySet().stream()
                .map(bin -> bin.getValue().as(name, bin.getKey().toString()))
                .sorted(Comparator.comparing(Group::bin));
    }
}
