package radcal.core.spectrum;

import java.util.Arrays;
import radcal.core.internal.fft.Gridding;
import radcal.core.internal.fft.KaiserBessel;
import radcal.core.internal.fft.Rows;

/**
 * The wanted channels alone, in single precision. A complex band-pass keeps one sample in D; a short FFT follows; and
 * the exact channels are interpolated from it. Both kernels' transforms are divided out, so only aliases remain as error.
 */
final class FastTransform implements Transform {

    private static final double FILTER_STRENGTH = 4.1;
    private static final int MOST_DECIMATION = 32;

    /** The samples filtered at a time, which with the sums fit a first-level cache of 32 KiB. */
    private static final int BLOCK_SAMPLES = 6400;

    private final Window window;
    private final int blocks;
    private final float[] tapsRe;
    private final float[] tapsIm;
    private final float[] partial;
    private final Gridding gridding;
    private final Spectrum rotation;

    static int decimation(Sampling sampling) {
        int most = (int) Math.min(
                MOST_DECIMATION,
                1
                        / (Gridding.LEAST_OVERSAMPLING
                                * sampling.cycles()
                                * sampling.grid().count()));
        return most - most % 4;
    }

    FastTransform(Sampling sampling) {
        int stride = decimation(sampling);
        int count = sampling.grid().count();
        double alpha = sampling.cycles();
        double centre = alpha * (sampling.grid().first() + (count - 1) / 2.0);
        double oversampling = 1 / (alpha * count * stride);
        blocks = (int) Math.ceil(FILTER_STRENGTH / Math.sqrt(1 - 1 / oversampling));
        KaiserBessel filter = KaiserBessel.of(blocks, oversampling);
        window = new Window(sampling.length(), stride);
        tapsRe = new float[blocks * stride];
        tapsIm = new float[blocks * stride];
        double delay = (tapsRe.length - 1) / 2.0;
        for (int i = 0; i < tapsRe.length; i++) {
            tapsRe[i] = (float) (filter.at((i - delay) / stride) * Math.cos(2 * Math.PI * centre * (i - delay)));
            tapsIm[i] = (float) (-filter.at((i - delay) / stride) * Math.sin(2 * Math.PI * centre * (i - delay)));
        }

        int outputs = window.columns + blocks - 1;
        int middle = outputs / 2;
        partial = new float[outputs];
        rotation = Spectrum.zero(count);
        double[] frequencies = new double[count];
        for (int k = 0; k < count; k++) {
            frequencies[k] = alpha * (sampling.grid().first() + k) * stride;
            rotation.re()[k] = (float) (1 / filter.transform(frequencies[k] - centre * stride));
        }
        gridding = new Gridding(outputs, frequencies);
        int reference = window.length / 2;
        sampling.shift(rotation, reference - (middle - blocks + 1) * stride - delay, rotation);
    }

    @Override
    public Window window() {
        return window;
    }

    @Override
    public void apply(Spectrum out) {
        window.trim();
        gridding.clear();
        int parts = window.length / BLOCK_SAMPLES + 1;
        for (int part = 0; part < parts; part++) {
            int from = part * window.columns / parts;
            int to = (part + 1) * window.columns / parts;
            decimate(tapsRe, from, to, false);
            decimate(tapsIm, from, to, true);
        }
        gridding.transform(out.re(), out.im());
        Rows.rotate(out.re(), out.im(), rotation.re(), rotation.im());
    }

    /** Filters some columns in transposed form, where the sum moves one place along between blocks of taps, and adds them tapered. */
    private void decimate(float[] taps, int from, int to, boolean imaginary) {
        int end = to + blocks - 1;
        Arrays.fill(partial, from, end, 0);
        for (int block = 0; block < blocks; block++) {
            System.arraycopy(partial, from, partial, from + 1, end - from - 1);
            partial[from] = 0;
            for (int row = 0; row < window.rows.length; row += 4) {
                Rows.accumulate(partial, from, to, window.rows, row, taps, block * window.rows.length + row);
            }
        }
        gridding.add(imaginary, partial, from, end);
    }
}
