package radcal.core.spectrum;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The wanted channels alone, in single precision. A complex band-pass keeps one sample in D; a short FFT follows; and
 * the exact channels are interpolated from it. Both kernels' transforms are divided out, so only aliases remain as error.
 */
final class FastTransform implements Transform {
    private static final double LEAST_OVERSAMPLING = 1.25;
    private static final double FILTER_STRENGTH = 4.1;
    private static final double GRID_STRENGTH = 3.8;
    private static final int MOST_DECIMATION = 32;
    private final Window window;
    private final float[][] tapsRe;
    private final float[][] tapsIm;
    private final float[] re;
    private final float[] im;
    private final float[] taper;
    private final FloatFFT_1D fft;
    private final float[] work;
    private final int size;
    private final int middle;
    private final int width;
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
        KaiserBessel filter = KaiserBessel.of(1 / (alpha * count * stride), FILTER_STRENGTH);
        window = new Window(sampling.length(), stride);
        tapsRe = new float[filter.width][stride];
        tapsIm = new float[filter.width][stride];
        double delay = (filter.width * stride - 1) / 2.0;
        for (int i = 0; i < filter.width * stride; i++) {
            double weight = filter.at((i - delay) / stride);
            tapsRe[i / stride][i % stride] = (float) (weight * Math.cos(2 * Math.PI * centre * (i - delay)));
            tapsIm[i / stride][i % stride] = (float) (-weight * Math.sin(2 * Math.PI * centre * (i - delay)));
        }

        int outputs = window.columns + filter.width - 1;
        re = new float[outputs];
        im = new float[outputs];
        middle = outputs / 2;
        size = Plans.powerOfTwoFrom((int) Math.ceil(LEAST_OVERSAMPLING * outputs));
        fft = Plans.floats(size);
        KaiserBessel gridding = KaiserBessel.of((double) size / outputs, GRID_STRENGTH);
        width = gridding.width;
        work = new float[2 * (size + width)];
        taper = new float[outputs];
        for (int m = 0; m < outputs; m++) {
            taper[m] = (float) (1 / gridding.transform((double) (m - middle) / size));
        }

        firstBin = new int[count];
        weights = new float[count * width];
        rotation = Spectrum.zero(count);
        int reference = window.length / 2;
        double origin = (middle - filter.width + 1) * stride + delay - reference;
        for (int k = 0; k < count; k++) {
            double frequency = alpha * (sampling.grid().first() + k);
            double position = frequency * stride * size;
            int from = (int) Math.ceil(position - width / 2.0);
            firstBin[k] = 2 * (from % size);
            for (int j = 0; j < width; j++) {
                weights[k * width + j] = (float) gridding.at(from + j - position);
            }
            double gain = 1 / filter.transform((frequency - centre) * stride);
            rotation.re()[k] = (float) (gain * Math.cos(2 * Math.PI * frequency * origin));
            rotation.im()[k] = (float) (-gain * Math.sin(2 * Math.PI * frequency * origin));
        }
    }

    @Override
    public Window window() {
        return window;
    }

    @Override
    public void apply(Spectrum out) {
        window.trim();
        decimate(tapsRe, re);
        decimate(tapsIm, im);
        spread();
        fft.complexForward(work);
        System.arraycopy(work, 0, work, 2 * size, 2 * width);
        interpolate(out.re(), out.im());
    }

    /** The filter in transposed form: the sum moves one place along between blocks of taps. */
    private void decimate(float[][] taps, float[] sum) {
        Arrays.fill(sum, 0);
        float[][] rows = window.rows;
        for (float[] block : taps) {
            System.arraycopy(sum, 0, sum, 1, sum.length - 1);
            sum[0] = 0;
            for (int p = 0; p < rows.length; p += 4) {
                Rows.accumulate(
                        sum,
                        window.columns,
                        rows[p],
                        rows[p + 1],
                        rows[p + 2],
                        rows[p + 3],
                        block[p],
                        block[p + 1],
                        block[p + 2],
                        block[p + 3]);
            }
        }
    }

    private void spread() {
        Arrays.fill(work, 2 * (re.length - middle), 2 * (size - middle), 0);
        for (int m = 0; m < re.length; m++) {
            int at = 2 * ((m - middle) & (size - 1));
            work[at] = re[m] * taper[m];
            work[at + 1] = im[m] * taper[m];
        }
    }

    private void interpolate(float[] outRe, float[] outIm) {
        for (int k = 0; k < firstBin.length; k++) {
            float a = 0;
            float b = 0;
            for (int j = 0; j < width; j++) {
                a += weights[k * width + j] * work[firstBin[k] + 2 * j];
                b += weights[k * width + j] * work[firstBin[k] + 2 * j + 1];
            }
            outRe[k] = a * rotation.re()[k] - b * rotation.im()[k];
            outIm[k] = a * rotation.im()[k] + b * rotation.re()[k];
        }
    }
}
