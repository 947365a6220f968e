package radcal.core.spectrum.fft;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * An FFT on vector lanes, in Stockham's form. The first pass has the radix of the lanes, so that all later ones join whole vectors.
 * Those have the radix 4, but for a last one of 2. What {@link LaneKernels} says of its methods holds here too.
 */
final class LaneFft implements Kernels.Fft {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A method handles so many vectors at most, so that it is called often and compiled early. */
    private static final int STRETCH = 16;

    private static final Map<Integer, Twiddles> TWIDDLES = new ConcurrentHashMap<>();

    private final int length;
    private final Twiddles twiddles;
    private final ComplexRow[] work;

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

    /** For a power of two that is two vectors long or more. */
    LaneFft(int length) {
        this.length = length;
        twiddles = TWIDDLES.computeIfAbsent(length, Twiddles::of);
        work = new ComplexRow[] {ComplexRow.zero(length), ComplexRow.zero(length)};
    }

    @Override
    public void forward(float[] re, float[] im) {
        for (int p = 0; p < length / LANES; p += STRETCH) {
            firstPass(re, im, p, Math.min(length / LANES, p + STRETCH), length / LANES, twiddles, work[0]);
        }
        int from = 0;
        int stride = LANES;
        for (; 4 * stride <= length; stride *= 4, from ^= 1) {
            ComplexRow to = 4 * stride == length ? new ComplexRow(re, im) : work[from ^ 1];
            for (int i = 0; i < length / 4; i += STRETCH * LANES) {
                fours(work[from], i, Math.min(length / 4, i + STRETCH * LANES), stride, twiddles.roots, to);
            }
        }
        for (int i = 0; stride < length && i < stride; i += STRETCH * LANES) {
            twos(work[from], i, Math.min(stride, i + STRETCH * LANES), re, im);
        }
    }

    private static void firstPass(
            float[] re, float[] im, int from, int end, int step, Twiddles twiddles, ComplexRow to) {
        float[] matrixRe = twiddles.matrix.re();
        float[] matrixIm = twiddles.matrix.im();
        FloatVector sign = fromArray(SPECIES, matrixRe, LANES / 2 * LANES);
        for (int q = from; q < end; q++) {
            FloatVector rr = sign.fma(broadcast(SPECIES, re[q + LANES / 2 * step]), broadcast(SPECIES, re[q]));
            FloatVector ir = sign.fma(broadcast(SPECIES, im[q + LANES / 2 * step]), broadcast(SPECIES, im[q]));
            FloatVector ii = broadcast(SPECIES, 0);
            FloatVector ri = ii;
            for (int j = 1; j < LANES / 2; j++) {
                int at = q + j * step;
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
            FloatVector cos = fromArray(SPECIES, twiddles.after.re(), q * LANES);
            FloatVector sin = fromArray(SPECIES, twiddles.after.im(), q * LANES);
            a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), q * LANES);
            a.fma(sin, b.mul(cos)).intoArray(to.im(), q * LANES);
        }
    }

    private static void fours(ComplexRow from, int start, int end, int stride, ComplexRow roots, ComplexRow to) {
        float[] re = from.re();
        float[] im = from.im();
        int quarter = re.length / 4;
        for (int i = start; i < end; i += LANES) {
            int group = i & -stride;
            int at = i + 3 * group;
            FloatVector re0 = fromArray(SPECIES, re, i);
            FloatVector re1 = fromArray(SPECIES, re, i + quarter);
            FloatVector re2 = fromArray(SPECIES, re, i + 2 * quarter);
            FloatVector re3 = fromArray(SPECIES, re, i + 3 * quarter);
            FloatVector evenRe = re0.add(re2);
            FloatVector oddRe = re1.add(re3);
            FloatVector lessEvenRe = re0.sub(re2);
            FloatVector lessOddRe = re1.sub(re3);
            FloatVector im0 = fromArray(SPECIES, im, i);
            FloatVector im1 = fromArray(SPECIES, im, i + quarter);
            FloatVector im2 = fromArray(SPECIES, im, i + 2 * quarter);
            FloatVector im3 = fromArray(SPECIES, im, i + 3 * quarter);
            FloatVector evenIm = im0.add(im2);
            FloatVector oddIm = im1.add(im3);
            FloatVector lessEvenIm = im0.sub(im2);
            FloatVector lessOddIm = im1.sub(im3);
            evenRe.add(oddRe).intoArray(to.re(), at);
            evenIm.add(oddIm).intoArray(to.im(), at);

            FloatVector a = lessEvenRe.add(lessOddIm);
            FloatVector b = lessEvenIm.sub(lessOddRe);
            FloatVector cos = broadcast(SPECIES, roots.re()[group]);
            FloatVector sin = broadcast(SPECIES, roots.im()[group]);
            a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), at + stride);
            a.fma(sin, b.mul(cos)).intoArray(to.im(), at + stride);

            a = evenRe.sub(oddRe);
            b = evenIm.sub(oddIm);
            cos = broadcast(SPECIES, roots.re()[2 * group]);
            sin = broadcast(SPECIES, roots.im()[2 * group]);
            a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), at + 2 * stride);
            a.fma(sin, b.mul(cos)).intoArray(to.im(), at + 2 * stride);

            a = lessEvenRe.sub(lessOddIm);
            b = lessEvenIm.add(lessOddRe);
            cos = broadcast(SPECIES, roots.re()[3 * group]);
            sin = broadcast(SPECIES, roots.im()[3 * group]);
            a.mul(cos).sub(b.mul(sin)).intoArray(to.re(), at + 3 * stride);
            a.fma(sin, b.mul(cos)).intoArray(to.im(), at + 3 * stride);
        }
    }

    /** The last pass turns nothing. */
    private static void twos(ComplexRow from, int start, int end, float[] re, float[] im) {
        int half = from.re().length / 2;
        for (int i = start; i < end; i += LANES) {
            FloatVector upperRe = fromArray(SPECIES, from.re(), i);
            FloatVector upperIm = fromArray(SPECIES, from.im(), i);
            FloatVector lowerRe = fromArray(SPECIES, from.re(), i + half);
            FloatVector lowerIm = fromArray(SPECIES, from.im(), i + half);
            upperRe.add(lowerRe).intoArray(re, i);
            upperIm.add(lowerIm).intoArray(im, i);
            upperRe.sub(lowerRe).intoArray(re, i + half);
            upperIm.sub(lowerIm).intoArray(im, i + half);
        }
    }
}
