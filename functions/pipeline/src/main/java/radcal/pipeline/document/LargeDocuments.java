package radcal.pipeline.document;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import radcal.pipeline.store.Store;

/** The large documents that this process has read last, by location. The collector may take them back. */
final class LargeDocuments {
    private static final long MOST_BYTES = 64 << 20;

    /** What an entry is counted as beside its bytes, so that small ones are limited too. */
    private static final int OVERHEAD = 4096;

    private final Map<String, Kept> kept = new LinkedHashMap<>(16, 0.75f, true);
    private long bytes;

    private record Kept(SoftReference<Store.Blob> blob, long bytes) {}

    synchronized Optional<Store.Blob> get(String location) {
        return Optional.ofNullable(kept.get(location)).map(one -> one.blob.get());
    }

    synchronized void put(String location, Store.Blob blob) {
        Kept added = new Kept(new SoftReference<>(blob), (long) blob.bytes().length + OVERHEAD);
        Kept replaced = kept.put(location, added);
        bytes += added.bytes - (replaced == null ? 0 : replaced.bytes);
        for (Iterator<Kept> oldest = kept.values().iterator(); bytes > MOST_BYTES; oldest.remove()) {
            bytes -= oldest.next().bytes;
        }
    }
}
