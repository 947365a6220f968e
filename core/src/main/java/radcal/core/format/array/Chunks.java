package radcal.core.format.array;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.message.FilterPipelineMessage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.format.Region;
import radcal.core.format.Scratch;

/**
 * The chunks of an HDF5 variable. Compressed ones are unpacked once into a scratch file, so that any chunking reads in
 * flat memory and in time proportional to size. jHDF's own slices inflate a chunk at every touch, read unwritten chunks
 * as zero and ignore per-chunk filter masks.
 */
final class Chunks {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final Map<String, String> UNSUPPORTED = Map.of(
            "4",
            "szip",
            "5",
            "n-bit",
            "6",
            "scale-offset",
            "307",
            "bzip2",
            "32001",
            "blosc",
            "32013",
            "zfp",
            "32015",
            "zstd",
            "32026",
            "blosc2");
    private static final int BUFFER_BYTES = 1 << 18;
    private final Region file;
    private final long base;
    private final int size;
    private final int[] shape;
    private final int[] chunk;
    private final long chunkBytes;
    private final List<PipelineFilterWithData> filters;
    private final List<Chunk> written;

    Chunks(ChunkedDatasetBase dataset, Region file, long base, int size) {
        this.file = file;
        this.base = base;
        this.size = size;
        shape = dataset.getDimensions();
        chunk = Arrays.copyOf(dataset.getChunkDimensions(), shape.length);
        double count = 1;
        for (int a = 0; a < shape.length; a++) {
            count *= Math.ceil((double) shape[a] / chunk[a]);
        }
        Limit.CHUNKS.check(count);
        Limit.checkExpansion(file.size(), count * Layout.elements(chunk) * size);
        chunkBytes = (long) (Layout.elements(chunk) * size);
        filters = filters(dataset);
        written = lookup(dataset);
    }

    private static List<PipelineFilterWithData> filters(ChunkedDatasetBase dataset) {
        try {
            return dataset.getFilters();
        } catch (HdfException e) {
            Throwable root = e;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            Matcher id = Pattern.compile("id='?(\\d+)").matcher(String.valueOf(root.getMessage()));
            if (!id.find()) {
                throw e;
            }
            throw InputException.of(
                            "it is stored with the HDF5 filter {} (id {}), which is not supported. Save it with gzip or without compression, for example by h5repack -f GZIP=4.",
                            UNSUPPORTED.getOrDefault(id.group(1), Text.quote(String.valueOf(root.getMessage()))),
                            id.group(1))
                    .because(e);
        }
    }

    /** jHDF has no public way to the chunks' addresses and masks. */
    private static List<Chunk> lookup(ChunkedDatasetBase dataset) {
        try {
            Method method = ChunkedDatasetBase.class.getDeclaredMethod("getChunkLookup");
            method.setAccessible(true);
            return ((Map<?, ?>) method.invoke(dataset))
                    .values().stream()
                            .map(Chunk.class::cast)
                            .filter(one -> one.getAddress() >= 0)
                            .toList();
        } catch (InvocationTargetException e) {
            throw new IllegalStateException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of jHDF hides its chunks", e);
        }
    }

    Layout layout(Scratch scratch) throws IOException {
        int count = 1;
        for (int a = 0; a < shape.length; a++) {
            count *= (shape[a] + chunk[a] - 1) / chunk[a];
        }
        long[] addresses = new long[count];
        Arrays.fill(addresses, -1);
        BitSet shuffled = new BitSet();
        // In the file's order, which is that of its arrival too.
        List<Chunk> inside = written.stream()
                .filter(one -> number(one) >= 0)
                .sorted(Comparator.comparingLong(Chunk::getAddress))
                .toList();
        for (int c = 0; c < inside.size(); c++) {
            Chunk one = inside.get(c);
            file.require(base + one.getAddress(), filters.isEmpty() ? chunkBytes : one.getSize());
            addresses[number(one)] = filters.isEmpty() ? base + one.getAddress() : c * chunkBytes;
            shuffled.set(
                    number(one),
                    streams(applied(one)) && applied(one).stream().anyMatch(filter -> filter.getId() == SHUFFLE));
        }
        if (filters.isEmpty()) {
            return new Layout(file, shape, chunk, size, addresses, shuffled);
        }
        Path path = scratch.newFile();
        try (FileChannel out = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            Parallel.forEach(
                    inside.size(),
                    () -> new byte[BUFFER_BYTES],
                    (buffer, c) -> unpack(inside.get(c), buffer, out, c * chunkBytes));
        }
        return new Layout(new Region(path), shape, chunk, size, addresses, shuffled);
    }

