package radcal.core.format.array.chunks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** HDF5's shuffle filter, which stores the first bytes of all elements, then all second bytes, and so on. */
final class Shuffle {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Shuffle() {}

    /** Joins so many elements of some size. The usual sizes have loops with constant steps, which need no bounds checks. */
    static void undo(byte[] planes, int count, int size, byte[] joined) {
        switch (size) {
            case 2 -> pairs(planes, count, joined);
            case 4 -> fours(planes, count, joined);
            default -> {
                for (int b = 0; b < size; b++) {
                    for (int i = 0; i < count; i++) {
                        joined[i * size + b] = planes[b * count + i];
                    }
                }
            }
        }
    }

    /** Eight elements at a time, by swapping bytes, then pairs and then halves between two longs. */
    private static void pairs(byte[] planes, int count, byte[] joined) {
        int i = 0;
        for (; i <= count - Long.BYTES; i += Long.BYTES) {
            long a = (long) LONGS.get(planes, i);
            long b = (long) LONGS.get(planes, count + i);
            long swap = (a >>> 8 ^ b) & 0x00ff00ff00ff00ffL;
            a ^= swap << 8;
            b ^= swap;
            swap = (a >>> 16 ^ b) & 0x0000ffff0000ffffL;
            a ^= swap << 16;
            b ^= swap;
            LONGS.set(joined, 2 * i, (a & 0xffffffffL) | b << 32);
            LONGS.set(joined, 2 * i + Long.BYTES, a >>> 32 | (b & ~0xffffffffL));
        }
        for (; i < count; i++) {
            joined[2 * i] = planes[i];
            joined[2 * i + 1] = planes[count + i];
        }
    }

    private static void fours(byte[] planes, int count, byte[] joined) {
        for (int i = 0; i < count; i++) {
            joined[4 * i] = planes[i];
            joined[4 * i + 1] = planes[count + i];
            joined[4 * i + 2] = planes[2 * count + i];
            joined[4 * i + 3] = planes[3 * count + i];
        }
    }
}
