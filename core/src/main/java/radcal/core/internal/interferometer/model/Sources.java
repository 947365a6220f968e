package radcal.core.internal.interferometer.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;

/** The radiance that each calibration view of a recording receives, computed once for each source and shared by all threads. */
public final class Sources {
    private final Recording recording;
    private final Settings settings;
    private final Map<Source, SourceRadiance> known = new ConcurrentHashMap<>();

    public Sources(Recording recording, Settings settings) {
        this.recording = recording;
        this.settings = settings;
    }

    /** For a view, by index. */
    public SourceRadiance of(int view) {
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
}
