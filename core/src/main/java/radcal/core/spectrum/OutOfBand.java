package radcal.core.spectrum;

import java.util.HashMap;
import java.util.Map;
import radcal.core.PerThread;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.statistics.Sums;

/**
 * The spectra of a burst u, of u² and of u³ where the detector sees nothing. A linear interferogram has none there, so the mix
 * of the three that comes to nothing gives the non-linearity. The fields are the summed products of the three spectra, whose
 * powers of u their names give.
 *
 * @param values how many real numbers each spectrum has
 * @param samples how many were transformed
 */
public record OutOfBand(
        double p11, double p12, double p13, double p22, double p23, double p33, int values, int samples) {
    /** The taper's mean square is 3/8, while the artefacts lie at its top and meet the whole noise there. */
    public static final double NOISE_AT_CENTRE = 8.0 / 3;

    /** Bins next to the band and to zero, which the taper leaks into. */
    private static final int GUARD = 4;

    private static final PerThread<Map<Integer, Kernels.Fft>> TRANSFORMS = new PerThread<>(HashMap::new);

    /** From the samples round zero path difference, less their level. */
    public static OutOfBand of(double[] centre, Sampling sampling) {
        int n = Integer.highestOneBit(centre.length);
        double[] taper = Taper.hann(n, n);
        int offset = (centre.length - n) / 2;
        double peak = Double.MIN_NORMAL;
        for (double count : centre) {
            peak = Math.max(peak, Math.abs(count));
        }
        Spectrum first = Spectrum.zero(n);
        Spectrum others = Spectrum.zero(n);
        for (int i = 0; i < n; i++) {
            float u = (float) (centre[offset + i] / peak);
            first.re()[i] = (float) taper[i] * u;
            others.re()[i] = first.re()[i] * u;
            others.im()[i] = others.re()[i] * u;
        }
        Kernels.Fft fft = TRANSFORMS.get().computeIfAbsent(n, Kernels.plain()::fft);
        fft.forward(first.re(), first.im());
        fft.forward(others.re(), others.im());
        double low = sampling.grid().wavenumber(0) * n * sampling.spacing() - GUARD;
        double high = sampling.grid().last() * n * sampling.spacing() + GUARD;
        double[][] powers = new double[3][n];
        int values = 0;
        float[] re = others.re();
        float[] im = others.im();
        for (int k = GUARD; k < n / 2; k++) {
            if (k < low || k > high) {
                // Two real records share one complex transform.
                powers[0][values] = first.re()[k];
                powers[1][values] = (re[k] + re[n - k]) / 2;
                powers[2][values++] = (im[k] + im[n - k]) / 2;
                powers[0][values] = first.im()[k];
                powers[1][values] = (im[k] - im[n - k]) / 2;
                powers[2][values++] = (re[n - k] - re[k]) / 2;
            }
        }
        double square = peak * peak;
        return new OutOfBand(
                square * Sums.dot(powers[0], powers[0]),
                square * peak * Sums.dot(powers[0], powers[1]),
                square * square * Sums.dot(powers[0], powers[2]),
                square * square * Sums.dot(powers[1], powers[1]),
                square * square * peak * Sums.dot(powers[1], powers[2]),
                square * square * square * Sums.dot(powers[2], powers[2]),
                values,
                n);
    }

    /** What white noise of so many counts a sample adds to {@code p11}. */
    public double noisePower(double noise) {
        return values * noise * noise * samples / (2 * NOISE_AT_CENTRE);
    }

    /** The summed product of two mixes, each given by its weights of u, u² and u³. */
    public double product(double[] a, double[] b) {
        return a[0] * (p11 * b[0] + p12 * b[1] + p13 * b[2])
                + a[1] * (p12 * b[0] + p22 * b[1] + p23 * b[2])
                + a[2] * (p13 * b[0] + p23 * b[1] + p33 * b[2]);
    }
}
