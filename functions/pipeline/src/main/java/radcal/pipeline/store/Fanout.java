package radcal.pipeline.store;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import radcal.core.Parallel;

/** Many small reads at once, since each mostly waits for a bucket's answer. */
public final class Fanout {
    private static final int THREADS = 16;

    private Fanout() {}

    /** The results are in the order of the items. */
    public static <T, R> List<R> map(List<T> items, Function<T, R> read) {
        Map<Integer, R> results = new ConcurrentSkipListMap<>();
        Parallel.forEach(items.size(), THREADS, () -> results, (into, i) -> into.put(i, read.apply(items.get(i))));
        return List.copyOf(results.values());
    }
}
