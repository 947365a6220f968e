package radcal.core.internal.interferometer.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/** The radiance that each blackbody view sends, ε·B(T) + (1 − ε)·B(T_environment), on the wide grid. Space sends none. */
public final class Sources {
    private final Granule granule;
    private final ChannelGrid grid;
    private final Settings settings;
    private final Recording recording;
    private final Map<List<Object>, Source> known = new ConcurrentHashMap<>();

    /** Radiance by channel, with its change for one standard uncertainty of temperature and of emissivity. */
    public record Source(float[] radiance, float[] byKelvin, float[] byEmissivity) {
        public void add(Source other, float weight) {
            for (int k = 0; k < radiance.length; k++) {
                radiance[k] += weight * other.radiance[k];
                byKelvin[k] += weight * other.byKelvin[k];
                byEmissivity[k] += weight * other.byEmissivity[k];
            }
        }

        public float variance(int channel) {
            return byKelvin[channel] * byKelvin[channel] + byEmissivity[channel] * byEmissivity[channel];
        }
    }

    public Sources(Recording recording, Settings settings) {
        this.recording = recording;
        granule = recording.granule();
        this.settings = settings;
        grid = settings.wide();
    }

    public Source of(int view) {
        Granule.View look = granule.views().get(view);
        Curve emissivity = recording.emissivity(view);
        return known.computeIfAbsent(
                List.of(look.isSpace(), look.kelvin(), look.environmentKelvin(), emissivity),
                unused -> compute(look, emissivity));
    }

    /** The mean over some readings. */
    public Source mean(List<Reading> readings) {
        Source mean = empty();
        float share = 1f / readings.size();
        for (Reading reading : readings) {
            mean.add(of(reading.view), share);
        }
        return mean;
    }

    public Source empty() {
        return new Source(new float[grid.count()], new float[grid.count()], new float[grid.count()]);
    }

    private Source compute(Granule.View look, Curve curve) {
        Source source = empty();
        for (int k = 0; k < grid.count() && look.kelvin() > 0 && !look.isSpace(); k++) {
            double emissivity = curve.at(grid.wavenumber(k));
            double v = grid.wavenumber(k);
            double own = Planck.radiance(v, look.kelvin());
            double reflected = look.environmentKelvin() > 0 ? Planck.radiance(v, look.environmentKelvin()) : own;
            source.radiance[k] = (float) (emissivity * own + (1 - emissivity) * reflected);
            source.byKelvin[k] = (float) (emissivity * Planck.slope(v, look.kelvin()) * settings.kelvinUncertainty());
            source.byEmissivity[k] = (float) ((own - reflected) * settings.emissivityUncertainty());
        }
        return source;
    }
}
