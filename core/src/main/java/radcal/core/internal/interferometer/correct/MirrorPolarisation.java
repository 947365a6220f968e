package radcal.core.internal.interferometer.correct;

import radcal.core.internal.interferometer.model.ScanMirror;
import radcal.core.internal.interferometer.model.SourceRadiance;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Settings;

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
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            float ratio = (radiance[k] - cold.radiance()[k]) / (hot.radiance()[k] - cold.radiance()[k]);
            float change = share * (emission[k] - radiance[k]) / (1 + share);
            float doubt = uncertainty * (change + ratio * hot.byMirror()[k] + (1 - ratio) * cold.byMirror()[k]);
            radiance[k] += change;
            systematic[k] = (float) Math.sqrt(systematic[k] * systematic[k] + doubt * doubt);
        }
    }
}
