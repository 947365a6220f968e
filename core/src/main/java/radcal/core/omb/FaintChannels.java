package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;

/**
 * O−B where a channel's noise is not small beside its radiance, as in the short waves of cold scenes. Temperature is a concave
 * function of radiance and has no value below zero, so noise would bias it. There the difference is taken in radiance, and divided
 * by the slope of Planck's law at the background. Only the background decides which values those are, since the noise must not.
 */
final class FaintChannels {
    /** With less noise than this share of the radiance, a temperature's bias is under 0.02 K. */
    private static final double NOISY = 0.05;

    /** A file of temperatures has lost its negative radiances, which matters below so many times the noise. */
    private static final double TRUNCATED = 3;

    /** A value with more noise than this, in kelvin, would only hide the others. */
    private static final double USELESS_KELVIN = 50;

    private static final int LEAST_SAMPLES = 8;

    private final double[] wavenumbers;
    private final double[] noise;
    private final float[] faintBelow;
    private final int[] channels;
    private final boolean kelvin;

    /** From the observed and the simulated spectra of some clear footprints; the former are in kelvin or radiance. */
    FaintChannels(double[] wavenumbers, boolean kelvin, List<float[][]> samples) {
        this.wavenumbers = wavenumbers;
        this.kelvin = kelvin;
        noise = new double[wavenumbers.length];
        faintBelow = new float[wavenumbers.length];
        Parallel.forEach(samples.size() < LEAST_SAMPLES ? 0 : noise.length, k -> {
            double[] differences = new double[samples.size()];
            Arrays.setAll(
                    differences,
                    i -> radiance(k, samples.get(i)[0][k]) - Planck.radiance(wavenumbers[k], samples.get(i)[1][k]));
            noise[k] = Moments.robustDeviation(differences);
            faintBelow[k] = (float) Planck.temperature(wavenumbers[k], noise[k] / NOISY);
        });
        channels = IntStream.range(0, noise.length)
                .filter(k -> faintBelow[k] > 150)
                .toArray();
    }

    private double radiance(int k, double observed) {
        return kelvin ? Planck.radiance(wavenumbers[k], observed) : observed;
    }

    /** For a faint value, puts the background in place of the observed temperature, and that less O−B in place of the background. */
    void linearise(float[] observed, float[] seen, float[] modelled) {
        for (int k : channels) {
            if (modelled[k] < faintBelow[k]) {
                double expected = Planck.radiance(wavenumbers[k], modelled[k]);
                double slope = Planck.slope(wavenumbers[k], modelled[k]);
                boolean usable = noise[k] < USELESS_KELVIN * slope && !(kelvin && expected < TRUNCATED * noise[k]);
                seen[k] = modelled[k];
                modelled[k] =
                        usable ? (float) (modelled[k] - (radiance(k, observed[k]) - expected) / slope) : Float.NaN;
            }
        }
    }
}
