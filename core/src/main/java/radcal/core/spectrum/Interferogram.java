package radcal.core.spectrum;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.LinearCodes;

/** A reusable buffer for one record's counts. Sixteen-bit data stays packed, and is decoded through a table. */
public final class Interferogram {
    /** By table, for as long as it is in use. */
    private static final Map<float[], Optional<LinearCodes>> LINES = Collections.synchronizedMap(new WeakHashMap<>());

    private final short[] codes;

    /** Empty until it is first filled, since many buffers only ever hold codes. */
    private float[] counts = {};

    private float @Nullable [] table;

    public Interferogram(int length) {
        codes = new short[length];
    }

    /** The array to fill with counts; NaN is a missing sample. */
    public float[] fillCounts() {
        table = null;
        counts = counts.length == codes.length ? counts : new float[codes.length];
        return counts;
    }

    /** The array to fill with codes, whose counts stand in a table of 65,536 entries. */
    public short[] fillCodes(float[] decoding) {
        table = decoding;
        return codes;
    }

    public int length() {
        return codes.length;
    }

    public float at(int sample) {
        return table == null ? counts[sample] : table[codes[sample] & 0xffff];
    }

    /** Has a dealer unpack some columns; false if it cannot. */
    boolean deal(Kernels.Dealer dealer, int start, int columns, float level) {
        Optional<LinearCodes> line = table == null ? Optional.empty() : LINES.computeIfAbsent(table, LinearCodes::of);
        return line.isPresent() && dealer.deal(codes, start, columns, line.get(), level);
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
