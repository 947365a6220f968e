package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.format.array.ArrayFile;
import radcal.core.internal.Wmo;
import radcal.core.internal.format.SounderFile;

/** Checks the satellite and the instrument that a file names. Two of one series have the same layout, and biases of their own. */
public final class Platform {
    private static final Pattern NAME = Pattern.compile(
            "(?<![a-z0-9])(fy[-_ ]?[2-4][a-z]|metop[-_ ]?[abc]|m0[123]|s?npp|n(oaa)?[-_ ]?(1[5-9]|2[01])|j(pss)?[-_ ]?0?[12]|aqua)(?![a-z0-9])");
    private static final Pattern INSTRUMENT = Pattern.compile("(?<![a-z])(iasi|cris|airs|hirs|hiras|giirs)(?![a-z])");
    private static final List<String> INSTRUMENT_ATTRIBUTES =
            List.of("sensor", "instrument", "Observation_type", "Sensor_ID", "Sensor Identification Code");
    private static final List<String> ATTRIBUTES = List.of(
            "Satellite Name",
            "platform",
            "platform_name",
            "platformCommonName",
            "spacecraft_id",
            "satellite",
            "Sensor_ID");

    /** Other names of the same satellites. Metop's flight models were not launched in their order. */
    private static final Map<String, String> ALIASES =
            Map.of("snpp", "npp", "j1", "noaa20", "j2", "noaa21", "m01", "metopb", "m02", "metopa", "m03", "metopc");

    private Platform() {}

    private static Optional<String> in(String text) {
        Matcher found = NAME.matcher(text.toLowerCase(Locale.ROOT));
        return found.find()
                ? Optional.of(found.group().replaceAll("[-_ ]", ""))
                        .map(name -> name.replaceFirst("^n(?=\\d)", "noaa").replaceFirst("^j(pss)?0?", "j"))
                        .map(name -> ALIASES.getOrDefault(name, name))
                : Optional.empty();
    }

    /** The kind of sounder that some text names, such as {@code iasi}; blank if none. */
    public static String instrument(String text) {
        Matcher found = INSTRUMENT.matcher(text.toLowerCase(Locale.ROOT));
        return found.find() ? found.group() : "";
    }

    /** What a file's WMO numbers or attributes say, or else its agency's name and the name of its layout. */
    static SounderFile.Identity identity(ArrayFile file, String layout) {
        String name = file.source().name().replaceFirst(".*/", "");
        Function<String, DoubleStream> numbers = path -> file.find(path).stream()
                .flatMapToDouble(variable -> Arrays.stream(variable.values()))
                .distinct()
                .limit(8);
        Set<String> satellites = numbers.apply("MetaData/satelliteIdentifier")
                .mapToObj(Wmo::satelliteName)
                .flatMap(Optional::stream)
                .collect(Collectors.toCollection(TreeSet::new));
        ATTRIBUTES.stream()
                .map(file.attributes()::text)
                .flatMap(text ->
                        (text.matches("\\d{1,3}") ? Wmo.satelliteName(Integer.parseInt(text)) : in(text)).stream())
                .findFirst()
                .or(() -> name.matches("(?i)(FY[34][A-Z]-?_(HIRAS|GIIRS)|W_XX-EUMETSAT|IASI_xxx_1C).*")
                        ? in(name)
                        : Optional.empty())
                .ifPresent(satellites::add);
        Set<String> instruments = Stream.concat(
                        numbers.apply("MetaData/instrumentIdentifier")
                                .mapToObj(Wmo::instrument)
                                .flatMap(Optional::stream),
                        Stream.concat(INSTRUMENT_ATTRIBUTES.stream().map(file.attributes()::text), Stream.of(layout))
                                .map(text -> text.matches("\\d{1,3}")
                                        ? Wmo.instrument(Integer.parseInt(text)).orElse("")
                                        : instrument(text)))
                .filter(one -> !one.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
        return new SounderFile.Identity(satellites, instruments);
    }

    /** Refuses a file that gives another satellite or kind of sounder than some text does. */
    public static void check(ArrayFile file, String expected) {
        check(identity(file, ""), file.source().name(), expected, instrument(expected));
    }

    /** The same for any file, with the kind of sounder apart. This is no API. */
    public static void check(SounderFile.Identity named, String file, String satellite, String instrument) {
        refuse(
                named.instruments(),
                Optional.of(instrument).filter(some -> !some.isEmpty()),
                "the file is of the sounder {}, and this instrument is {}.",
                file);
        refuse(
                named.satellites(),
                in(satellite),
                "the file is of the satellite {}, and this instrument is on {}.",
                file);
    }

    private static void refuse(Set<String> named, Optional<String> own, String pattern, String file) {
        if (own.isPresent() && named.stream().anyMatch(one -> !one.equals(own.get()))) {
            throw InputException.of(
                            pattern
                                    + " Upload it under an instrument of its own; a profile with extends describes one in a line.",
                            String.join(" and ", named).toUpperCase(Locale.ROOT),
                            own.get().toUpperCase(Locale.ROOT))
                    .in(file);
        }
    }
}
