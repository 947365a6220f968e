package radcal.core.nonlinearity;

import java.util.List;
import radcal.core.spectrum.Spectrum;

/**
 * Complex two-point calibration against the mean linearised blackbody and cold views of one window of time. Its loops
 * are kept apart and small so that they vectorise.
 */
final class TwoPoint {
    private static final double NOISE_MARGIN = 1.25;
    private static final double MODEL_ERROR = 1e-3;
    private static final double DECISIVE_VARIANCES = 60;
    final int flags;
    private final Settings settings;
    private final Reading hot;
    private final Reading cold;
    private final float hotShare;
    private final float coldShare;
    /** The unit phase of hot less cold. */
    private final Spectrum phase;
    /** One over the magnitude of hot less cold. */
    private final float[] inverse;

    private final float[] span;
    private final float[] floor;
    private final float[] coldRatio;
    private final float[] noise;
    private final float[] sourceVariance;
    private final float[] quadrature;
    private final float[] ratio;
    private final double noisePower;
    private final double signalPower;

    /** With {@code variance} the noise of one view's real or imaginary part, by channel. */
    TwoPoint(List<Reading> hots, List<Reading> colds, Sources sources, float[] variance, Settings settings) {
        this.settings = settings;
        hot = Reading.mean(hots);
        cold = Reading.mean(colds);
        flags = hot.flags | cold.flags;
        hotShare = 1f / hots.size();
        coldShare = 1f / colds.size();
        int count = variance.length;
        Sources.Source source = sources.mean(hots);
        floor = sources.mean(colds).radiance();
        phase = Spectrum.zero(count);
        phase.add(hot.spectrum, 1);
        phase.add(cold.spectrum, -1);
        inverse = new float[count];
        span = new float[count];
        coldRatio = new float[count];
        noise = new float[count];
        sourceVariance = new float[count];
        quadrature = new float[count];
        ratio = new float[count];
        double noiseSum = 0;
        double signalSum = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            noiseSum += variance[k];
            signalSum += phase.power(k);
            inverse[k] = (float) (1 / Math.sqrt(phase.power(k)));
            phase.re()[k] *= inverse[k];
            phase.im()[k] *= inverse[k];
            span[k] = source.radiance()[k] - floor[k];
            coldRatio[k] =
                    (cold.spectrum.re()[k] * phase.re()[k] + cold.spectrum.im()[k] * phase.im()[k]) * inverse[k];
            noise[k] = (float) Math.sqrt(variance[k]) * inverse[k] * span[k];
            sourceVariance[k] =
                    source.byKelvin()[k] * source.byKelvin()[k] + source.byEmissivity()[k] * source.byEmissivity()[k];
        }
        noisePower = noiseSum;
        signalPower = signalSum;
    }

    /** The noise-equivalent radiance of one view, on the wide grid. */
    float[] nedn() {
        return noise;
    }

    /** The summed square of the imaginary part over the valid channels, in counts. */
    double residual(Spectrum view) {
        project(view.im(), view.re(), cold.spectrum.im(), cold.spectrum.re(), -1, quadrature);
        float even = 0;
        float odd = 0;
        int k = settings.firstValid();
        for (; k + 1 < settings.endValid(); k += 2) {
            even += quadrature[k] * quadrature[k];
            odd += quadrature[k + 1] * quadrature[k + 1];
        }
        return even + odd + (k < settings.endValid() ? quadrature[k] * quadrature[k] : 0);
    }

    private void project(float[] a, float[] b, float[] coldA, float[] coldB, float sign, float[] out) {
        float[] re = phase.re();
        float[] im = phase.im();
        for (int k = 0; k < out.length; k++) {
            out[k] = (a[k] - coldA[k]) * re[k] + sign * (b[k] - coldB[k]) * im[k];
        }
    }

    /** Whether a residual is large enough to look for a slip. */
    boolean suspect(double residual) {
        return residual > NOISE_MARGIN * expected() + MODEL_ERROR * MODEL_ERROR * signalPower;
    }

    /** The residual that a shift must beat to count as the repair of a slip. */
    double toBeat(double residual) {
        return residual
                - Math.max(
                        0.2 * residual,
                        DECISIVE_VARIANCES * noisePower / settings.valid().count());
    }

    /** Whether a residual is too large for a good view. */
    boolean excessive(double residual) {
        return residual > 2 * expected() + settings.imaginaryLimit() * settings.imaginaryLimit() * signalPower;
    }

    private double expected() {
        return noisePower * (1 + Math.max(hotShare, coldShare));
    }

    /**
     * Calibrates a linearised view.
     *
     * @param curvatureUncertainty standard uncertainty of a2/a1; NaN leaves the systematic uncertainty unknown
     */
    void calibrate(Reading view, double curvature, double curvatureUncertainty, Calibrated out) {
        project(view.spectrum.re(), view.spectrum.im(), cold.spectrum.re(), cold.spectrum.im(), 1, ratio);
        radiance(out.radiance);
        random(out.random);
        // A change of the curvature changes each view's gain by twice its DC excess over that gain.
        float scene = (float) (2 * curvatureUncertainty * view.excess / (1 + 2 * curvature * view.excess));
        float ofHot = (float) (2 * curvatureUncertainty * hot.excess / (1 + 2 * curvature * hot.excess));
        float ofCold = (float) (2 * curvatureUncertainty * cold.excess / (1 + 2 * curvature * cold.excess));
        nonlinear(scene - ofHot, scene - ofCold, ofHot - ofCold, out.systematic);
        withSource(out.systematic);
    }

    private void radiance(float[] out) {
        for (int k = 0; k < out.length; k++) {
            ratio[k] *= inverse[k];
            out[k] = ratio[k] * span[k] + floor[k];
        }
    }

    private void random(float[] out) {
        for (int k = 0; k < out.length; k++) {
            float r = ratio[k];
            out[k] = noise[k] * (float) Math.sqrt(1 + hotShare * r * r + coldShare * (1 - r) * (1 - r));
        }
    }

    private void nonlinear(float againstHot, float againstCold, float hotAgainstCold, float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = span[k] * (ratio[k] * againstHot + coldRatio[k] * (againstCold - ratio[k] * hotAgainstCold));
        }
    }

    private void withSource(float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = (float) Math.sqrt(out[k] * out[k] + ratio[k] * ratio[k] * sourceVariance[k]);
        }
    }
}
