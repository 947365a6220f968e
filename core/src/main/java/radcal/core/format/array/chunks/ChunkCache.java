package radcal.core.format.array.chunks;

import io.jhdf.dataset.chunked.Chunk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Parallel;
import radcal.core.ViewCache;

/** The unpacked chunks of some views or detectors, outside the heap. The process has one such memory, which serves one variable at a time. */
final class ChunkCache implements ViewCache {
    private static final BufferPool MEMORY = new BufferPool(OffHeap.HERE.forCache());

    /** Each buffer costs heap and a call to the system as well. */
    private static final int MOST_CHUNKS = 4096;

    private static final AtomicBoolean IN_USE = new AtomicBoolean();

    private final ChunkFilters filters;
    private final List<Slot> slots;
    private final int viewsInChunk;
    private final int detectorsInChunk;
    private final int room;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** A chunk, and its bytes if they are here. They are read under its lock, so that they cannot pass to another chunk meanwhile. */
    private final class Slot {
        final Chunk chunk;
        final int firstView;
        final int firstDetector;

        @Nullable
        ByteBuffer bytes;

        Slot(Chunk chunk, int viewAxis, int detectorAxis) {
            this.chunk = chunk;
            firstView = (int) chunk.getChunkOffset()[viewAxis];
            firstDetector = (int) chunk.getChunkOffset()[detectorAxis];
        }

        synchronized @Nullable ByteBuffer unpacked() throws IOException {
            if (bytes == null && !closed.get()) {
                ByteBuffer whole = MEMORY.take((int) filters.chunkBytes());
                try {
                    if (whole != null) {
                        filters.unpack(chunk, whole);
                        bytes = whole.clear();
                    }
                } finally {
                    MEMORY.give(bytes == null ? whole : null);
                }
            }
            return bytes;
        }

        synchronized boolean copy(int from, int length, ByteBuffer out) throws IOException {
            ByteBuffer whole = unpacked();
            if (whole != null) {
                out.put(out.position(), whole, from, length).position(out.position() + length);
            }
            return whole != null;
        }

        synchronized boolean held() {
            return bytes != null;
        }

        synchronized void drop() {
            MEMORY.give(bytes);
            bytes = null;
        }
    }

    private ChunkCache(ChunkFilters filters, List<Chunk> chunks, int[] shape, int viewAxis, int detectorAxis) {
        this.filters = filters;
        viewsInChunk = shape[viewAxis];
        detectorsInChunk = shape[detectorAxis];
        slots = chunks.stream()
                .map(chunk -> new Slot(chunk, viewAxis, detectorAxis))
                .toList();
        room = (int) Math.min(MOST_CHUNKS, MEMORY.most() / filters.chunkBytes());
    }

    /** For chunks of some shape; empty while another variable has the memory. */
    static Optional<ChunkCache> take(
            ChunkFilters filters, List<Chunk> chunks, int[] shape, int viewAxis, int detectorAxis) {
        return IN_USE.compareAndSet(false, true)
                ? Optional.of(new ChunkCache(filters, chunks, shape, viewAxis, detectorAxis))
                : Optional.empty();
    }

    /** Appends bytes of a chunk, by its place in the list; false if there is no room for it. */
    boolean copy(int number, int from, int length, ByteBuffer out) throws IOException {
        return slots.get(number).copy(from, length, out);
    }

    private Stream<Slot> slots(int[] views) {
        BitSet wanted = new BitSet();
        Arrays.stream(views).forEach(view -> wanted.set(view / viewsInChunk));
        return slots.stream().filter(slot -> wanted.get(slot.firstView / viewsInChunk));
    }

    @Override
    public boolean fits(int[] views) {
        return slots(views).count() <= room;
    }

    @Override
    public void hold(int[] views, IntPredicate later) {
        hold(slots(views).toList(), later);
    }

    @Override
    public int detectorsAtOnce() {
        long widest = slots.stream()
                .collect(Collectors.groupingBy(slot -> slot.firstDetector, Collectors.counting()))
                .values()
                .stream()
                .max(Long::compare)
                .orElse(1L);
        return (int) (room / widest) * detectorsInChunk;
    }

    @Override
    public void holdDetectors(int from, int end) {
        hold(
                slots.stream()
                        .filter(slot -> slot.firstDetector < end && slot.firstDetector + detectorsInChunk > from)
                        .toList(),
                view -> false);
    }

    private void hold(List<Slot> wanted, IntPredicate later) {
        Set<Slot> now = Set.copyOf(wanted);
        int free = room - wanted.size();
        for (Slot slot : slots) {
            if (slot.held() && !now.contains(slot)) {
                if (free > 0
                        && IntStream.range(slot.firstView, slot.firstView + viewsInChunk)
                                .anyMatch(later)) {
                    free--;
                } else {
                    slot.drop();
                }
            }
        }
        Parallel.forEach(wanted.size(), i -> {
            try {
                wanted.get(i).unpacked();
            } catch (IOException | InputException damaged) {
                // Whoever reads the chunk will meet this again, and can name the file and the variable.
            }
        });
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            slots.forEach(Slot::drop);
            IN_USE.set(false);
        }
    }
}
