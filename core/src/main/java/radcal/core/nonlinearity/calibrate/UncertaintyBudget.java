package radcal.core.nonlinearity.calibrate;

import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.align.NoiseSpectrum;
import radcal.core.nonlinearity.model.SourceRadiance;

/**
 * The standard uncertainties of a two-point calibration, as radiance, for a scene at r between the cold source (0) and the hot one (1).
 *
 * <ul>
 *   <li>Random: the scene's own noise, with r² times that of the hot reference and (1 − r)² times that of the cold one.
 *   <li>Systematic: each source's temperature and emissivity with the same weights, and what a change of b does to the three gains 1 + 2·b·excess. Then what the data shows: the campaign's closure, and the calibration views' misfit.
 * </ul>
 */
final class UncertaintyBudget {
    private final double hotExcess;
    private final double coldExcess;
    private final float hotShare;
    private final float coldShare;
    private final float[] span;
    private final float[] coldRatio;

    /** The variance of one view of each source, and of each source's radiance, in radiance². */
    private final float[] hotNoise;

    private final float[] coldNoise;
    private final float[] hotSource;
    private final float[] coldSource;

    /**
     * What the budget needs to know of a scene.
     *
     * @param ratio its mean r
     * @param excess its DC count above the cold view's total
     * @param curvatureUncertainty that of b; NaN leaves the systematic uncertainty unknown
     * @param misfit what the calibration views miss of each other, as a share of the distance between the sources
     * @param closure what the campaign left of its sources, as a multiple of {@code slopes}
     * @param slopes of Planck's law at the blackbody, by wide channel
     */
    record Scene(
            double ratio,
            double excess,
            double curvature,
            double curvatureUncertainty,
            float misfit,
            float closure,
            float[] slopes) {
        /** The relative change of a view's gain for one standard uncertainty of b. */
        float gainChange(double ofExcess) {
            return (float) (2 * curvatureUncertainty * ofExcess / (1 + 2 * curvature * ofExcess));
        }
    }

    UncertaintyBudget(
            ReferencePair pair, ImaginaryResidual imaginary, float[] span, NoiseSpectrum noise, Settings settings) {
        this.span = span;
        hotExcess = pair.hot().excess();
        coldExcess = pair.cold().excess();
        hotShare = (float) pair.hot().share();
        coldShare = (float) pair.cold().share();
        coldRatio = new float[span.length];
        hotNoise = new float[span.length];
        coldNoise = new float[span.length];
        hotSource = new float[span.length];
        coldSource = new float[span.length];
        SourceRadiance upper = pair.hot().source();
        SourceRadiance lower = pair.cold().source();
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            coldRatio[k] = imaginary.coldRatio(k);
            float gain = imaginary.inverse()[k] * span[k];
            hotNoise[k] = noise.hot()[k] * gain * gain;
            coldNoise[k] = noise.cold()[k] * gain * gain;
            hotSource[k] = upper.variance(k);
            coldSource[k] = lower.variance(k);
        }
    }

    float[] nedn(Settings settings) {
        float[] nedn = new float[settings.valid().count()];
        for (int k = 0; k < nedn.length; k++) {
            nedn[k] = (float) Math.sqrt(hotNoise[settings.firstValid() + k]);
        }
        return nedn;
    }

    void write(float[] ratio, Scene scene, Calibrated out) {
        random(ratio, (float) Math.max(0, Math.min(1, scene.ratio)), out.random());
        float own = scene.gainChange(scene.excess);
        float hot = scene.gainChange(hotExcess);
        float cold = scene.gainChange(coldExcess);
        nonlinear(ratio, own - hot, own - cold, hot - cold, out.systematic());
        withSources(ratio, out.systematic());
        withMisses(scene.misfit, scene.closure, scene.slopes, out.systematic());
    }

    private void withMisses(float misfit, float closure, float[] slopes, float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = (float)
                    Math.sqrt(out[k] + misfit * misfit * span[k] * span[k] + closure * closure * slopes[k] * slopes[k]);
        }
    }

    /** What the non-linearity, the hot source, the cold source and the misfit give in one channel, for a scene's radiance there. */
    double[] parts(int k, double ratio, Scene scene) {
        double own = scene.gainChange(scene.excess);
        double hot = scene.gainChange(hotExcess);
        double cold = scene.gainChange(coldExcess);
        return new double[] {
            Math.abs(span[k] * (ratio * (own - hot) + coldRatio[k] * (own - cold - ratio * (hot - cold)))),
            Math.abs(ratio) * Math.sqrt(hotSource[k]),
            Math.abs(1 - ratio) * Math.sqrt(coldSource[k]),
            scene.misfit * span[k]
        };
    }

    /** The view's own noise lies between the two sources', as its flux does. */
    private void random(float[] ratio, float flux, float[] out) {
        for (int k = 0; k < out.length; k++) {
            float r = ratio[k];
            out[k] = (float) Math.sqrt(hotNoise[k] * (flux + hotShare * r * r)
                    + coldNoise[k] * (1 - flux + coldShare * (1 - r) * (1 - r)));
        }
    }

    private void nonlinear(float[] ratio, float againstHot, float againstCold, float hotAgainstCold, float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = span[k] * (ratio[k] * againstHot + coldRatio[k] * (againstCold - ratio[k] * hotAgainstCold));
        }
    }

    /** Leaves the variance. */
    private void withSources(float[] ratio, float[] out) {
        for (int k = 0; k < out.length; k++) {
            float r = ratio[k];
            out[k] = out[k] * out[k] + r * r * hotSource[k] + (1 - r) * (1 - r) * coldSource[k];
        }
    }
}