    private int number(Chunk one) {
        int number = 0;
        for (int a = 0; a < shape.length; a++) {
            long offset = one.getChunkOffset()[a];
            if (offset < 0 || offset >= shape[a]) {
                return -1;
            }
            number = number * ((shape[a] + chunk[a] - 1) / chunk[a]) + (int) (offset / chunk[a]);
        }
        return number;
    }

    private List<PipelineFilterWithData> applied(Chunk one) {
        BitSet skipped = one.getFilterMask();
        return IntStream.range(0, filters.size())
                .filter(f -> skipped == null || !skipped.get(f))
                .mapToObj(filters::get)
                .toList();
    }

    /** Whether a chunk can be inflated as a stream, leaving its bytes shuffled. */
    private static boolean streams(List<PipelineFilterWithData> applied) {
        List<Integer> ids = applied.stream().map(PipelineFilterWithData::getId).toList();
        return ids.equals(List.of(DEFLATE)) || ids.equals(List.of(SHUFFLE, DEFLATE));
    }

    private void unpack(Chunk one, byte[] buffer, FileChannel out, long position) {
        List<PipelineFilterWithData> applied = applied(one);
        Inflater inflater = new Inflater();
        try (InputStream in = streams(applied)
                ? new InflaterInputStream(
                        file.stream(base + one.getAddress(), one.getSize()),
                        inflater,
                        Math.max(1, Math.min(one.getSize(), 1 << 16)))
                : decoded(one, applied)) {
            for (long done = 0; done < chunkBytes; ) {
                int count = in.readNBytes(buffer, 0, (int) Math.min(buffer.length, chunkBytes - done));
                if (count == 0) {
                    throw new EOFException();
                }
                Region.write(out, ByteBuffer.wrap(buffer, 0, count), position + done);
                done += count;
            }
            // Reading to the end is what makes zlib compare its checksum.
            if (in.read() >= 0) {
                throw new ZipException("a chunk is longer than declared");
            }
        } catch (EOFException | ZipException e) {
            throw InputException.of(
                            "the compressed chunk at {} is damaged. Upload the file again.",
                            Arrays.toString(one.getChunkOffset()))
                    .because(e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            inflater.end();
        }
    }

    private InputStream decoded(Chunk one, List<PipelineFilterWithData> applied) throws IOException {
        Limit.CHUNK_BYTES.check((double) Math.max(chunkBytes, one.getSize()));
        byte[] bytes = file.bytes(base + one.getAddress(), one.getSize());
        for (int f = applied.size() - 1; f >= 0; f--) {
            if (applied.get(f).getId() == DEFLATE) {
                try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
                    bytes = in.readNBytes((int) chunkBytes + 8);
                }
            } else if (applied.get(f).getId() == SHUFFLE) {
                bytes = unshuffled(bytes);
            } else {
                bytes = applied.get(f).getId() == FLETCHER ? verified(bytes) : decode(applied.get(f), bytes);
            }
        }
        return new ByteArrayInputStream(bytes);
    }

    private static byte[] decode(PipelineFilterWithData filter, byte[] bytes) {
        return FilterManager.getPipeline(List.of(new FilterPipelineMessage.FilterInfo(
                        filter.getId(), filter.getName(), false, filter.getFilterData())))
                .decode(bytes);
    }

    private byte[] unshuffled(byte[] planes) {
        byte[] joined = planes.clone();
        Shuffle.undo(planes, planes.length / size, size, joined);
        return joined;
    }

    private static byte[] verified(byte[] bytes) throws ZipException {
        int length = bytes.length - 4;
        long low = 0;
        long high = 0;
        for (int i = 0; i < length; i += 2) {
            low = (low + ((bytes[i] & 0xff) << 8) + (i + 1 < length ? bytes[i + 1] & 0xff : 0)) % 0xffff;
            high = (high + low) % 0xffff;
        }
        ByteBuffer sum = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (sum.getChar(length) % 0xffff != low || sum.getChar(length + 2) % 0xffff != high) {
            throw new ZipException("Fletcher checksum");
        }
        return Arrays.copyOf(bytes, length);
    }
}
