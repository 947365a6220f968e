package radcal.core.nonlinearity.calibrate;

import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.align.NoiseSpectrum;
import radcal.core.nonlinearity.correct.DopplerShift;
import radcal.core.spectrum.Spectrum;

/**
 * L = r·(L_hot − L_cold) + L_cold with r = Re[(C − C_cold)/(C_hot − C_cold)], in mW/(m² sr cm⁻¹): the complex calibration of Revercomb et al.
 * (1988), which cancels the instrument's own emission whatever its phase. Its loops are kept apart and small so that they vectorise.
 */
public final class TwoPointCalibration {
    private final ReferencePair pair;
    private final ImaginaryResidual imaginary;
    private final UncertaintyBudget budget;
    private final float[] span;
    private final float[] floor;
    private final float[] ratio;
    private DopplerShift.@Nullable Slopes slopes;

    /** With the pair's own phase, or that of {@code phased}. */
    TwoPointCalibration(
            ReferencePair pair, @Nullable ImaginaryResidual phased, NoiseSpectrum noise, Settings settings) {
        this.pair = pair;
        float[] upper = pair.hot().source().radiance();
        floor = pair.cold().source().radiance();
        imaginary = new ImaginaryResidual(
                pair.hot().spectrum(),
                pair.cold().spectrum(),
                phased,
                noise.scale(
                        upper,
                        (float) pair.hot().share(),
                        floor,
                        (float) pair.cold().share(),
                        settings),
                settings);
        span = new float[floor.length];
        ratio = new float[floor.length];
        for (int k = 0; k < span.length; k++) {
            span[k] = upper[k] - floor[k];
        }
        budget = new UncertaintyBudget(pair, imaginary, span, noise, settings);
    }

    public ImaginaryResidual imaginary() {
        return imaginary;
    }

    ReferencePair pair() {
        return pair;
    }

    DopplerShift.Slopes slopes(Settings settings) {
        if (slopes == null) {
            slopes = DopplerShift.Slopes.of(pair.hot().spectrum(), pair.cold().spectrum(), span, settings);
        }
        return slopes;
    }

    /** Counts for a unit of radiance, by valid channel. */
    float[] responsivity(Settings settings) {
        float[] responsivity = new float[settings.valid().count()];
        for (int k = 0; k < responsivity.length; k++) {
            responsivity[k] = 1 / (imaginary.inverse()[settings.firstValid() + k] * span[settings.firstValid() + k]);
        }
        return responsivity;
    }

    /** Writes the imaginary part of a linear spectrum, as radiance. */
    void imaginaryRadiance(Spectrum view, float[] out) {
        imaginary.inQuadrature(view, out);
        for (int k = 0; k < out.length; k++) {
            out[k] *= imaginary.inverse()[k] * span[k];
        }
    }

    /** The faults of the calibration views, where a source has no clean one. */
    int flags() {
        return pair.hot().flags() | pair.cold().flags();
    }

    /** The noise-equivalent radiance of one blackbody view, by valid channel. */
    float[] nedn(Settings settings) {
        return budget.nedn(settings);
    }

    /** See {@link UncertaintyBudget#parts}. */
    double[] parts(int k, double radiance, UncertaintyBudget.Scene scene) {
        return budget.parts(k, (radiance - floor[k]) / span[k], scene);
    }

    /** Calibrates a linear spectrum. */
    void calibrate(Spectrum view, UncertaintyBudget.Scene scene, Calibrated out) {
        radiance(view, out.radiance());
        budget.write(ratio, scene, out);
    }

    /** The same without the uncertainties. */
    void radiance(Spectrum view, float[] out) {
        imaginary.inPhase(view, ratio);
        radiance(imaginary.inverse(), out);
    }

    private void radiance(float[] inverse, float[] out) {
        for (int k = 0; k < out.length; k++) {
            ratio[k] *= inverse[k];
            out[k] = ratio[k] * span[k] + floor[k];
        }
    }
}
