package radcal.core.spectrum.fft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A complex FFT of a power-of-two length in Stockham's form, with passes of up to sixteen long rows. Its butterflies run
 * along whole rows, so the JIT compiler vectorises them; it takes half the time of JTransforms, and far less to compile.
 * An instance serves one thread.
 */
public final class RowFft implements Kernels.Fft {
    private static final int RADIX = 16;
    private static final ComplexRow ROOTS = roots(RADIX, RADIX, 1, 1);
    private static final Map<List<Integer>, ComplexRow[]> TWIDDLES = new ConcurrentHashMap<>();
    private final Pass[] passes;

    /** With {@code stride} the product of the earlier passes' radices. */
    private record Pass(ComplexRow[] rows, ComplexRow[] twiddles, int stride) {}

    RowFft(int length) {
        List<Pass> all = new ArrayList<>();
        for (int stride = 1; stride < length; stride *= RADIX) {
            int done = stride;
            int radix = Math.min(RADIX, length / stride);
            ComplexRow[] rows = new ComplexRow[radix];
            Arrays.setAll(rows, r -> ComplexRow.zero(length / radix));
            all.add(new Pass(
                    rows,
                    TWIDDLES.computeIfAbsent(List.of(length, stride), unused -> {
                        ComplexRow[] table = new ComplexRow[radix];
                        Arrays.setAll(table, k -> roots(length / radix, length, k, done));
                        return table;
                    }),
                    stride));
        }
        passes = all.toArray(new Pass[0]);
    }

    public static int powerOfTwoFrom(int least) {
        return Integer.highestOneBit(2 * least - 1);
    }

    private static ComplexRow roots(int count, int length, int k, int stride) {
        ComplexRow roots = ComplexRow.zero(count);
        for (int n = 0; n < count; n += stride) {
            Arrays.fill(roots.re(), n, n + stride, (float) Math.cos(2 * Math.PI * k * n / length));
            Arrays.fill(roots.im(), n, n + stride, (float) -Math.sin(2 * Math.PI * k * n / length));
        }
        return roots;
    }

    @Override
    public void forward(float[] re, float[] im) {
        for (Pass pass : passes) {
            ComplexRow[] rows = pass.rows;
            int width = rows[0].re().length;
            for (int r = 0; r < rows.length; r++) {
                System.arraycopy(re, r * width, rows[r].re(), 0, width);
                System.arraycopy(im, r * width, rows[r].im(), 0, width);
            }
            acrossRows(rows);
            for (int k = 0; k < rows.length; k++) {
                ComplexRow row = rows[Integer.reverse(k) >>> (Integer.numberOfLeadingZeros(rows.length) + 1)];
                if (k > 0 && pass.stride < width) {
                    Rows.rotate(row.re(), row.im(), pass.twiddles[k].re(), pass.twiddles[k].im());
                }
                if (pass.stride == 1) {
                    scatter(row.re(), row.im(), k, rows.length, re, im);
                } else {
                    scatterRuns(row.re(), k * pass.stride, rows.length, pass.stride, re);
                    scatterRuns(row.im(), k * pass.stride, rows.length, pass.stride, im);
                }
            }
        }
    }

    private static void scatter(float[] fromRe, float[] fromIm, int first, int step, float[] re, float[] im) {
        for (int n = 0, at = first; n < fromRe.length; n++, at += step) {
            re[at] = fromRe[n];
            im[at] = fromIm[n];
        }
    }

    private static void scatterRuns(float[] from, int first, int step, int run, float[] to) {
        for (int n = 0; n < from.length; n += run) {
            System.arraycopy(from, n, to, first + n * step, run);
        }
    }

    /** Decimation in frequency down each column, which leaves the rows in bit-reversed order. */
    private static void acrossRows(ComplexRow[] rows) {
        for (int half = rows.length / 2; half > 0; half /= 2) {
            int step = RADIX / (2 * half);
            for (int pair = 0; pair < rows.length / 2; pair++) {
                int place = pair & (half - 1);
                ComplexRow upper = rows[2 * pair - place];
                ComplexRow lower = rows[2 * pair - place + half];
                Rows.butterfly(upper.re(), lower.re());
                Rows.butterfly(upper.im(), lower.im());
                if (place > 0) {
                    Rows.rotate(lower.re(), lower.im(), ROOTS.re()[place * step], ROOTS.im()[place * step]);
                }
            }
        }
    }
}
