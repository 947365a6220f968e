package radcal.core.format.content;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;

/** The satellites and the instruments that a file names, as {@code metopc} and {@code iasi}. */
public record SounderIdentity(Set<String> satellites, Set<String> instruments) {

    private static final Pattern INSTRUMENT = Pattern.compile("(?<![a-z])(iasi|cris|airs|hirs|hiras|giirs)(?![a-z])");

    /** The kind of sounder that some text names, such as {@code iasi}; blank if none. */
    public static String instrument(String text) {
        Matcher found = INSTRUMENT.matcher(text.toLowerCase(Locale.ROOT));
        return found.find() ? found.group() : "";
    }

    /** Refuses the file if it names another satellite or kind of sounder than these. */
    public void check(String file, String satellite, String instrument) {
        refuse(
                instruments,
                Optional.of(instrument).filter(some -> !some.isEmpty()),
                "the file is of the sounder {}, and this instrument is {}.",
                file);
        refuse(
                satellites,
                Satellites.in(satellite),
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
