package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.format.content.SounderFile;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** JEDI IODA files, which hold observation and background together, both as they were apodised for assimilation. */
final class IodaReader {
    private static final String KELVIN = "/brightnessTemperature";
    private static final String RADIANCE = "/radiance";

    /** Converters' other names for a variable, beside its name in snake case. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "radiance",
            "spectralRadiance",
            "sensorCentralWavenumber",
            "sensor_band_central_radiation_wavenumber",
            "sensorChannelNumber",
            "sensor_channel",
            "sensorScanPosition",
            "scan_position");

    private final ArrayFile file;
    private final Axis location;
    private final Account account;
    private final double[] wavenumbers;

    private IodaReader(ArrayFile file, SounderFile.Request request) {
        this.file = file;
        location = Axis.of(file.require(derived("MetaData/latitude")).size(), "Location", "nlocs");
        account = new Account(file, location.length());
        wavenumbers = file.find(derived("MetaData/sensorCentralWavenumber", "VarMetaData/sensorCentralWavenumber"))
                .map(Channels::wavenumbers)
                .orElseGet(() -> numbered(
                        file.require(derived(
                                "MetaData/sensorChannelNumber",
                                "Channel",
                                "VarMetaData/sensorChannelNumber",
                                "nchans")),
                        request));
    }

    /** Numbers that all fit a sounder's coarser grid are taken as that one's. */
    private double[] numbered(Variable numbers, SounderFile.Request request) {
        double highest = Arrays.stream(numbers.values()).max().orElse(0);
        double[] coarse = request.coarseChannels();
        if (!(highest >= 1 && highest <= coarse.length)) {
            return Channels.numbered(numbers, request.channels());
        }
        if (numbers.size() < coarse.length
                && !(highest <= request.channels().length
                        && coarse[(int) highest - 1] == request.channels()[(int) highest - 1])) {
            account.notes.add(Text.of(
                    "The channel numbers end at {}, so they are taken as those of the coarser resolution. If they are of the full one, set sounder.coarse_channels to [].",
                    highest));
        }
        return Channels.numbered(numbers, coarse);
    }

    /** Each path in all its spellings, after the one in its derived group, which takes priority. */
    private static String[] derived(String... paths) {
        return Arrays.stream(spelt(paths))
                .flatMap(path -> Stream.of("Derived" + path, path))
                .toArray(String[]::new);
    }

    private static String[] spelt(String... paths) {
        return Arrays.stream(paths)
                .flatMap(path -> {
                    String name = path.substring(path.indexOf('/') + 1);
                    return Stream.of(
                                    name,
                                    name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toLowerCase(Locale.ROOT),
                                    OTHER_NAMES.getOrDefault(name, name))
                            .map(one -> path.substring(0, path.indexOf('/') + 1) + one);
                })
                .distinct()
                .toArray(String[]::new);
    }

    static boolean recognises(ArrayFile file) {
        return file.names().stream().anyMatch(name -> name.matches("(?i)(Derived)?ObsValue/.*"));
    }

    static Sounding read(ArrayFile file, SounderFile.Request request) {
        if (!file.has(derived("ObsValue" + KELVIN, "ObsValue" + RADIANCE))) {
            throw file.has(derived("ObsValue/scaledSpectralRadiance"))
                    ? file.fault(
                            "this IODA file has scaledSpectralRadiance, the integers of BUFR before their powers of ten are applied. Convert them to radiance, or upload the BUFR itself.")
                    : file.fault(
                            "this IODA file observes {}, and no brightnessTemperature or radiance. Upload that of an infrared sounder.",
                            file.names().stream()
                                    .filter(name -> name.contains("ObsValue/"))
                                    .toList());
        }
        return new IodaReader(file, request).read();
    }

    private Sounding read() {
        account.notes.add("IODA spectra are taken as apodised already, and are not converted.");
        Footprints footprints = footprints();
        Spectra observed = spectra("observation", file.require(derived("ObsValue" + KELVIN, "ObsValue" + RADIANCE)));
        // A variational run numbers its passes, and the first, 0, is the background.
        Optional<Variable> simulated = file.find(spelt("hofx" + KELVIN, "hofx0" + KELVIN, "GsiHofX" + KELVIN));
        simulated
                .filter(found -> found.name().matches("(?i)gsi.*"))
                .ifPresent(unused -> GsiReader.requireBackground(file));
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

    private Footprints footprints() {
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
        return geolocation.footprints();
    }

    private Spectra spectra(String role, Variable variable) {
        account.variables.put(role, variable.name());
        boolean kelvin = !variable.name().toLowerCase(Locale.ROOT).endsWith("radiance");
        if (kelvin || !variable.attributes().text("units").matches("(?i)W[. ]*m\\^?-2[. ]*sr\\^?-1")) {
            return Channels.of(variable, wavenumbers, Apodization.NATIVE, kelvin, location);
        }
        // The converters leave out the unit's last part, which is m⁻¹ for IASI and cm⁻¹ for CrIS. Only one gives a
        // possible scene.
        double perMetre = Channels.typicalKelvin(
                rows(variable), wavenumbers, false, Quantity.RADIANCE.from("W/(m2 sr m-1)"), location.length());
        String unit = perMetre > 400 ? "W/(m2 sr cm-1)" : "W/(m2 sr m-1)";
        variable.assume("The unit of {} is taken as {}, by the size of its values.", variable.name(), unit);
        return Channels.of(variable, Quantity.RADIANCE.from(unit), wavenumbers, Apodization.NATIVE, false, location);
    }

    private Spectra.Rows rows(Variable variable) {
        Variable shaped = variable.as(location, Axis.of(wavenumbers.length, "Channel", "nchans"))
                .prepared();
        return (footprint, out) -> shaped.read(out, 0, footprint);
    }

    /** Applies the first of some groups of flags that the file has. */
    private Spectra without(Spectra spectra, DoublePredicate good, String... groups) {
        return file.find(Arrays.stream(groups)
                        .flatMap(group -> Stream.of(spelt(group + KELVIN, group + RADIANCE)))
                        .toArray(String[]::new))
                .map(flags -> account.without(spectra, flags.name(), rows(flags), good))
                .orElse(spectra);
    }

    private Spectra background(Variable simulated, String pass) {
        Spectra biased = spectra("background", simulated);
        Optional<Variable> bias =
                simulated.name().matches("(?i)gsi.*") ? Optional.empty() : file.find(spelt("ObsBias" + pass + KELVIN));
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
