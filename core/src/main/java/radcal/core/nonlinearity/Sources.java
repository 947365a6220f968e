package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/** The radiance that each blackbody view sends, ε·B(T) + (1 − ε)·B(T_environment), on the wide grid. */
final class Sources {
    private final Granule granule;
    private final ChannelGrid grid;
    private final Settings settings;
    private final double[] emissivity;
    private final Map<List<Double>, Source> known = new ConcurrentHashMap<>();

    /** Radiance by channel, with its change for one standard uncertainty of temperature and of emissivity. */
    record Source(float[] radiance, float[] byKelvin, float[] byEmissivity) {
        void add(Source other, float weight) {
            for (int k = 0; k < radiance.length; k++) {
                radiance[k] += weight * other.radiance[k];
                byKelvin[k] += weight * other.byKelvin[k];
                byEmissivity[k] += weight * other.byEmissivity[k];
            }
        }

        float variance(int channel) {
            return byKelvin[channel] * byKelvin[channel] + byEmissivity[channel] * byEmissivity[channel];
        }
    }

    Sources(Granule granule, Settings settings) {
        this.granule = granule;
        this.settings = settings;
        grid = settings.wide();
        emissivity = grid.wavenumbers();
        Arrays.setAll(emissivity, k -> granule.emissivity().at(emissivity[k]));
    }

    Source of(int view) {
        Granule.View look = granule.views().get(view);
        return known.computeIfAbsent(List.of(look.kelvin(), look.environmentKelvin()), unused -> compute(look));
    }

    /** The mean over some readings. */
    Source mean(List<Reading> readings) {
        Source mean = empty();
        float share = 1f / readings.size();
        for (Reading reading : readings) {
            mean.add(of(reading.view), share);
        }
        return mean;
    }

    Source empty() {
        return new Source(new float[grid.count()], new float[grid.count()], new float[grid.count()]);
    }

    private Source compute(Granule.View look) {
        Source source = empty();
        for (int k = 0; k < grid.count() && look.kelvin() > 0; k++) {
            double v = grid.wavenumber(k);
            double own = Planck.radiance(v, look.kelvin());
            double reflected = look.environmentKelvin() > 0 ? Planck.radiance(v, look.environmentKelvin()) : 0;
            source.radiance[k] = (float) (emissivity[k] * own + (1 - emissivity[k]) * reflected);
            source.byKelvin[k] =
                    (float) (emissivity[k] * Planck.slope(v, look.kelvin()) * settings.kelvinUncertainty());
            source.byEmissivity[k] = (float) ((own - reflected) * settings.emissivityUncertainty());
        }
        return source;
    }
}
