package radcal.core.spectrum.fft;

import java.util.Arrays;

/** The kernels as loops along whole {@link Rows}. */
final class RowKernels implements Kernels {
    /** The samples filtered at a time, which with the sums fit a first-level cache of 32 KiB. */
    private static final int BLOCK_SAMPLES = 6400;

    @Override
    public Fft fft(int length) {
        return new RowFft(length);
    }

    @Override
    public Step interpolation(ComplexRow bins, int[] first, float[] weights) {
        return (re, im) -> {
            interpolate(bins.re(), first, weights, re);
            interpolate(bins.im(), first, weights, im);
        };
    }

    private static void interpolate(float[] bins, int[] first, float[] w, float[] out) {
        for (int k = 0; k < out.length; k++) {
            int b = first[k];
            int j = k * Gridding.WIDTH;
            out[k] = ((w[j] * bins[b] + w[j + 1] * bins[b + 1]) + (w[j + 2] * bins[b + 2] + w[j + 3] * bins[b + 3]))
                    + ((w[j + 4] * bins[b + 4] + w[j + 5] * bins[b + 5])
                            + (w[j + 6] * bins[b + 6] + w[j + 7] * bins[b + 7]));
        }
    }

    @Override
    public Step filter(float[][] rows, int columns, ComplexRow taps) {
        float[] partial = new float[columns + taps.re().length / rows.length - 1];
        int parts = columns * rows.length / BLOCK_SAMPLES + 1;
        return (re, im) -> {
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            for (int part = 0; part < parts; part++) {
                int from = part * columns / parts;
                int to = (part + 1) * columns / parts;
                filter(rows, taps.re(), from, to, partial, re);
                filter(rows, taps.im(), from, to, partial, im);
            }
        };
    }

    /** Filters some columns in transposed form, where the sum moves one place along between blocks of taps. */
    private static void filter(float[][] rows, float[] taps, int from, int to, float[] partial, float[] out) {
        int blocks = taps.length / rows.length;
        int end = to + blocks - 1;
        Arrays.fill(partial, from, end, 0);
        for (int block = 0; block < blocks; block++) {
            System.arraycopy(partial, from, partial, from + 1, end - from - 1);
            partial[from] = 0;
            for (int row = 0; row < rows.length; row += 4) {
                Rows.accumulate(partial, from, to, rows, row, taps, block * rows.length + row);
            }
        }
        Rows.add(out, from, end, partial);
    }
}
