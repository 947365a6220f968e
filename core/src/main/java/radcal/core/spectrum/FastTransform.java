package radcal.core.spectrum;

import java.util.Arrays;
import radcal.core.internal.fft.KaiserBessel;
import radcal.core.internal.fft.RowFft;
import radcal.core.internal.fft.Rows;

/**
 * The wanted channels alone, in single precision. A complex band-pass keeps one sample in D; a short FFT follows; and
 * the exact channels are interpolated from it. Both kernels' transforms are divided out, so only aliases remain as error.
 */
final class FastTransform implements Transform {
    private static final double LEAST_OVERSAMPLING = 1.25;
    private static final double FILTER_STRENGTH = 4.1;
    private static final int MOST_DECIMATION = 32;
    private static final int WIDTH = 8;
    /** The samples filtered at a time, which with the sums fit a first-level cache of 32 KiB. */
    private static final int BLOCK_SAMPLES = 6400;

    private final Window window;
    private final int blocks;
    private final float[] tapsRe;
    private final float[] tapsIm;
    private final float[] partial;
    private final float[] filtered;
    private final float[] taper;
    private final RowFft fft;
    private final float[] re;
    private final float[] im;
    private final int[] firstBin;
    private final float[] weights;
    private final Spectrum rotation;

    static int decimation(Sampling sampling) {
        int most = (int) Math.min(
                MOST_DECIMATION,
                1 / (LEAST_OVERSAMPLING * sampling.cycles() * sampling.grid().count()));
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
        int size = RowFft.powerOfTwoFrom((int) Math.ceil(LEAST_OVERSAMPLING * outputs));
        KaiserBessel gridding = KaiserBessel.of(WIDTH, (double) size / outputs);
        partial = new float[outputs];
        filtered = new float[outputs];
        taper = gridding.taper(outputs, size);
        fft = new RowFft(size);
        re = new float[size + WIDTH];
        im = new float[size + WIDTH];

        firstBin = new int[count];
        weights = new float[count * WIDTH];
        rotation = Spectrum.zero(count);
        for (int k = 0; k < count; k++) {
            plan(k, alpha * (sampling.grid().first() + k) * stride, centre * stride, filter, gridding);
        }
        int reference = window.length / 2;
        sampling.shift(rotation, reference - (middle - blocks + 1) * stride - delay, rotation);
    }

    /** One channel's weights and gain, from its frequency and the filter's centre in cycles per decimated sample. */
    private void plan(int k, double frequency, double centre, KaiserBessel filter, KaiserBessel gridding) {
        int size = re.length - WIDTH;
        int from = (int) Math.ceil(frequency * size - WIDTH / 2.0);
        firstBin[k] = from & (size - 1);
        for (int j = 0; j < WIDTH; j++) {
            weights[k * WIDTH + j] = (float) gridding.at(from + j - frequency * size);
        }
        rotation.re()[k] = (float) (1 / filter.transform(frequency - centre));
    }

    @Override
    public Window window() {
        return window;
    }

    @Override
    public void apply(Spectrum out) {
        window.trim();
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        int parts = window.length / BLOCK_SAMPLES + 1;
        for (int part = 0; part < parts; part++) {
            int from = part * window.columns / parts;
            int to = (part + 1) * window.columns / parts;
            decimate(tapsRe, from, to, re);
            decimate(tapsIm, from, to, im);
        }
        centre(re);
        centre(im);
        fft.forward(re, im);
        System.arraycopy(re, 0, re, re.length - WIDTH, WIDTH);
        System.arraycopy(im, 0, im, im.length - WIDTH, WIDTH);
        interpolate(re, out.re());
        interpolate(im, out.im());
        Rows.rotate(out.re(), out.im(), rotation.re(), rotation.im());
    }

    /** Filters some columns in transposed form, where the sum moves one place along between blocks of taps, and adds them tapered. */
    private void decimate(float[] taps, int from, int to, float[] sum) {
        int end = to + blocks - 1;
        Arrays.fill(partial, from, end, 0);
        for (int block = 0; block < blocks; block++) {
            System.arraycopy(partial, from, partial, from + 1, end - from - 1);
            partial[from] = 0;
            for (int row = 0; row < window.rows.length; row += 4) {
                Rows.accumulate(partial, from, to, window.rows, row, taps, block * window.rows.length + row);
            }
        }
        Rows.addProduct(sum, from, end, partial, taper);
    }

    /** Turns the filtered samples so that the middle one is the FFT's first. */
    private void centre(float[] values) {
        int middle = filtered.length / 2;
        int size = values.length - WIDTH;
        System.arraycopy(values, 0, filtered, 0, middle);
        System.arraycopy(values, middle, values, 0, filtered.length - middle);
        Arrays.fill(values, filtered.length - middle, size - middle, 0);
        System.arraycopy(filtered, 0, values, size - middle, middle);
    }

    private void interpolate(float[] bins, float[] out) {
        float[] w = weights;
        for (int k = 0; k < out.length; k++) {
            int b = firstBin[k];
            int j = k * WIDTH;
            out[k] = ((w[j] * bins[b] + w[j + 1] * bins[b + 1]) + (w[j + 2] * bins[b + 2] + w[j + 3] * bins[b + 3]))
                    + ((w[j + 4] * bins[b + 4] + w[j + 5] * bins[b + 5])
                            + (w[j + 6] * bins[b + 6] + w[j + 7] * bins[b + 7]));
        }
    }
}
