package radcal.core.format.array.chunks;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/**
 * How the memory outside the heap is shared out. All numbers are bytes.
 *
 * @param allowed what Java allows there: as much as in the heap, unless an option says otherwise
 * @param machine all memory of the machine or container
 */
record OffHeap(long allowed, long heap, long machine) {
    static final OffHeap HERE = here();

    private static final long MOST_CACHED = 256 << 20;

    /** For the classes, compiled code and threads. */
    private static final long JAVA_ITSELF = 256 << 20;

    private static OffHeap here() {
        long heap = Runtime.getRuntime().maxMemory();
        try {
            long set = Long.parseLong(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("MaxDirectMemorySize")
                    .getValue());
            return new OffHeap(
                    set > 0 ? set : heap,
                    heap,
                    ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                            .getTotalMemorySize());
        } catch (LinkageError | RuntimeException otherJava) {
            return new OffHeap(heap, heap, 0);
        }
    }

    /** For the chunks that all threads are inflating. */
    long forInflating() {
        return allowed / 4;
    }

    /** For unpacked chunks. A scratch file can stand in for those, so they get nothing that a full heap would need. */
    long forCache() {
        return Math.max(0, Math.min(Math.min(MOST_CACHED, allowed / 2), machine - heap - JAVA_ITSELF));
    }
}
