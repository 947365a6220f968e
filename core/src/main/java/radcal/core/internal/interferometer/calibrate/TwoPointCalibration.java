package radcal.core.internal.interferometer.calibrate;

import radcal.core.internal.interferometer.align.ImaginaryResidual;
import radcal.core.internal.interferometer.align.NoiseSpectrum;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;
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

    TwoPointCalibration(ReferencePair pair, NoiseSpectrum noise, Settings settings) {
        this.pair = pair;
        float[] upper = pair.hot().source().radiance();
        floor = pair.cold().source().radiance();
        imaginary = new ImaginaryResidual(
                pair.hot().spectrum(),
                pair.cold().spectrum(),
                noise.scale(
                        upper,
                        (float) pair.hot().share(),
                        floor,
                        (float) pair.cold().share(),
                        settings),
                settings);
        span = new float[floor.length];
        ratio = new float[floor.length];
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            span[k] = upper[k] - floor[k];
        }
        budget = new UncertaintyBudget(pair, imaginary, span, noise, settings);
    }

    public ImaginaryResidual imaginary() {
        return imaginary;
    }

    /** The faults of the calibration views, where a source has no clean one. */
    int flags() {
        return pair.hot().flags() | pair.cold().flags();
    }

    /** The noise-equivalent radiance of one blackbody view, by valid channel. */
    float[] nedn(Settings settings) {
        return budget.nedn(settings);
    }

    /** Calibrates a linear spectrum. */
    void calibrate(Spectrum view, UncertaintyBudget.Scene scene, Calibrated out) {
        imaginary.inPhase(view, ratio);
        radiance(imaginary.inverse(), out.radiance());
        budget.write(ratio, scene, out);
    }

    private void radiance(float[] inverse, float[] out) {
        for (int k = 0; k < out.length; k++) {
            ratio[k] *= inverse[k];
            out[k] = ratio[k] * span[k] + floor[k];
        }
    }
}
