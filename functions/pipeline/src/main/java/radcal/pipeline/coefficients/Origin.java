package radcal.pipeline.coefficients;

import java.util.Optional;

/**
 * What a version says of itself besides its coefficients. A fit that holds from the beginning of time says nothing.
 *
 * @param validFrom an ISO instant
 * @param source "imported" for a user's own values
 * @param importedFrom the name of their file
 */
public record Origin(
        Optional<String> campaign, Optional<String> validFrom, Optional<String> source, Optional<String> importedFrom) {
    static final Origin NONE = from(Double.NEGATIVE_INFINITY);

    static Origin from(double seconds) {
        return new Origin(Optional.empty(), Period.instant(seconds), Optional.empty(), Optional.empty());
    }

    public static Origin imported(double from, String file) {
        return new Origin(Optional.empty(), Period.instant(from), Optional.of(Period.IMPORTED), Optional.of(file));
    }
}
