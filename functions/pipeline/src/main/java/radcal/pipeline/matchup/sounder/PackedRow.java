package radcal.pipeline.matchup.sounder;

import java.nio.ByteBuffer;

/**
 * A row of longs in few bytes. One byte says how many low bits are zero in all of them. Then comes each number's difference from the
 * one before, without those bits, as a zigzag varint. A difference of zero is followed by the count of further ones.
 */
final class PackedRow {
    private PackedRow() {}

    /** The room that so many numbers can need. */
    static int mostBytes(int count) {
        return 1 + 10 * count;
    }

    static void write(long[] row, ByteBuffer out) {
        long bits = 0;
        for (long value : row) {
            bits |= value;
        }
        int shift = Long.numberOfTrailingZeros(bits) % Long.SIZE;
        out.put((byte) shift);
        long before = 0;
        for (int k = 0; k < row.length; k++) {
            long change = (row[k] >> shift) - before;
            before += change;
            put(change << 1 ^ change >> 63, out);
            if (change == 0) {
                int first = k;
                while (k + 1 < row.length && row[k + 1] == row[first]) {
                    k++;
                }
                put(k - first, out);
            }
        }
    }

    static void read(ByteBuffer in, long[] row) {
        int shift = in.get();
        long value = 0;
        for (int k = 0; k < row.length; ) {
            long zigzag = get(in);
            value += zigzag >>> 1 ^ -(zigzag & 1);
            row[k++] = value << shift;
            for (long more = zigzag == 0 ? get(in) : 0; more > 0; more--) {
                row[k++] = value << shift;
            }
        }
    }

    private static void put(long value, ByteBuffer out) {
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    private static long get(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = in.get();
            value |= (long) (part & 0x7f) << shift;
            if (part >= 0) {
                return value;
            }
        }
    }
}
