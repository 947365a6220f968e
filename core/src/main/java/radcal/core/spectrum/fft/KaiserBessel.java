package radcal.core.spectrum.fft;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The gridding kernel of a non-uniform FFT, tabulated, and its Fourier transform. */
public final class KaiserBessel {
    private static final int STEPS = 1024;
    private static final Map<Integer, KaiserBessel> KNOWN = new ConcurrentHashMap<>();

    private final double[] kernel;
    private final double[] transform = new double[STEPS + 2];

    private KaiserBessel(int width, double oversampling) {

        double beta = Math.PI * Math.sqrt(Math.pow(width * (1 - 0.5 / oversampling), 2) - 0.8);
        kernel = new double[width * STEPS / 2 + 2];
        double peak = bessel(beta);
        for (int i = 0; i < kernel.length; i++) {
            double z = 2.0 * i / (width * STEPS);
            kernel[i] = bessel(beta * Math.sqrt(Math.max(0, 1 - z * z))) / peak;
        }
        for (int i = 0; i < transform.length; i++) {
            double x = Math.PI * width * i / (2.0 * STEPS);
            double root = Math.sqrt(beta * beta - x * x);
            transform[i] = width * (Math.exp(root) - Math.exp(-root)) / (2 * root * peak);
        }
    }

    /** The kernel of a width in grid steps. Its aliases are near exp(−π·width·√(1 − 1/oversampling)) of the signal. */
    public static KaiserBessel of(int width, double oversampling) {
        int twentieths = (int) (20 * Math.min(oversampling, 3));

        return KNOWN.computeIfAbsent(100 * twentieths + width, unused -> new KaiserBessel(width, twentieths / 20.0));
    }

    /** The kernel at a distance, in grid steps, of at most half its width. */
    public double at(double distance) {
        return between(kernel, Math.abs(distance) * STEPS);
    }

    /** The kernel's transform at up to half a cycle per grid step. */
    public double transform(double cycles) {
        return between(transform, Math.abs(cycles) * 2 * STEPS);
    }

    /** What undoes the kernel for so many samples, centred in a transform of some size. */
    public float[] taper(int samples, int size) {
        float[] taper = new float[samples];
        for (int m = 0, from = -samples / 2; m < samples; m++) {
            taper[m] = (float) (1 / transform((double) (from + m) / size));
        }
        return taper;
    }

    private static double between(double[] table, double position) {
        int i = (int) position;
        return table[i] + (position - i) * (table[i + 1] - table[i]);
    }

    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
