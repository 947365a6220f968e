package radcal.core.format.array.chunks;

import radcal.core.Outside;

/** For tests that use the process's one cache of chunks. */
public final class SpareMemory {
    /** The lock by which they take turns. */
    public static final String LOCK = "chunk cache";

    private SpareMemory() {}

    public static void assume() {
        Outside.need(OffHeap.HERE.forCache() >= 64 << 20, "64 MB of memory beside the tests' heap");
    }
}
