package radcal.core.format.sounder;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.format.array.ArrayFile;

/** Checks the satellite that a file names. Two of one series have the same layout, and biases of their own. */
public final class Platform {
    private static final Pattern NAME =
            Pattern.compile("(?<![a-z0-9])(fy[-_ ]?[2-4][a-z]|metop[-_ ]?[abc]|m0[123])(?![a-z0-9])");
    private static final List<String> ATTRIBUTES = List.of(
            "Satellite Name",
            "platform",
            "platform_name",
            "platformCommonName",
            "spacecraft_id",
            "satellite",
            "Sensor_ID");

    /** Metop's flight models were not launched in their order. */
    private static final Map<String, String> METOP = Map.of("m01", "metopb", "m02", "metopa", "m03", "metopc");

    private Platform() {}

    private static Optional<String> in(String text) {
        Matcher found = NAME.matcher(text.toLowerCase(Locale.ROOT));
        return found.find()
                ? Optional.of(found.group().replaceAll("[-_ ]", "")).map(name -> METOP.getOrDefault(name, name))
                : Optional.empty();
    }

    /** Refuses a file whose attributes, or else whose agency's name, give another satellite than some text does. */
    public static void check(ArrayFile file, String expected) {
        String name = file.source().name().replaceFirst(".*/", "");
        Optional<String> named = ATTRIBUTES.stream()
                .flatMap(attribute -> in(file.attributes().text(attribute)).stream())
                .findFirst()
                .or(() -> name.matches("(?i)(FY[34][A-Z]-?_(HIRAS|GIIRS)|W_XX-EUMETSAT|IASI_xxx_1C).*")
                        ? in(name)
                        : Optional.empty());
        Optional<String> own = in(expected);
        if (named.isPresent() && own.isPresent() && !named.equals(own)) {
            throw file.fault(
                    "the file is of the satellite {}, and this instrument is on {}. Upload it under an instrument of its own; a profile with extends describes one in a line.",
                    named.get().toUpperCase(Locale.ROOT),
                    own.get().toUpperCase(Locale.ROOT));
        }
    }
}
