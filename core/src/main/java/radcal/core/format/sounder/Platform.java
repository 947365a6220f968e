package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Satellites;
import radcal.core.format.content.SounderIdentity;
import radcal.core.format.content.Wmo;

/** Checks the satellite and the instrument that a file names. Two of one series have the same layout, and biases of their own. */
public final class Platform {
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

    private Platform() {}

    /** What a file's WMO numbers or attributes say, or else its agency's name and the name of its layout. */
    static SounderIdentity identity(ArrayFile file, String layout) {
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
                .flatMap(text -> (text.matches("\\d{1,3}")
                                ? Wmo.satelliteName(Integer.parseInt(text))
                                : Satellites.in(text))
                        .stream())
                .findFirst()
                .or(() -> name.matches("(?i)(FY[34][A-Z]-?_(HIRAS|GIIRS)|W_XX-EUMETSAT|IASI_xxx_1C).*")
                        ? Satellites.in(name)
                        : Optional.empty())
                .ifPresent(satellites::add);
        Set<String> instruments = Stream.concat(
                        numbers.apply("MetaData/instrumentIdentifier")
                                .mapToObj(Wmo::instrument)
                                .flatMap(Optional::stream),
                        Stream.concat(INSTRUMENT_ATTRIBUTES.stream().map(file.attributes()::text), Stream.of(layout))
                                .map(text -> text.matches("\\d{1,3}")
                                        ? Wmo.instrument(Integer.parseInt(text)).orElse("")
                                        : SounderIdentity.instrument(text)))
                .filter(one -> !one.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
        return new SounderIdentity(satellites, instruments);
    }

    /** Refuses a file that gives another satellite or kind of sounder than some text does. */
    public static void check(ArrayFile file, String expected) {
        identity(file, "").check(file.source().name(), expected, SounderIdentity.instrument(expected));
    }
}
