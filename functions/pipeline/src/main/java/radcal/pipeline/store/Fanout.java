package radcal.pipeline.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import radcal.core.Parallel;

/** Many small reads or writes at once, since each mostly waits for a bucket's answer or for the disk. */
public final class Fanout {
    private static final int THREADS = 16;
    private static final int FEW = 3;

    private Fanout() {}

    public static <T> void forEach(List<T> items, Consumer<T> work) {
        Parallel.forEach(
                items.size(), items.size() < FEW ? 1 : THREADS, () -> items, (all, i) -> work.accept(all.get(i)));
    }

    /** The results are in the order of the items. */
    public static <T, R> List<R> map(List<T> items, Function<T, R> read) {
        List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
        Parallel.forEach(
                items.size(),
                items.size() < FEW ? 1 : THREADS,
                () -> results,
                (into, i) -> into.set(i, read.apply(items.get(i))));
        return List.copyOf(results);
    }
}
