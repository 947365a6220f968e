package radcal.core.spectrum;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The gridding kernel of a non-uniform FFT, tabulated, and its Fourier transform. */
final class KaiserBessel {
    private static final int STEPS = 2048;
    private static final Map<Integer, KaiserBessel> KNOWN = new ConcurrentHashMap<>();
    final int width;
    private final double[] kernel;
    private final double[] transform = new double[STEPS + 2];

    private KaiserBessel(int width, double oversampling) {
        this.width = width;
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

    /** The narrowest kernel whose aliases are near e^(−π·strength) of the signal, at an oversampling of 1.2 or more. */
    static KaiserBessel of(double oversampling, double strength) {
        int twentieths = (int) (20 * Math.min(oversampling, 3));
        int width = (int) Math.ceil(strength / Math.sqrt(1 - 20.0 / twentieths));
        return KNOWN.computeIfAbsent(100 * twentieths + width, unused -> new KaiserBessel(width, twentieths / 20.0));
    }

    /** The kernel at a distance, in grid steps, of at most half its width. */
    double at(double distance) {
        return between(kernel, Math.abs(distance) * STEPS);
    }

    /** The kernel's transform at up to half a cycle per grid step. */
    double transform(double cycles) {
        return between(transform, Math.abs(cycles) * 2 * STEPS);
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
