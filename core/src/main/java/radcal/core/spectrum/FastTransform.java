package radcal.core.spectrum;

import radcal.core.spectrum.fft.ComplexRow;
import radcal.core.spectrum.fft.Gridding;
import radcal.core.spectrum.fft.KaiserBessel;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.Rows;

/**
 * The wanted channels alone, in single precision. A complex band-pass keeps one sample in D; a short FFT follows; and
 * the exact channels are interpolated from it. Both kernels' transforms are divided out, so only aliases remain as error.
 */
final class FastTransform implements Transform {

    private static final double FILTER_STRENGTH = 4.1;
    private static final int MOST_DECIMATION = 32;

    private final Window window;
    private final Kernels.Step filter;
    private final ComplexRow kept;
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

    FastTransform(Sampling sampling, Kernels kernels) {
        int stride = decimation(sampling);
        int count = sampling.grid().count();
        double alpha = sampling.cycles();
        double centre = alpha * (sampling.grid().first() + (count - 1) / 2.0);
        double oversampling = 1 / (alpha * count * stride);
        int blocks = (int) Math.ceil(FILTER_STRENGTH / Math.sqrt(1 - 1 / oversampling));
        KaiserBessel shape = KaiserBessel.of(blocks, oversampling);
        window = new Window(sampling.length(), stride, kernels);
        ComplexRow taps = ComplexRow.zero(blocks * stride);
        double delay = (blocks * stride - 1) / 2.0;
        for (int i = 0; i < blocks * stride; i++) {
            taps.re()[i] = (float) (shape.at((i - delay) / stride) * Math.cos(2 * Math.PI * centre * (i - delay)));
            taps.im()[i] = (float) (-shape.at((i - delay) / stride) * Math.sin(2 * Math.PI * centre * (i - delay)));
        }
        filter = kernels.filter(window.rows, window.columns, taps);
        int outputs = window.columns + blocks - 1;
        int middle = outputs / 2;
        kept = ComplexRow.zero(outputs);
        rotation = Spectrum.zero(count);
        double[] frequencies = new double[count];
        for (int k = 0; k < count; k++) {
            frequencies[k] = alpha * (sampling.grid().first() + k) * stride;
            rotation.re()[k] = (float) (1 / shape.transform(frequencies[k] - centre * stride));
        }
        gridding = new Gridding(outputs, frequencies, kernels);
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
        filter.apply(kept.re(), kept.im());
        gridding.transform(kept.re(), kept.im(), out.re(), out.im());
        Rows.rotate(out.re(), out.im(), rotation.re(), rotation.im());
    }
}
