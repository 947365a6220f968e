package radcal.core.nonlinearity.model;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.nonlinearity.Recording;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/**
 * A scan mirror that polarises. Through it the instrument receives L + t·(L − B) in place of L, where B is Planck's law at the
 * mirror's temperature and t = product·cos 2(scan angle − axis). It serves all threads.
 */
public final class ScanMirror {
    /** Temperatures are rounded to a tenth of a kelvin, which changes the correction by under 1 %. */
    private static final double STEPS_PER_KELVIN = 10;

    private final Recording recording;
    private final ChannelGrid grid;
    private final Map<Long, float[]> emissions = new ConcurrentHashMap<>();

    ScanMirror(Recording recording, ChannelGrid grid) {
        this.recording = recording;
        this.grid = grid;
    }

    /** t for a view, by index; 0 where its angle or the mirror's temperature is unknown. */
    public float share(int view) {
        Recording.Polarisation polarisation = recording.polarisation();
        Recording.Pointing pointing = recording.pointing(view);
        return !pointing.isKnown()
                ? 0
                : (float) (polarisation.product()
                        * Math.cos(2 * Math.toRadians(pointing.scanAngle() - polarisation.axis())));
    }

    /** B by wide channel, for a view whose share is not 0; do not change it. */
    public float[] emission(int view) {
        return emissions.computeIfAbsent(
                Math.round(STEPS_PER_KELVIN * recording.pointing(view).mirrorKelvin()), steps -> {
                    float[] emission = new float[grid.count()];
                    for (int k = 0; k < emission.length; k++) {
                        emission[k] = (float) Planck.radiance(grid.wavenumber(k), (double) steps / STEPS_PER_KELVIN);
                    }
                    return emission;
                });
    }

    /** What the instrument receives of a source in a view. */
    SourceRadiance passed(SourceRadiance sent, int view) {
        float share = share(view);
        float[] emission = emission(view);
        SourceRadiance received = SourceRadiance.zero(emission.length);
        received.add(sent, 1 + share);
        for (int k = 0; k < emission.length; k++) {
            received.radiance()[k] -= share * emission[k];
            received.byMirror()[k] = share * (sent.radiance()[k] - emission[k]);
        }
        return received;
    }
}
