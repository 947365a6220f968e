package radcal.core.format.array.chunks;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.Region;
import radcal.core.format.Scratch;

/**
 * Finds the chunks of an HDF5 variable. jHDF's own slices inflate a chunk at every touch, read unwritten chunks as zero and
 * ignore per-chunk filter masks.
 */
public final class Chunks {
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
    private final Region file;
    private final long base;
    private final int size;
    private final int[] shape;
    private final int[] chunk;
    private final long chunkBytes;
    private final List<PipelineFilterWithData> filters;
    private final List<Chunk> written;

    public Chunks(ChunkedDatasetBase dataset, Region file, long base, int size) {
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

    public Layout layout(Scratch scratch) throws IOException {
        int count = 1;
        for (int a = 0; a < shape.length; a++) {
            count *= (shape[a] + chunk[a] - 1) / chunk[a];
        }
        long[] addresses = new long[count];
        Arrays.fill(addresses, -1);
        BitSet shuffled = new BitSet();
        ChunkFilters unpacking = new ChunkFilters(file, base, size, chunkBytes, filters);
        // In the file's order, which is that of its arrival too.
        List<Chunk> inside = written.stream()
                .filter(one -> number(one) >= 0)
                .sorted(Comparator.comparingLong(Chunk::getAddress))
                .toList();
        for (int c = 0; c < inside.size(); c++) {
            Chunk one = inside.get(c);
            file.require(base + one.getAddress(), filters.isEmpty() ? chunkBytes : one.getSize());
            addresses[number(one)] = filters.isEmpty() ? base + one.getAddress() : c * chunkBytes;
            shuffled.set(number(one), unpacking.staysShuffled(one));
        }
        return new Layout(
                filters.isEmpty() ? file::copy : new Unpacked(unpacking, inside, scratch),
                shape,
                chunk,
                size,
                addresses,
                shuffled);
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
}
