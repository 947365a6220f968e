package radcal.core.spectrum;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.LinearCodes;

/** A reusable buffer for one record's counts. Sixteen-bit data stays packed, and is decoded through a table. */
public final class Interferogram {
    private final float[] counts;
    private final short[] codes;
    private float @Nullable [] table;

    /** The table that {@link #line} was found from. */
    private float @Nullable [] fitted;

    private Optional<LinearCodes> line = Optional.empty();

    public Interferogram(int length) {
        counts = new float[length];
        codes = new short[length];
    }

    /** The array to fill with counts; NaN is a missing sample. */
    public float[] fillCounts() {
        table = null;
        return counts;
    }

    /** The array to fill with codes, whose counts stand in a table of 65,536 entries. */
    public short[] fillCodes(float[] decoding) {
        table = decoding;
        return codes;
    }

    public int length() {
        return counts.length;
    }

    public float at(int sample) {
        return table == null ? counts[sample] : table[codes[sample] & 0xffff];
    }

    /** Has a dealer unpack some columns; false if it cannot. */
    @SuppressWarnings("ReferenceEquality")
    boolean deal(Kernels.Dealer dealer, int start, int columns, float level) {
        if (table != null && table != fitted) {
            fitted = table;
            line = LinearCodes.of(table);
        }
        return table != null && line.isPresent() && dealer.deal(codes, start, columns, line.get(), level);
    }

    /** Writes every {@code stride}th sample, less {@code level}, to the start of four rows that begin one sample apart. */
    void deal(int start, int stride, int count, float level, float[] a, float[] b, float[] c, float[] d) {
        if (table == null) {
            for (int m = 0, i = start; m < count; m++, i += stride) {
                a[m] = counts[i] - level;
                b[m] = counts[i + 1] - level;
                c[m] = counts[i + 2] - level;
                d[m] = counts[i + 3] - level;
            }
        } else {
            float[] decode = table;
            for (int m = 0, i = start; m < count; m++, i += stride) {
                a[m] = decode[codes[i] & 0xffff] - level;
                b[m] = decode[codes[i + 1] & 0xffff] - level;
                c[m] = decode[codes[i + 2] & 0xffff] - level;
                d[m] = decode[codes[i + 3] & 0xffff] - level;
            }
        }
    }
}
