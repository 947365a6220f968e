package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Taper;
import radcal.core.spectrum.Transform;
import radcal.core.spectrum.fft.Rows;

/**
 * The window of a single-sided record that has every sample. Its weights take zero path difference to lie at one sample, but with
 * dispersion each wavenumber has its own, which costs 0.05 to 0.1 K in deep lines. So for the whole record the burst's phase is
 * first taken out by convolution, after Forman, and put back into the spectrum. The far end falls off as a step does that has only
 * the band's own fringes, so it can lie between samples.
 */
final class OneSidedWindow {
    /** The samples on each side that the convolution and the far end's step reach. */
    static final int REACH = 48;

    /** Under this share of its peak, the burst's spectrum tells no phase. */
    private static final double FAINT = 2e-3;

    private static final int BINS = 256;
    private static final int SUBSTEPS = 16;

    private final Sampling sampling;
    private final int shift;
    private final float[] weights;
    private final double[] phases;
    private final float[] linear;
    private final Interferogram weighted;

    /** What undoes the convolution and the window's shift, by channel. */
    private final Spectrum restore;

    private final float[] undelayed;

    /** For a burst that has its highest sample in the middle. */
    OneSidedWindow(Sampling sampling, Sides sides, double[] burst) {
        this.sampling = sampling;
        int length = sampling.length();
        // The short side leaves room to move the window over the far end.
        shift = (int) Math.copySign(REACH, sides.reach());
        double[] step = step();
        weights = new float[length];
        for (int n = 0; n < length; n++) {
            int path = n - length / 2 + shift;
            double inside = SUBSTEPS * (0.5 / sampling.cycles() - Math.abs(path) + REACH);
            int cell = (int) Math.max(0, Math.min(step.length - 2, inside));
            weights[n] = (float) (sides.weight(path)
                    * (step[cell] + Math.max(0, Math.min(1, inside - cell)) * (step[cell + 1] - step[cell])));
        }
        phases = sides.whole() ? phases(burst) : new double[BINS];
        undelayed = taps(0);
        linear = new float[length + 2 * REACH];
        weighted = new Interferogram(length);
        restore = Spectrum.zero(sampling.grid().count());
        for (int k = 0; k < restore.re().length; k++) {
            Complex response = Complex.ZERO;
            for (int n = -REACH; n <= REACH; n++) {
                response = response.add(ComplexUtils.polar2Complex(
                                1,
                                2
                                        * Math.PI
                                        * sampling.spacing()
                                        * sampling.grid().wavenumber(k)
                                        * n)
                        .multiply(undelayed[REACH + n]));
            }
            Complex inverse = response.conjugate().divide(Math.max(FAINT, response.abs() * response.abs()));
            restore.re()[k] = (float) inverse.getReal();
            restore.im()[k] = (float) inverse.getImaginary();
        }
        sampling.shift(restore, -shift, restore);
    }

    /** The running integral of a low-pass kernel that ends at the middle of the band. */
    private double[] step() {
        double cycles = sampling.spacing()
                * (sampling.grid().wavenumber(0) + sampling.grid().last());
        double[] step = new double[2 * REACH * SUBSTEPS + 1];
        for (int i = 1; i < step.length; i++) {
            double s = (i - 0.5) / SUBSTEPS - REACH;
            step[i] = step[i - 1] + Math.sin(Math.PI * cycles * s) / s * Math.pow(1 - s * s / (REACH * REACH), 2);
        }
        double whole = step[step.length - 1];
        return Arrays.stream(step).map(part -> part / whole).toArray();
    }

    /** By bin up to half a cycle a sample; it fades to 0 where the burst has no spectrum. */
    private static double[] phases(double[] burst) {
        int middle = burst.length / 2;
        double[] padded = new double[2 * BINS];
        for (int n = -middle; n <= middle; n++) {
            padded[Math.floorMod(n, padded.length)] =
                    burst[middle + n] / burst[middle] * Taper.hann(0.5 + 0.5 * n / (middle + 1));
        }
        new DoubleFFT_1D(padded.length).realForward(padded);
        double faint = FAINT * Arrays.stream(padded).map(Math::abs).max().orElseThrow();
        return IntStream.range(0, BINS)
                .mapToDouble(bin -> bin == 0 ? 0 : Math.atan2(padded[2 * bin + 1], padded[2 * bin] + faint))
                .toArray();
    }

    /** The weights of the samples round one that take out the phase, and a delay in samples. */
    private float[] taps(double delay) {
        double[] response = new double[2 * BINS];
        for (int bin = 0; bin < BINS; bin++) {
            double phase = phases[bin] - Math.PI * bin * delay / BINS;
            response[2 * bin] = Math.cos(phase);
            response[2 * bin + 1] = bin == 0 ? 1 : Math.sin(phase);
        }
        new DoubleFFT_1D(response.length).realInverse(response, true);
        float[] taps = new float[2 * REACH + 1];
        for (int n = -REACH; n <= REACH; n++) {
            taps[REACH + n] =
                    (float) (response[Math.floorMod(n, response.length)] * Taper.hann(0.5 + 0.5 * n / (REACH + 1)));
        }
        return taps;
    }

    /**
     * Writes the spectrum of a polynomial of a record, about some level.
     *
     * @param burst the sample of zero path difference, after which it lies by a further {@code delay}
     */
    void transform(
            Interferogram record,
            int burst,
            double delay,
            double level,
            FrontEnd.Weights polynomial,
            Transform transform,
            Spectrum out) {
        int first = burst - weights.length / 2 + shift - REACH;
        for (int i = 0; i < linear.length; i++) {
            double count = first + i >= 0 && first + i < record.length() ? record.at(first + i) - level : 0;
            // The checks have seen every sample of the plain window, and a gap just outside it is none of its own.
            linear[i] = Double.isFinite(count) ? (float) polynomial.of(count) : 0;
        }
        float[] taps = delay == 0 ? undelayed : taps(delay);
        float[] counts = weighted.fillCounts();
        for (int n = 0; n < counts.length; n++) {
            float sum = 0;
            for (int j = 0; j < taps.length && weights[n] != 0; j++) {
                sum += taps[j] * linear[n + j];
            }
            counts[n] = weights[n] * sum;
        }
        transform.window().load(weighted, 0);
        transform.apply(out);
        Rows.rotate(out.re(), out.im(), restore.re(), restore.im());
    }
}
