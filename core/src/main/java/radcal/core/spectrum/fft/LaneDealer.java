package radcal.core.spectrum.fft;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/** Deals the codes in pairs, which halves the moves that no vector can make, and unpacks whole rows of pairs. */
final class LaneDealer implements Kernels.Dealer {
    /** So many rows of pairs are dealt at a time. */
    static final int GROUP = 4;

    private static final int LANES = IntVector.SPECIES_PREFERRED.length();

    /** With these bits, a float's last sixteen are a whole number above 2²³. */
    private static final int EXPONENT = 0x4b000000;

    private static final float ZERO = (1 << 23) + (1 << 15);

    /** A method handles so many vectors at most, so that it is called often and compiled early. */
    private static final int STRETCH = 64 * LANES;

    /** Room for all pairs, and then for each row of a group. A thread's dealers share it, so that it stays in the processor's cache. */
    private static final ThreadLocal<int[][]> ROOM = ThreadLocal.withInitial(() -> new int[1 + GROUP][0]);

    private final float[][] rows;

    LaneDealer(float[][] rows) {
        this.rows = rows;
    }

    @Override
    public boolean deal(short[] codes, int start, int columns, LinearCodes line, float level) {
        int half = rows.length / 2;
        int count = columns * half;
        if (count < STRETCH) {
            return false;
        }
        int[][] room = ROOM.get();
        for (int r = 0; r < room.length; r++) {
            int length = (r == 0 ? half : 1) * rows[0].length;
            room[r] = room[r].length < length ? new int[length] : room[r];
        }
        for (int i = 0; i < count; i += STRETCH) {
            if (!join(codes, start, Math.min(i, count - STRETCH), line, room[0])) {
                return false;
            }
        }
        for (int group = 0; group < half; group += GROUP) {
            int first = Math.min(group, half - GROUP);
            deal(room[0], first, half, columns, room[1], room[2], room[3], room[4]);
            for (int p = 0; p < GROUP; p++) {
                unpack(room[1 + p], columns, line, level, rows[2 * (first + p)], rows[2 * (first + p) + 1]);
            }
        }
        return true;
    }

    /** Joins a stretch of codes to pairs, counted from the lowest code; false if one is off the line. */
    private static boolean join(short[] codes, int start, int from, LinearCodes line, int[] flat) {
        ShortVector flip = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, line.flip());
        ShortVector low = ShortVector.zero(ShortVector.SPECIES_PREFERRED);
        ShortVector high = low;
        for (int i = from; i < from + STRETCH; i += LANES) {
            ShortVector signed = ShortVector.fromArray(ShortVector.SPECIES_PREFERRED, codes, start + 2 * i)
                    .lanewise(VectorOperators.XOR, flip);
            low = low.min(signed);
            high = high.max(signed);
            signed.lanewise(VectorOperators.XOR, Short.MIN_VALUE)
                    .reinterpretAsInts()
                    .intoArray(flat, i);
        }
        return low.reduceLanes(VectorOperators.MIN) >= line.low()
                && high.reduceLanes(VectorOperators.MAX) <= line.high();
    }

    private static void deal(int[] flat, int first, int stride, int columns, int[] a, int[] b, int[] c, int[] d) {
        for (int m = 0, i = first; m < columns; m++, i += stride) {
            a[m] = flat[i];
            b[m] = flat[i + 1];
            c[m] = flat[i + 2];
            d[m] = flat[i + 3];
        }
    }

    private static void unpack(int[] pairs, int columns, LinearCodes line, float level, float[] even, float[] odd) {
        FloatVector scale = FloatVector.broadcast(FloatVector.SPECIES_PREFERRED, line.scale());
        FloatVector offset = FloatVector.broadcast(FloatVector.SPECIES_PREFERRED, line.offset());
        for (int m = 0; m < columns; m += LANES) {
            IntVector both = IntVector.fromArray(IntVector.SPECIES_PREFERRED, pairs, m);
            FloatVector first = both.and(0xffff).or(EXPONENT).reinterpretAsFloats();
            FloatVector second =
                    both.lanewise(VectorOperators.LSHR, 16).or(EXPONENT).reinterpretAsFloats();
            first.sub(ZERO).fma(scale, offset).sub(level).intoArray(even, m);
            second.sub(ZERO).fma(scale, offset).sub(level).intoArray(odd, m);
        }
        Arrays.fill(even, columns, columns + LANES, 0);
        Arrays.fill(odd, columns, columns + LANES, 0);
    }
}
