package radcal.core.nonlinearity.correct;

import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.ScanMirror;
import radcal.core.nonlinearity.model.SourceRadiance;

/**
 * Takes the {@link ScanMirror}'s polarisation out of a calibrated scene: L = (L′ + t·B)/(1 + t). The sources had theirs put in
 * before the calibration. All three changes follow from one product, so they are summed with their signs for the uncertainty.
 *
 * @param uncertainty the relative standard uncertainty of that sum
 */
public record MirrorPolarisation(ScanMirror mirror, Settings settings, float uncertainty) {
    /** For a view, by index, that was calibrated against two sources. */
    public void remove(int view, SourceRadiance hot, SourceRadiance cold, Calibrated out) {
        float share = mirror.share(view);
        float[] radiance = out.radiance();
        float[] systematic = out.systematic();
        float[] emission = share == 0 ? radiance : mirror.emission(view);
        float[] doubt = new float[radiance.length];
        bySources(radiance, hot, cold, doubt);
        change(radiance, emission, share / (1 + share), doubt);
        widen(systematic, doubt);
    }

    /** For a view whose angle or mirror is unknown: the mirror is taken to be as warm as the blackbody, and the angle to be any. */
    public void allowFor(float product, SourceRadiance hot, Calibrated out) {
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            out.systematic()[k] =
                    (float) Math.hypot(out.systematic()[k], product * (hot.radiance()[k] - out.radiance()[k]));
        }
    }

    /** This loop and the next two are kept apart so that they vectorise. */
    private void bySources(float[] radiance, SourceRadiance hot, SourceRadiance cold, float[] doubt) {
        float[] upper = hot.radiance();
        float[] lower = cold.radiance();
        float[] ofHot = hot.byMirror();
        float[] ofCold = cold.byMirror();
        for (int k = settings.firstValid(), end = settings.endValid(); k < end; k++) {
            doubt[k] = ofCold[k] + (radiance[k] - lower[k]) / (upper[k] - lower[k]) * (ofHot[k] - ofCold[k]);
        }
    }

    private void change(float[] radiance, float[] emission, float share, float[] doubt) {
        for (int k = settings.firstValid(), end = settings.endValid(); k < end; k++) {
            float change = share * (emission[k] - radiance[k]);
            radiance[k] += change;
            doubt[k] += change;
        }
    }

    private void widen(float[] systematic, float[] doubt) {
        float square = uncertainty * uncertainty;
        for (int k = settings.firstValid(), end = settings.endValid(); k < end; k++) {
            systematic[k] = (float) Math.sqrt(systematic[k] * systematic[k] + square * doubt[k] * doubt[k]);
        }
    }
}
