package radcal.core.internal.fft;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels in the Vector API, which only {@link Lanes} names. No loop moves a number between lanes: each multiplies whole
 * vectors by single numbers, which is fast on every processor. The loops are short methods, so that they are compiled early.
 *
 * <p>No method here may take or return a vector. Where the compiler does not inline it, every vector becomes an object, and the
 * whole is four times slower.
 */
final class LaneKernels implements Kernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** The filter makes so many outputs at a time. */
    private static final int STRETCH = 4 * LANES;

    private static final Map<Integer, Twiddles> TWIDDLES = new ConcurrentHashMap<>();

    /**
     * The roots of unity of one length of FFT.
     *
     * @param matrix the first half of the rows of a transform as long as a vector, and then (−1)ᵏ
     * @param after what the first pass's outputs are turned by
     */
    private record Twiddles(ComplexRow roots, ComplexRow matrix, ComplexRow after) {
        static Twiddles of(int length) {
            ComplexRow roots = ComplexRow.zero(length);
            for (int i = 0; i < length; i++) {
                roots.re()[i] = (float) Math.cos(2 * Math.PI * i / length);
                roots.im()[i] = (float) -Math.sin(2 * Math.PI * i / length);
            }
            return new Twiddles(roots, powers(roots, LANES / 2 + 1, length / LANES), powers(roots, length / LANES, 1));
        }

        private static ComplexRow powers(ComplexRow roots, int rows, int step) {
            ComplexRow table = ComplexRow.zero(rows * LANES);
            for (int i = 0; i < rows * LANES; i++) {
                int power = (i / LANES) * (i % LANES) * step % roots.re().length;
                table.re()[i] = roots.re()[power];
                table.im()[i] = roots.im()[power];
            }
            return table;
        }
    }

    LaneKernels() {
        // Narrower processors may lack a fused multiply and add, which Java would then imitate.
        if (LANES < 8 || STRETCH + LANES > PADDING) {
            throw new UnsupportedOperationException(SPECIES.toString());
        }
    }

    @Override
    public Optional<Dealer> dealer(float[][] rows) {
        return rows.length < 2 * LaneDealer.GROUP ? Optional.empty() : Optional.of(new LaneDealer(rows));
    }

    /** In Stockham's form. The first pass has the radix of the lanes, so that all later ones pair whole vectors. */
    @Override
    public Fft fft(int length) {
        if (length < 2 * LANES) {
            return Kernels.plain().fft(length);
        }
        Twiddles twiddles = TWIDDLES.computeIfAbsent(length, Twiddles::of);
        ComplexRow[] work = {ComplexRow.zero(length), ComplexRow.zero(length)};
        return (re, im) -> {
            for (int p = 0; p < length / LANES; p++) {
                firstPass(re, im, p, length / LANES, twiddles, work[0]);
            }
            int from = 0;
            for (int stride = LANES; stride < length; stride *= 2, from ^= 1) {
                ComplexRow to = 2 * stride == length ? new ComplexRow(re, im) : work[from ^ 1];
                for (int i = 0; i < length / 2; i += Math.min(length / 2, 16 * LANES)) {
                    butterflies(work[from], i, Math.min(length / 2, i + 16 * LANES), stride, twiddles.roots, to);
                }
            }
        };
    }

    private static void firstPass(float[] re, float[] im, int p, int step, Twiddles twiddles, ComplexRow to) {
        float[] matrixRe = twiddles.matrix.re();
        float[] matrixIm = twiddles.matrix.im();
        FloatVector sign = fromArray(SPECIES, matrixRe, LANES / 2 * LANES);
        FloatVector rr = broadcast(SPECIES, 0);
        FloatVector ii = rr;
        FloatVector ri = rr;
        FloatVector ir = rr;
        for (int j = 0; j < LANES / 2; j++) {
            int at = p + j * step;
            FloatVector a = sign.fma(broadcast(SPECIES, re[at + LANES / 2 * step]), broadcast(SPECIES, re[at]));
            FloatVector b = sign.fma(broadcast(SPECIES, im[at + LANES / 2 * step]), broadcast(SPECIES, im[at]));
            FloatVector cos = fromArray(SPECIES, matrixRe, j * LANES);
            FloatVector sin = fromArray(SPECIES, matrixIm, j * LANES);
            rr = a.fma(cos, rr);
            ii = b.fma(sin, ii);
            ri = a.fma(sin, ri);
            ir = b.fma(cos, ir);
        }
        FloatVector a = rr.sub(ii);
        FloatVector b = ri.add(ir);
        FloatVector cos = fromArray(SPECIES, twiddles.after.re(), p * LANES);
        FloatVector sin = fromArray(SPECIES, twiddles.after.im(), p * LANES);
        a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), p * LANES);
        a.fma(sin, b.mul(cos)).intoArray(to.im(), p * LANES);
    }

    private static void butterflies(ComplexRow from, int start, int end, int stride, ComplexRow roots, ComplexRow to) {
        int half = from.re().length / 2;
        for (int i = start; i < end; i += LANES) {
            int group = i & -stride;
            FloatVector upperRe = fromArray(SPECIES, from.re(), i);
            FloatVector upperIm = fromArray(SPECIES, from.im(), i);
            FloatVector lowerRe = fromArray(SPECIES, from.re(), i + half);
            FloatVector lowerIm = fromArray(SPECIES, from.im(), i + half);
            FloatVector cos = broadcast(SPECIES, roots.re()[group]);
            FloatVector sin = broadcast(SPECIES, roots.im()[group]);
            FloatVector a = upperRe.sub(lowerRe);
            FloatVector b = upperIm.sub(lowerIm);
            upperRe.add(lowerRe).intoArray(to.re(), i + group);
            upperIm.add(lowerIm).intoArray(to.im(), i + group);
            a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), i + group + stride);
            a.fma(sin, b.mul(cos)).intoArray(to.im(), i + group + stride);
        }
    }

    /** As a banded matrix: each vector of sums takes in all the bins that any of its lanes needs. */
    @Override
    public Step interpolation(ComplexRow bins, int[] first, float[] weights) {
        int mask = bins.re().length - Gridding.WIDTH - 1;
        int[] starts = new int[(first.length + LANES - 1) / LANES];
        float[][] bands = new float[starts.length][];
        for (int v = 0; v < starts.length; v++) {
            int from = v * LANES;
            int to = Math.min(first.length, from + LANES);
            starts[v] = first[from];
            bands[v] = new float[(((first[to - 1] - starts[v]) & mask) + Gridding.WIDTH + 1) / 2 * 2 * LANES];
            for (int k = from; k < to; k++) {
                int row = (first[k] - starts[v]) & mask;
                if ((row + Gridding.WIDTH) * LANES > bands[v].length) {
                    return Kernels.plain().interpolation(bins, first, weights);
                }
                for (int j = 0; j < Gridding.WIDTH; j++) {
                    bands[v][(row + j) * LANES + k - from] = weights[k * Gridding.WIDTH + j];
                }
            }
        }
        ComplexRow sums = ComplexRow.zero(starts.length * LANES);
        return (re, im) -> {
            for (int v = 0; v < starts.length; v++) {
                interpolate(bins, starts[v], mask, bands[v], sums, v * LANES);
            }
            System.arraycopy(sums.re(), 0, re, 0, re.length);
            System.arraycopy(sums.im(), 0, im, 0, im.length);
        };
    }

    private static void interpolate(ComplexRow bins, int start, int mask, float[] band, ComplexRow to, int at) {
        FloatVector evenRe = broadcast(SPECIES, 0);
        FloatVector evenIm = evenRe;
        FloatVector oddRe = evenRe;
        FloatVector oddIm = evenRe;
        for (int j = 0; j < band.length / LANES; j += 2) {
            int bin = (start + j) & mask;
            FloatVector even = fromArray(SPECIES, band, j * LANES);
            FloatVector odd = fromArray(SPECIES, band, (j + 1) * LANES);
            evenRe = even.fma(broadcast(SPECIES, bins.re()[bin]), evenRe);
            evenIm = even.fma(broadcast(SPECIES, bins.im()[bin]), evenIm);
            oddRe = odd.fma(broadcast(SPECIES, bins.re()[bin + 1]), oddRe);
            oddIm = odd.fma(broadcast(SPECIES, bins.im()[bin + 1]), oddIm);
        }
        evenRe.add(oddRe).intoArray(to.re(), at);
        evenIm.add(oddIm).intoArray(to.im(), at);
    }

    @Override
    public Step filter(float[][] rows, int columns, ComplexRow taps) {
        int blocks = taps.re().length / rows.length;
        float[][] rowOf = new float[taps.re().length][];
        int[] blockOf = new int[rowOf.length];
        Arrays.setAll(rowOf, tap -> rows[tap % rows.length]);
        Arrays.setAll(blockOf, tap -> tap / rows.length);
        ComplexRow sums = ComplexRow.zero(columns + STRETCH);
        // The first outputs reach back before the samples, so they are made from a copy that begins with zeros.
        float[][] leads = new float[rows.length][PADDING];
        float[][] leadOf = new float[rowOf.length][];
        Arrays.setAll(leadOf, tap -> leads[tap % rows.length]);
        return (re, im) -> {
            for (int row = 0; row < rows.length; row++) {
                System.arraycopy(rows[row], 0, leads[row], blocks - 1, STRETCH);
            }
            filter(leadOf, blockOf, taps, 0, sums);
            System.arraycopy(sums.re(), 0, re, 0, Math.min(STRETCH, re.length));
            System.arraycopy(sums.im(), 0, im, 0, Math.min(STRETCH, im.length));
            int from = STRETCH - (blocks - 1);
            for (int m = from; m < columns; m += STRETCH) {
                filter(rowOf, blockOf, taps, m, sums);
            }
            if (from < columns) {
                System.arraycopy(sums.re(), from, re, STRETCH, columns - from);
                System.arraycopy(sums.im(), from, im, STRETCH, columns - from);
            }
        };
    }

    private static void filter(float[][] rowOf, int[] blockOf, ComplexRow taps, int m, ComplexRow to) {
        FloatVector re0 = broadcast(SPECIES, 0);
        FloatVector re1 = re0;
        FloatVector re2 = re0;
        FloatVector re3 = re0;
        FloatVector im0 = re0;
        FloatVector im1 = re0;
        FloatVector im2 = re0;
        FloatVector im3 = re0;
        for (int tap = 0; tap < rowOf.length; tap++) {
            int at = m + blockOf[tap];
            FloatVector cos = broadcast(SPECIES, taps.re()[tap]);
            FloatVector sin = broadcast(SPECIES, taps.im()[tap]);
            FloatVector x0 = fromArray(SPECIES, rowOf[tap], at);
            FloatVector x1 = fromArray(SPECIES, rowOf[tap], at + LANES);
            FloatVector x2 = fromArray(SPECIES, rowOf[tap], at + 2 * LANES);
            FloatVector x3 = fromArray(SPECIES, rowOf[tap], at + 3 * LANES);
            re0 = x0.fma(cos, re0);
            im0 = x0.fma(sin, im0);
            re1 = x1.fma(cos, re1);
            im1 = x1.fma(sin, im1);
            re2 = x2.fma(cos, re2);
            im2 = x2.fma(sin, im2);
            re3 = x3.fma(cos, re3);
            im3 = x3.fma(sin, im3);
        }
        re0.intoArray(to.re(), m);
        im0.intoArray(to.im(), m);
        re1.intoArray(to.re(), m + LANES);
        im1.intoArray(to.im(), m + LANES);
        re2.intoArray(to.re(), m + 2 * LANES);
        im2.intoArray(to.im(), m + 2 * LANES);
        re3.intoArray(to.re(), m + 3 * LANES);
        im3.intoArray(to.im(), m + 3 * LANES);
    }
}
