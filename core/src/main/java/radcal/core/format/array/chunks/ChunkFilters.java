package radcal.core.format.array.chunks;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.message.FilterPipelineMessage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.Region;

/** Undoes the filters of an HDF5 variable's chunks, which have some size once they are unpacked. It serves all threads. */
record ChunkFilters(Region file, long base, int size, long chunkBytes, List<PipelineFilterWithData> filters) {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int BUFFER_BYTES = 1 << 18;

    private List<PipelineFilterWithData> applied(Chunk one) {
        BitSet skipped = one.getFilterMask();
        return IntStream.range(0, filters.size())
                .filter(f -> skipped == null || !skipped.get(f))
                .mapToObj(filters::get)
                .toList();
    }

    private List<Integer> ids(Chunk one) {
        return applied(one).stream().map(PipelineFilterWithData::getId).toList();
    }

    /** Whether inflating is all that a chunk needs, if its bytes may stay shuffled. */
    private boolean plain(Chunk one) {
        return ids(one).equals(List.of(DEFLATE)) || staysShuffled(one);
    }

    boolean staysShuffled(Chunk one) {
        return ids(one).equals(List.of(SHUFFLE, DEFLATE));
    }

    /** Takes an unpacked chunk part by part. */
    interface Parts {
        void take(ByteBuffer part, long position) throws IOException;
    }

    /** Unpacks a chunk of any size, with libdeflate if that is {@code worth} loading. */
    void unpack(Chunk one, boolean worth, Parts parts) throws IOException {
        if (!worth
                || !plain(one)
                || !Libdeflate.inflate(file, base + one.getAddress(), one.getSize(), chunkBytes, parts)) {
            stream(one, parts);
        }
    }

    /** Unpacks a chunk into a direct buffer of its size. */
    void unpack(Chunk one, ByteBuffer whole) throws IOException {
        if (!plain(one) || !Libdeflate.inflate(file, base + one.getAddress(), one.getSize(), whole)) {
            whole.clear();
            stream(one, (part, position) -> whole.put(part));
        }
    }

    private void stream(Chunk one, Parts parts) throws IOException {
        byte[] buffer = new byte[(int) Math.min(BUFFER_BYTES, chunkBytes)];
        Inflater inflater = new Inflater();
        try (InputStream in = plain(one)
                ? new InflaterInputStream(
                        file.stream(base + one.getAddress(), one.getSize()),
                        inflater,
                        Math.max(1, Math.min(one.getSize(), 1 << 16)))
                : decoded(one, applied(one))) {
            for (long done = 0; done < chunkBytes; ) {
                int count = in.readNBytes(buffer, 0, (int) Math.min(buffer.length, chunkBytes - done));
                if (count == 0) {
                    throw new EOFException();
                }
                parts.take(ByteBuffer.wrap(buffer, 0, count), done);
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
