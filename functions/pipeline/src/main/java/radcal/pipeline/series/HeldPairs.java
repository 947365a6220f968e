package radcal.pipeline.series;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;

/**
 * Which pairs of a day a table's entry holds, so that a pair that two tables have counts once. An entry that lies wholly within another
 * is passed over when they are merged. Of two that overlap in part, the later leaves the shared pairs out.
 *
 * @param hashes of the pairs, rising and eight bytes each
 * @param yieldedTo the names of the uploads for which it has ever left some out
 */
public record HeldPairs(byte[] hashes, List<String> yieldedTo) {
    private static final long MIXER = 0x9e3779b97f4a7c15L;

    /** What tells a pair from all others, however its table spells the numbers. */
    public static long hash(Pair pair) {
        long hash = Math.round(1000 * pair.time());
        hash = mixed(mixed(hash, pair.latitude()), pair.longitude());
        hash = mixed(mixed(hash, pair.monitoredRadiance()), pair.referenceRadiance());
        return MIXER * hash + (31 * (31 + pair.band().hashCode()) + pair.site().hashCode());
    }

    private static long mixed(long hash, double part) {
        return MIXER * hash + Float.floatToIntBits((float) part);
    }

    public static HeldPairs of(List<Comparison.Matchup> matchups, Collection<String> yieldedTo) {
        long[] sorted = new long[matchups.size()];
        Arrays.setAll(sorted, i -> hash(matchups.get(i).pair()));
        Arrays.sort(sorted);
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * sorted.length);
        bytes.asLongBuffer().put(sorted);
        return new HeldPairs(bytes.array(), List.copyOf(yieldedTo));
    }

    public Set<Long> pairs() {
        LongBuffer all = ByteBuffer.wrap(hashes).asLongBuffer();
        return IntStream.range(0, all.limit()).mapToObj(all::get).collect(Collectors.toSet());
    }

    /** Some entries without those whose pairs another has all of. Of equal ones the first stays. */
    static List<PairDay> counted(List<PairDay> entries) {
        if (entries.stream().filter(entry -> entry.held().isPresent()).count() < 2) {
            return entries;
        }
        List<Set<Long>> sets = entries.stream()
                .map(entry -> entry.held().map(HeldPairs::pairs).orElse(Set.of()))
                .toList();
        return IntStream.range(0, sets.size())
                .filter(e -> sets.get(e).isEmpty()
                        || IntStream.range(0, sets.size())
                                .noneMatch(other ->
                                        (sets.get(other).size() > sets.get(e).size() || other < e)
                                                && sets.get(other).containsAll(sets.get(e))))
                .mapToObj(entries::get)
                .toList();
    }
}
