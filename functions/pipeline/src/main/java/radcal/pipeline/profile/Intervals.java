package radcal.pipeline.profile;

import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Text;

/** Lengths of time as people write them. */
final class Intervals {
    private static final Pattern WORDS = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?)?\\s*([a-z]*)");
    private static final Map<String, Integer> SECONDS = Map.of(
            "s|sec|secs|seconds?",
            1,
            "m|mins?|minutes?",
            60,
            "h|hrs?|hours?|hourly",
            3600,
            "|d|days?|daily",
            86_400,
            "w|weeks?|weekly",
            604_800);

    private Intervals() {}

    /** From text such as "90 min", "6h", "2 days" or ISO's "P1D". A bare number is of days. */
    static Duration of(String key, String text) {
        Matcher parts = WORDS.matcher(text.strip().toLowerCase(Locale.ROOT));
        Optional<Duration> found;
        try {
            found = !parts.matches() || text.isBlank()
                    ? Optional.of(Duration.parse(text.strip()))
                    : SECONDS.entrySet().stream()
                            .filter(unit -> parts.group(2).matches(unit.getKey()))
                            .findFirst()
                            .map(unit -> Duration.ofSeconds(Math.round(unit.getValue()
                                    * Double.parseDouble(Objects.requireNonNullElse(parts.group(1), "1")))));
        } catch (DateTimeException e) {
            found = Optional.empty();
        }
        return found.filter(time -> time.toSeconds() > 0 && time.toDays() < 36_500)
                .orElseThrow(() -> InputException.of(
                        "{} is {}. Give a length of time, such as 90 min, 6 h or 2 days.", key, Text.quote(text)));
    }
}
