package radcal.core.spectrum;

import static radcal.core.statistics.Sums.dot;

import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The complex spectra of some tapered samples y and of y², from which Eq. 14 to 18 of Guo et al. find a quadratic term.
 *
 * @param linear the spectrum of y, with real and imaginary parts in turn
 * @param square that of y²
 */
public record SquaredSpectra(double[] linear, double[] square) {
    public static SquaredSpectra of(double[] samples, double[] taper) {
        double[] linear = new double[samples.length];
        double[] square = new double[samples.length];
        for (int i = 0; i < samples.length; i++) {
            linear[i] = taper[i] * samples[i];
            square[i] = linear[i] * samples[i];
        }
        DoubleFFT_1D fft = Plans.doubles(samples.length);
        fft.realForward(linear);
        fft.realForward(square);
        return new SquaredSpectra(linear, square);
    }

    public int bins() {
        return linear.length / 2;
    }

    /** The modulus of the spectrum of y + a·y² in a bin. */
    public double modulus(int bin, double a) {
        return Math.hypot(linear[2 * bin] + a * square[2 * bin], linear[2 * bin + 1] + a * square[2 * bin + 1]);
    }

    /** The summed power of y + a·y² from one bin up to another. */
    public double power(int from, int to, double a) {
        return dot(linear, linear, 2 * from, 2 * to)
                + a * (2 * dot(linear, square, 2 * from, 2 * to) + a * squarePower(from, to));
    }

    /** The summed power of y² from one bin up to another. */
    public double squarePower(int from, int to) {
        return dot(square, square, 2 * from, 2 * to);
    }

    /** The a that leaves y + a·y² the least power from one bin up to another. */
    public double nulling(int from, int to) {
        return -dot(linear, square, 2 * from, 2 * to) / Math.max(Double.MIN_NORMAL, squarePower(from, to));
    }
}
