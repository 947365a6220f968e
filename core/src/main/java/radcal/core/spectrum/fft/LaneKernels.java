package radcal.core.spectrum.fft;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import java.util.Optional;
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

    @Override
    public Fft fft(int length) {
        return length < 2 * LANES ? Kernels.plain().fft(length) : new LaneFft(length);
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
