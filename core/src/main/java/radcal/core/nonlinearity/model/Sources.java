package radcal.core.nonlinearity.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.radiometry.Planck;

/** The radiance that each calibration view of a recording receives, computed once for each source and shared by all threads. */
public final class Sources {
    private final Recording recording;
    private final Settings settings;
    private final Map<Source, SourceRadiance> known = new ConcurrentHashMap<>();

    private final Map<Integer, SourceRadiance> polarised = new ConcurrentHashMap<>();
    private final Map<Double, float[]> slopes = new ConcurrentHashMap<>();
    private final ScanMirror mirror;

    public Sources(Recording recording, Settings settings) {
        mirror = new ScanMirror(recording, settings.wide());
        this.recording = recording;
        this.settings = settings;
    }

    public ScanMirror mirror() {
        return mirror;
    }

    /** What reaches the instrument in a view, by index. */
    public SourceRadiance of(int view) {
        return mirror.share(view) == 0
                ? sent(view)
                : polarised.computeIfAbsent(view, unused -> mirror.passed(sent(view), view));
    }

    /** What leaves its source. */
    public SourceRadiance sent(int view) {
        return known.computeIfAbsent(
                Source.of(recording.granule().views().get(view), recording.emissivity(view)),
                source -> source.radiance(settings));
    }

    public SourceRadiance mean(List<? extends Transformed> scans) {
        SourceRadiance mean = SourceRadiance.zero(settings.wide().count());
        float share = 1f / scans.size();
        for (Transformed scan : scans) {
            mean.add(of(scan.view()), share);
        }
        return mean;
    }

    /** The slope of Planck's law at the source of a view, by wide channel; do not change it. */
    public float[] slopes(int view) {
        return slopes.computeIfAbsent(recording.granule().views().get(view).kelvin(), kelvin -> {
            float[] slope = new float[settings.wide().count()];
            for (int k = 0; k < slope.length; k++) {
                slope[k] = (float) Planck.slope(settings.wide().wavenumber(k), kelvin);
            }
            return slope;
        });
    }
}
