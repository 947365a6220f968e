package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    private static final String RADIANCE = "/radiance";

    /** The most fields of view that any other sounder has in a field of regard. */
    private static final int MOST_FOVS = 9;

    private final ArrayFile file;
    private final Axis location;
    private final Account account;
    private final double[] wavenumbers;

    private IodaReader(ArrayFile file, double[] modelChannels) {
        this.file = file;
        location = Axis.of(file.require(derived("MetaData/latitude")).size(), "Location", "nlocs");
        account = new Account(file, location.length());
        wavenumbers = file.find(derived("MetaData/sensorCentralWavenumber"))
                .map(Channels::wavenumbers)
                .orElseGet(() ->
                        Channels.numbered(file.require("MetaData/sensorChannelNumber", "Channel"), modelChannels));
    }

    /** Each path, after the one in its derived group, which takes priority. */
    private static String[] derived(String... paths) {
        return Arrays.stream(paths)
                .flatMap(path -> Stream.of("Derived" + path, path))
                .toArray(String[]::new);
    }

    static boolean recognises(ArrayFile file) {
        return file.has(derived("ObsValue" + KELVIN, "ObsValue" + RADIANCE));
    }

    static Sounding read(ArrayFile file, double[] modelChannels) {
        return new IodaReader(file, modelChannels).read(modelChannels.length == IasiGranules.CHANNELS);
    }

    private Sounding read(boolean iasi) {
        account.notes.add("IODA spectra are taken as apodised already, and are not converted.");
        Footprints footprints = footprints(iasi);
        Spectra observed = spectra("observation", file.require(derived("ObsValue" + KELVIN, "ObsValue" + RADIANCE)));
        // A variational run numbers its passes, and the first, 0, is the background.
        Optional<Variable> simulated = file.find("hofx" + KELVIN, "hofx0" + KELVIN, "GsiHofX" + KELVIN);
        String pass = simulated.filter(found -> found.name().contains("0/")).isPresent() ? "0" : "";
        // JEDI's 1 is a passive channel: good, and computed for monitoring.
        observed =
                without(observed, flag -> flag == 0 || flag == 1, "EffectiveQC" + pass, "EffectiveQC0", "EffectiveQC");
        observed = without(observed, flag -> flag == 0, "PreQC");
        observed = without(observed, flag -> flag == 0, "GsiEffectiveQC");
        file.names().stream()
                .filter(name -> name.matches("(?i)EffectiveQC\\d+/.*|.*/satelliteAscendingFlag"))
                .forEach(account::understand);
        return account.close("JEDI IODA", footprints, observed, simulated.map(found -> background(found, pass)));
    }

    private Footprints footprints(boolean iasi) {
        Geolocation geolocation = new Geolocation(file, location);
        Map.of(
                        Footprints.Field.LATITUDE, "latitude",
                        Footprints.Field.LONGITUDE, "longitude",
                        Footprints.Field.TIME, "dateTime",
                        Footprints.Field.SOLAR_ZENITH, "solarZenithAngle",
                        Footprints.Field.SOLAR_AZIMUTH, "solarAzimuthAngle",
                        Footprints.Field.SENSOR_ZENITH, "sensorZenithAngle",
                        Footprints.Field.SENSOR_AZIMUTH, "sensorAzimuthAngle",
                        Footprints.Field.FOV, "fieldOfViewNumber",
                        Footprints.Field.SCAN_POSITION, "sensorScanPosition",
                        Footprints.Field.ASCENDING, "satelliteAscendingFlag")
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(field -> geolocation.take(field.getKey(), derived("MetaData/" + field.getValue())));
        file.find(derived("MetaData/waterAreaFraction", "GeoVaLs/water_area_fraction"))
                .map(water -> water.as(location).values(Quantity.FRACTION))
                .ifPresent(water -> geolocation.put(Footprints.Field.OCEAN, f -> water[f] >= 0.99 ? 1 : 0));
        Footprints stated = geolocation.footprints();
        DoubleSummaryStatistics numbers = stated.range(Footprints.Field.FOV);
        IntToDoubleFunction number = f -> stated.at(Footprints.Field.FOV, f);
        IntPredicate countsFrom = start -> IntStream.range(0, stated.count())
                .allMatch(f -> Math.floor((number.applyAsDouble(f) - start) / IasiGranules.FOVS) + 1
                        == stated.at(Footprints.Field.SCAN_POSITION, f));
        if (numbers.getMax() <= (iasi ? IasiGranules.FOVS : MOST_FOVS)
                || !(iasi || countsFrom.test(0) || countsFrom.test(1))) {
            return stated;
        }
        // IASI's number counts through the scan line, four to a position.
        int start = numbers.getMin() == 0 || (countsFrom.test(0) && !countsFrom.test(1)) ? 0 : 1;
        Map<Footprints.Field, double[]> fields = new EnumMap<>(stated.fields());
        double[] counted = IntStream.range(0, stated.count())
                .mapToDouble(f -> number.applyAsDouble(f) - start)
                .toArray();
        fields.put(
                Footprints.Field.FOV,
                Arrays.stream(counted).map(n -> n % IasiGranules.FOVS + 1).toArray());
        fields.put(
                Footprints.Field.SCAN_POSITION,
                Arrays.stream(counted)
                        .map(n -> Math.floor(n / IasiGranules.FOVS) + 1)
                        .toArray());
        return new Footprints(stated.count(), fields);
    }

    private Spectra spectra(String role, Variable variable) {
        account.variables.put(role, variable.name());
        boolean kelvin = !variable.name().toLowerCase(Locale.ROOT).endsWith(RADIANCE);
        // The converters leave the last part out of W/(m² sr m⁻¹).
        DoubleUnaryOperator unit =
                !kelvin && variable.attributes().text("units").matches("(?i)W[ .]*m\\^?-2[ .]*sr\\^?-1")
                        ? Quantity.RADIANCE.from("W/(m2 sr m-1)")
                        : variable.unit(kelvin ? Quantity.TEMPERATURE : Quantity.RADIANCE);
        return Channels.of(variable, unit, wavenumbers, Apodization.NATIVE, kelvin, location);
    }

    private Spectra.Rows rows(Variable variable) {
        Variable shaped =
                variable.as(location, Axis.of(wavenumbers.length, "Channel")).prepared();
        return (footprint, out) -> shaped.read(out, 0, footprint);
    }

    /** Applies the first of some groups of flags that the file has. */
    private Spectra without(Spectra spectra, DoublePredicate good, String... groups) {
        return file.find(Arrays.stream(groups)
                        .flatMap(group -> Stream.of(group + KELVIN, group + RADIANCE))
                        .toArray(String[]::new))
                .map(flags -> account.without(spectra, flags.name(), rows(flags), good))
                .orElse(spectra);
    }

    private Spectra background(Variable simulated, String pass) {
        Spectra biased = spectra("background", simulated);
        Optional<Variable> bias =
                simulated.name().matches("(?i)gsi.*") ? Optional.empty() : file.find("ObsBias" + pass + KELVIN);
        if (bias.isEmpty()) {
            return biased;
        }
        account.variables.put("bias", bias.get().name());
        account.notes.add("ObsBias was taken out of hofx, which includes it, so that O−B shows the uncorrected bias.");
        Spectra.Rows terms = rows(bias.get());
        return new Spectra(wavenumbers, Apodization.NATIVE, true, (footprint, out) -> {
            float[] own = new float[out.length];
            biased.rows().read(footprint, out);
            terms.read(footprint, own);
            for (int k = 0; k < out.length; k++) {
                out[k] -= own[k];
            }
        });
    }
}
