package radcal.core.internal;

import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Memory for whole views of compressed counts in which one detector cannot be unpacked without the others. Views are given by
 * index. Any view may still be read from any thread, and one that does not fit goes through a scratch file.
 */
public interface ViewCache extends AutoCloseable {
    /** Counts that may have use for one. */
    interface Source {
        /** Empty if the counts read as well without, or if the memory is in use. */
        Optional<ViewCache> viewCache();
    }

    /** The cache of any counts that are a {@link Source}. */
    static Optional<ViewCache> of(Object counts) {
        return counts instanceof Source source ? source.viewCache() : Optional.empty();
    }

    /** Whether it can hold these views at once. */
    boolean fits(int[] views);

    /** Unpacks some views on all cores. Of those that it held before, it keeps the ones wanted {@code later}, while there is room. */
    void hold(int[] views, IntPredicate later);

    @Override
    void close();
}
