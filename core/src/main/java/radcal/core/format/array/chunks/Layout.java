package radcal.core.format.array.chunks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Optional;
import radcal.core.ViewCache;

/**
 * Where a variable's elements lie: in equal chunks, each at an address of a file. A contiguous variable is one chunk, and
 * a record variable one chunk for each record.
 *
 * @param addresses by chunk in row-major order; negative for one that was never written
 * @param shuffled the chunks that hold all first bytes, then all second bytes, and so on
 */
public record Layout(Layout.Bytes file, int[] shape, int[] chunk, int elementBytes, long[] addresses, BitSet shuffled) {
    /** The most that is copied at a time. */
    public static final int BUFFER_BYTES = 1 << 17;

    private static final ThreadLocal<byte[][]> BUFFERS = ThreadLocal.withInitial(() -> new byte[2][BUFFER_BYTES]);

    /** Where the chunks are read from. */
    public interface Bytes {
        /** Appends bytes of one chunk to a buffer. */
        public void copy(long position, int length, ByteBuffer out) throws IOException;

        /** Memory for some views or detectors, where chunks of this shape have use for it. */
        default Optional<ViewCache> viewCache(int[] chunk, int viewAxis, int detectorAxis) {
            return Optional.empty();
        }

        /** Gives up what it holds beside the variable's own file. */
        default void close() {}
    }

    public static Layout contiguous(Bytes file, int[] shape, int elementBytes, long address) {
        return new Layout(file, shape, shape, elementBytes, new long[] {address}, new BitSet());
    }

    public static double elements(int[] shape) {
        double product = 1;
        for (int length : shape) {
            product *= length;
        }
        return product;
    }

    /** How many elements from an index on lie in its chunk along an axis. */
    public int run(int[] index, int axis) {
        return chunk[axis] - index[axis] % chunk[axis];
    }

    /** Puts a run of elements at the start of a buffer; false if they were never written. */
    public boolean copy(int[] index, int axis, int count, ByteBuffer out) throws IOException {
        int which = 0;
        long offset = 0;
        long stride = 1;
        for (int a = 0; a < shape.length; a++) {
            which = which * ((shape[a] - 1) / chunk[a] + 1) + index[a] / chunk[a];
            offset = offset * chunk[a] + index[a] % chunk[a];
            stride = a > axis ? stride * chunk[a] : 1;
        }
        if (addresses[which] < 0) {
            return false;
        }
        out.clear();
        if (!shuffled.get(which)) {
            gather(addresses[which] + offset * elementBytes, stride, elementBytes, count, out);
            return true;
        }
        byte[][] buffers = BUFFERS.get();
        for (int b = 0; b < elementBytes; b++) {
            gather(addresses[which] + b * (long) elements(chunk) + offset, stride, 1, count, out);
        }
        out.get(0, buffers[0], 0, count * elementBytes);
        Shuffle.undo(buffers[0], count, elementBytes, buffers[1]);
        out.put(0, buffers[1], 0, count * elementBytes);
        return true;
    }

    private void gather(long position, long stride, int size, int count, ByteBuffer out) throws IOException {
        if (stride == 1) {
            file.copy(position, count * size, out);
        } else {
            for (int i = 0; i < count; i++) {
                file.copy(position + i * stride * size, size, out);
            }
        }
    }
}
