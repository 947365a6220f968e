package radcal.core.nonlinearity.model;

import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Settings;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/** What a calibration view looks at. */
public sealed interface Source {
    /** Its radiance on some channels, with what the settings' uncertainties do to that. */
    SourceRadiance radiance(Settings settings);

    static Source of(Granule.View view, Curve emissivity) {
        return view.isSpace() || !(view.kelvin() > 0)
                ? new Space()
                : new Blackbody(
                        view.kelvin(),
                        view.environmentKelvin() > 0 ? view.environmentKelvin() : view.kelvin(),
                        emissivity);
    }

    /** It emits nothing in the infrared, and reflects nothing. */
    record Space() implements Source {
        @Override
        public SourceRadiance radiance(Settings settings) {
            return SourceRadiance.zero(settings.wide().count());
        }
    }

    /** It sends ε·B(T) + (1 − ε)·B(T_environment), where B is Planck's law. */
    record Blackbody(double kelvin, double environmentKelvin, Curve emissivity) implements Source {
        @Override
        public SourceRadiance radiance(Settings settings) {
            ChannelGrid grid = settings.wide();
            SourceRadiance sent = SourceRadiance.zero(grid.count());
            for (int k = 0; k < grid.count(); k++) {
                double v = grid.wavenumber(k);
                double emitted = emissivity.at(v);
                double own = Planck.radiance(v, kelvin);
                double reflected = Planck.radiance(v, environmentKelvin);
                sent.radiance()[k] = (float) (emitted * own + (1 - emitted) * reflected);
                sent.byKelvin()[k] = (float) (emitted * Planck.slope(v, kelvin) * settings.kelvinUncertainty());
                sent.byEmissivity()[k] = (float) ((own - reflected) * settings.emissivityUncertainty());
            }
            return sent;
        }
    }
}
