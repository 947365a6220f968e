package radcal.core.format.content;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Satellites by the names that files give them. */
public final class Satellites {
    private static final Pattern OF_SOUNDER = Pattern.compile(
            "(?<![a-z0-9])(fy[-_ ]?[2-4][a-z]|metop[-_ ]?[abc]|m0[123]|s?npp|n(oaa)?[-_ ]?(1[5-9]|2[01])|j(pss)?[-_ ]?0?[12]|aqua)(?![a-z0-9])");

    /** Other names of the same satellites. Metop's flight models were not launched in their order. */
    private static final Map<String, String> ALIASES = Stream.of(
                    "snpp npp",
                    "suominpp npp",
                    "j1 noaa20",
                    "j2 noaa21",
                    "m1 metopb",
                    "m2 metopa",
                    "m3 metopc",
                    "msg1 meteosat8",
                    "msg2 meteosat9",
                    "msg3 meteosat10",
                    "msg4 meteosat11",
                    "mtgi1 meteosat12",
                    "gk2a geokompsat2a")
            .map(pair -> pair.split(" ", -1))
            .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));

    private Satellites() {}

    /** A satellite's name in one spelling, such as {@code goes16}. */
    public static String plain(String name) {
        String plain = name.toLowerCase(Locale.ROOT)
                .replaceAll("^eos|[^a-z0-9]", "")
                .replaceFirst("(?<=[a-z])0+(?=\\d)", "")
                .replaceFirst("^n(?=\\d)", "noaa")
                .replaceFirst("^g(?=\\d)", "goes")
                .replaceFirst("^h(?=\\d)", "himawari")
                .replaceFirst("^met(?=\\d)", "meteosat")
                .replaceFirst("^fengyun", "fy")
                .replaceFirst("^jpss", "j");
        return ALIASES.getOrDefault(plain, plain);
    }

    /** The sounder's satellite that some text names, in that spelling. */
    public static Optional<String> in(String text) {
        return OF_SOUNDER
                .matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .findFirst()
                .map(found -> plain(found.group()));
    }

    /** Whether a satellite is known to fly a low orbit. */
    public static boolean isPolar(String name) {
        return plain(name).matches("(metop|noaa|npp|terra|aqua|landsat|sentinel|fy[13]|sdgsat|gcom).*");
    }
}
