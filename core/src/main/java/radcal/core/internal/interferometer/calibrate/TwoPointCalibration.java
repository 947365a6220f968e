package radcal.core.internal.interferometer.calibrate;

import radcal.core.internal.interferometer.align.ImaginaryResidual;
import radcal.core.internal.interferometer.align.NoiseSpectrum;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Spectrum;

/**
 * Complex two-point calibration against the linearised blackbody and cold source as they were at one time. Its loops
 * are kept apart and small so that they vectorise.
 */
public final class TwoPointCalibration {
    public final int flags;
    public final ImaginaryResidual quadrature;

    private final Reading hot;
    private final Reading cold;
    private final float hotShare;
    private final float coldShare;
    private final float[] span;
    private final float[] floor;
    private final float[] coldRatio;
    /** The variance of one view of each source, and of each source's radiance, in radiance². */
    private final float[] hotNoise;

    private final float[] coldNoise;
    private final float[] hotSource;
    private final float[] coldSource;
    private final float[] ratio;

    public TwoPointCalibration(
            ReferenceTrend.Reference ofHot, ReferenceTrend.Reference ofCold, NoiseSpectrum noise, FrontEnd reader) {
        Settings settings = reader.settings;
        hot = ofHot.reading();
        cold = ofCold.reading();
        flags = hot.flags | cold.flags;
        hotShare = (float) ofHot.share();
        coldShare = (float) ofCold.share();
        Sources.Source upper = ofHot.source();
        Sources.Source lower = ofCold.source();
        quadrature = new ImaginaryResidual(
                hot.spectrum,
                cold.spectrum,
                noise.scale(upper.radiance(), hotShare, lower.radiance(), coldShare, settings),
                settings);
        floor = lower.radiance();
        int count = floor.length;
        span = new float[count];
        coldRatio = new float[count];
        hotNoise = new float[count];
        coldNoise = new float[count];
        hotSource = new float[count];
        coldSource = new float[count];
        ratio = new float[count];
        Spectrum phase = quadrature.phase;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            span[k] = upper.radiance()[k] - floor[k];
            coldRatio[k] =
                    (cold.spectrum.re()[k] * phase.re()[k] + cold.spectrum.im()[k] * phase.im()[k])
                            * quadrature.inverse[k];
            float gain = quadrature.inverse[k] * span[k];
            hotNoise[k] = noise.hot()[k] * gain * gain;
            coldNoise[k] = noise.cold()[k] * gain * gain;
            hotSource[k] = upper.variance(k);
            coldSource[k] = lower.variance(k);
        }
    }

    /** The noise-equivalent radiance of one blackbody view, by valid channel. */
    public float[] nedn(Settings settings) {
        float[] nedn = new float[settings.valid().count()];
        for (int k = 0; k < nedn.length; k++) {
            nedn[k] = (float) Math.sqrt(hotNoise[settings.firstValid() + k]);
        }
        return nedn;
    }

    /**
     * Calibrates a linearised view.
     *
     * @param curvatureUncertainty standard uncertainty of a2/a1; NaN leaves the systematic uncertainty unknown
     */
    public void calibrate(
            Reading view, ImaginaryResidual.Fit fit, double curvature, double curvatureUncertainty, Calibrated out) {
        quadrature.inPhase(view.spectrum, ratio);
        radiance(out.radiance);
        random((float) Math.max(0, Math.min(1, fit.ratio())), out.random);
        // A change of the curvature changes each view's gain by twice its DC excess over that gain.
        float scene = (float) (2 * curvatureUncertainty * view.excess / (1 + 2 * curvature * view.excess));
        float ofHot = (float) (2 * curvatureUncertainty * hot.excess / (1 + 2 * curvature * hot.excess));
        float ofCold = (float) (2 * curvatureUncertainty * cold.excess / (1 + 2 * curvature * cold.excess));
        nonlinear(scene - ofHot, scene - ofCold, ofHot - ofCold, out.systematic);
        withSources(out.systematic);
    }

    private void radiance(float[] out) {
        float[] inverse = quadrature.inverse;
        for (int k = 0; k < out.length; k++) {
            ratio[k] *= inverse[k];
            out[k] = ratio[k] * span[k] + floor[k];
        }
    }

    /** The view's own noise lies between the two sources', as its flux does. */
    private void random(float flux, float[] out) {
        for (int k = 0; k < out.length; k++) {
            float r = ratio[k];
            out[k] = (float) Math.sqrt(hotNoise[k] * (flux + hotShare * r * r)
                    + coldNoise[k] * (1 - flux + coldShare * (1 - r) * (1 - r)));
        }
    }

    private void nonlinear(float againstHot, float againstCold, float hotAgainstCold, float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = span[k] * (ratio[k] * againstHot + coldRatio[k] * (againstCold - ratio[k] * hotAgainstCold));
        }
    }

    private void withSources(float[] out) {
        for (int k = 0; k < out.length; k++) {
            float r = ratio[k];
            out[k] = (float) Math.sqrt(out[k] * out[k] + r * r * hotSource[k] + (1 - r) * (1 - r) * coldSource[k]);
        }
    }
}
