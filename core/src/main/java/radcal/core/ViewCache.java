package radcal.core;

import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Memory for a part of compressed counts in which one detector cannot be unpacked without others. Views and detectors are given by
 * index. Any record may still be read from any thread, and one that does not fit goes through a scratch file.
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

    /** How many neighbouring detectors it can hold all views of, from any multiple of that number on; 0 for none. */
    int detectorsAtOnce();

    /** Unpacks all views of some detectors on all cores, in place of what it held. */
    void holdDetectors(int from, int end);

    @Override
    void close();
}
