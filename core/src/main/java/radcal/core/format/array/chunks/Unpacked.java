package radcal.core.format.array.chunks;

import io.jhdf.dataset.chunked.Chunk;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import radcal.core.ViewCache;
import radcal.core.format.Scratch;

/**
 * A variable's compressed chunks as if they lay unpacked, one after another. The thread that needs a chunk inflates it, and the
 * newest are kept in memory. A reader may also cut across more chunks than memory holds, as one of a single detector does where each
 * chunk is a view of all. Unless it holds what it needs in a {@link ChunkCache}, all chunks are then unpacked once into a {@link Spill},
 * so that any chunking reads in flat memory and in time proportional to size.
 */
final class Unpacked implements Layout.Bytes {
    private static final long LEAST_KEPT_BYTES = 32 << 20;

    /** Large chunks often cut each record in four, and two cores may be in two rows of them. */
    private static final int LEAST_KEPT_CHUNKS = 8;

    /** A smaller variable is inflated before the native library would be loaded. */
    private static final long WORTH_LIBRARY = 2 << 20;

    /** One chunk in so many may leave memory before half of it has been read, as under a reader of a few views. */
    private static final int UNREAD = 4;

    /** One in so many may be wanted again after that. */
    private static final int REPEATED = 64;

    private final ChunkFilters filters;
    private final List<Chunk> chunks;
    private final Scratch scratch;
    private final long chunkBytes;
    private final Map<Integer, Held> held = new LinkedHashMap<>();
    private final Object spilling = new Object();
    private final long keptBytes;
    private final BitSet left = new BitSet();
    private int unread;
    private int repeated;
    private volatile @Nullable Spill spilt;
    private volatile @Nullable ChunkCache cache;

    /** A chunk in memory, which the collector may take back. */
    private static final class Held {
        final ReentrantLock inflating = new ReentrantLock();
        final AtomicLong read = new AtomicLong();
        volatile SoftReference<byte[]> bytes = new SoftReference<>(null);
    }

    Unpacked(ChunkFilters filters, List<Chunk> chunks, Scratch scratch) {
        this.filters = filters;
        this.chunks = chunks;
        this.scratch = scratch;
        chunkBytes = filters.chunkBytes();
        keptBytes = Math.max(
                LEAST_KEPT_BYTES,
                Math.min(LEAST_KEPT_CHUNKS * chunkBytes, Runtime.getRuntime().maxMemory() / 4));
    }

    @Override
    public void copy(long position, int length, ByteBuffer out) throws IOException {
        int number = (int) (position / chunkBytes);
        ChunkCache views = cache;
        if (views != null && spilt == null && views.copy(number, (int) (position % chunkBytes), length, out)) {
            return;
        }
        Held chunk = spilt == null ? hold(number) : null;
        if (chunk == null) {
            spill().copy(position, length, out);
            return;
        }
        // While another thread inflates this chunk, the one after it is worth having.
        Held next =
                chunk.inflating.isLocked() && number + 1 < chunks.size() && inOrder(number) ? hold(number + 1) : null;
        if (next != null && !next.inflating.isLocked()) {
            bytes(next, number + 1);
        }
        chunk.read.addAndGet(length);
        out.put(bytes(chunk, number), (int) (position % chunkBytes), length);
    }

    @Override
    public Optional<ViewCache> viewCache(int[] chunk, int viewAxis, int detectorAxis) {
        if (spilt != null || viewAxis < 0 || detectorAxis < 0 || chunk[detectorAxis] == 1) {
            return Optional.empty();
        }
        long ofOneDetector = chunks.stream()
                .filter(one -> one.getChunkOffset()[detectorAxis] == 0)
                .count();
        if (ofOneDetector * chunkBytes <= LEAST_KEPT_BYTES / 2) {
            return Optional.empty();
        }
        return ChunkCache.take(filters, chunks, chunk, viewAxis, detectorAxis).map(taken -> {
            forget();
            cache = taken;
            return taken;
        });
    }

    /** Whether the chunk before has been read. For a reader of a few views, the next would only crowd out those that it needs. */
    private synchronized boolean inOrder(int number) {
        Held before = held.get(number - 1);
        return before != null && before.read.get() >= chunkBytes / 2;
    }

    /** A chunk's place in memory; null once the scratch file would serve better. */
    private synchronized @Nullable Held hold(int number) {
        if (chunkBytes > Math.min(Libdeflate.LARGEST, keptBytes / 4)
                || unread > chunks.size() / UNREAD
                || repeated > chunks.size() / REPEATED) {
            return null;
        }
        if (left.get(number)) {
            left.clear(number);
            repeated++;
        }
        Held chunk = held.computeIfAbsent(number, unused -> new Held());
        if (held.size() * Math.max(chunkBytes, 1024) > keptBytes) {
            Iterator<Map.Entry<Integer, Held>> each = held.entrySet().iterator();
            Map.Entry<Integer, Held> oldest = each.next();
            if (oldest.getValue().read.get() < chunkBytes / 2) {
                unread++;
                left.set(oldest.getKey());
            }
            each.remove();
        }
        return chunk;
    }

    private byte[] bytes(Held chunk, int number) throws IOException {
        byte[] bytes = chunk.bytes.get();
        if (bytes != null) {
            return bytes;
        }
        chunk.inflating.lock();
        try {
            bytes = chunk.bytes.get();
            if (bytes == null) {
                ByteBuffer whole = ByteBuffer.allocate((int) chunkBytes);
                filters.unpack(
                        chunks.get(number),
                        chunks.size() * chunkBytes >= WORTH_LIBRARY,
                        (part, position) -> whole.put(part));
                bytes = whole.array();
                chunk.bytes = new SoftReference<>(bytes);
            }
            return bytes;
        } finally {
            chunk.inflating.unlock();
        }
    }

    private Spill spill() throws IOException {
        Spill files = spilt;
        if (files != null) {
            return files;
        }
        synchronized (spilling) {
            if (spilt == null) {
                forget();
                spilt = new Spill(filters, chunks, scratch);
            }
            return spilt;
        }
    }

    private synchronized void forget() {
        held.clear();
    }

    @Override
    public void close() {
        forget();
        Optional.ofNullable(spilt).ifPresent(Spill::close);
    }
}
