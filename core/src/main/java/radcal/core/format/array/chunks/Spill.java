package radcal.core.format.array.chunks;

import static java.util.Objects.requireNonNull;

import io.jhdf.dataset.chunked.Chunk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import radcal.core.Parallel;
import radcal.core.format.Region;
import radcal.core.format.Scratch;

/** A variable's chunks, unpacked into scratch files on all cores. Each core has a file of its own, since writers of one file take turns. */
final class Spill implements Layout.Bytes {
    private final long chunkBytes;
    private final List<Part> parts = new CopyOnWriteArrayList<>();
    private final Part[] partOf;
    private final long[] starts;

    private static final class Part {
        final Path path;
        long length;

        @Nullable
        Region region;

        Part(Path path) {
            this.path = path;
        }
    }

    Spill(ChunkFilters filters, List<Chunk> chunks, Scratch scratch) throws IOException {
        chunkBytes = filters.chunkBytes();
        partOf = new Part[chunks.size()];
        starts = new long[chunks.size()];
        AtomicInteger next = new AtomicInteger();
        Parallel.forEach(Math.min(chunks.size(), Runtime.getRuntime().availableProcessors()), unused -> {
            Part part = new Part(scratch.newFile());
            parts.add(part);
            try (FileChannel out =
                    FileChannel.open(part.path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                for (int c = next.getAndIncrement(); c < chunks.size(); c = next.getAndIncrement()) {
                    long start = part.length;
                    partOf[c] = part;
                    starts[c] = start;
                    part.length += chunkBytes;
                    filters.unpack(
                            chunks.get(c), true, (bytes, position) -> Region.write(out, bytes, start + position));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        for (Part part : parts) {
            part.region = new Region(part.path);
        }
    }

    @Override
    public void copy(long position, int length, ByteBuffer out) throws IOException {
        int chunk = (int) (position / chunkBytes);
        requireNonNull(partOf[chunk].region).copy(starts[chunk] + position % chunkBytes, length, out);
    }

    @Override
    public void close() {
        parts.forEach(part -> requireNonNull(part.region).close());
    }
}
