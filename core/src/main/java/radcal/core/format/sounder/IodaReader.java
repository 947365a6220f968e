package radcal.core.format.sounder;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** JEDI IODA files, which hold observation and background together, both as they were apodised for assimilation. */
final class IodaReader {
    private static final String KELVIN = "/brightnessTemperature";

    private IodaReader() {}

    static Sounding read(ArrayFile file, double[] modelChannels) {
        Axis location = Axis.of(file.require("MetaData/latitude").size(), "Location", "nlocs");
        Geolocation geolocation = new Geolocation(file, location)
                .take(Footprints.Field.LATITUDE, "MetaData/latitude")
                .take(Footprints.Field.LONGITUDE, "MetaData/longitude")
                .take(Footprints.Field.TIME, "MetaData/dateTime")
                .angles("MetaData/{who}{angle}Angle", "solar", "sensor", "Zenith", "Azimuth")
                .take(Footprints.Field.FOV, "MetaData/fieldOfViewNumber")
                .take(Footprints.Field.SCAN_POSITION, "MetaData/sensorScanPosition")
                .take(Footprints.Field.ASCENDING, "MetaData/satelliteAscendingFlag");
        file.find("MetaData/waterAreaFraction", "GeoVaLs/water_area_fraction")
                .map(water -> water.as(location).values(Quantity.FRACTION))
                .ifPresent(water -> geolocation.put(Footprints.Field.OCEAN, f -> water[f] >= 0.99 ? 1 : 0));
        double[] wavenumbers = file.find("MetaData/sensorCentralWavenumber")
                .map(Channels::wavenumbers)
                .orElseGet(() ->
                        Channels.numbered(file.require("Channel", "MetaData/sensorChannelNumber"), modelChannels));
        Function<Variable, Spectra> spectra = variable -> Channels.of(
                variable, wavenumbers, Apodization.HAMMING, !variable.name().endsWith("/radiance"), location);
        List<String> notes =
                new ArrayList<>(List.of("IODA spectra are taken as apodised already, and are not converted."));
        Optional<Spectra> background = file.find("GsiHofX" + KELVIN, "hofx" + KELVIN, "hofx0" + KELVIN)
                .map(simulated -> {
                    String pass = simulated.name().contains("0/") ? "0" : "";
                    Spectra result = spectra.apply(simulated);
                    Axis channel = Axis.of(wavenumbers.length, "Channel");
                    Optional<Variable> bias = simulated.name().startsWith("Gsi")
                            ? Optional.empty()
                            : file.find("ObsBias" + pass + KELVIN);
                    if (bias.isPresent()) {
                        notes.add(
                                "ObsBias was taken out of hofx, which is assumed to include it, so that O−B shows the uncorrected bias.");
                        result = combined(result, bias.get().as(location, channel), (value, term) -> value - term);
                    }
                    Optional<Variable> flags = file.find("EffectiveQC" + pass + KELVIN);
                    if (flags.isPresent()) {
                        notes.add("Values whose EffectiveQC is not 0 are left out.");
                        result = combined(
                                result,
                                flags.get().as(location, channel),
                                (value, flag) -> flag == 0 ? value : Double.NaN);
                    }
                    return result;
                });
        return new Sounding(
                "JEDI IODA",
                geolocation.footprints(),
                spectra.apply(file.require("ObsValue" + KELVIN, "ObsValue/radiance")),
                background,
                notes);
    }

    private static Spectra combined(Spectra spectra, Variable other, DoubleBinaryOperator rule) {
        other.prepared();
        return new Spectra(spectra.wavenumbers(), spectra.apodization(), true, (footprint, out) -> {
            float[] terms = new float[out.length];
            spectra.rows().read(footprint, out);
            other.read(terms, 0, footprint);
            for (int k = 0; k < out.length; k++) {
                out[k] = (float) rule.applyAsDouble(out[k], terms[k]);
            }
        });
    }
}
