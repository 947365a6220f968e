package radcal.pipeline.coefficients;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import radcal.core.Times;

/**
 * The observation times for which a version holds. An open end lasts until the next period starts.
 *
 * @param validFrom an ISO instant; absent for the beginning of time
 * @param validTo the first instant that it no longer holds
 * @param source {@link #FITTED}, {@link #IMPORTED} or {@link #PINNED}
 * @param step the change that was found at its start
 * @param uploads the names of some of those that it is made from
 * @param basis the hash of what it was computed from, where that saves computing it again
 */
public record Period(
        Optional<String> validFrom,
        Optional<String> validTo,
        String version,
        String source,
        Optional<Period.Step> step,
        List<String> uploads,
        Optional<String> basis) {
    public static final String FITTED = "fitted";
    public static final String IMPORTED = "imported";
    public static final String PINNED = "pinned";

    /** A step that happened at some time after an ISO instant, and no later than the period's start. */
    public record Step(String after, double kelvin) {}

    /** In seconds since 1970, with infinity for an open end. */
    public static Period of(double from, double to, String version, String source) {
        return new Period(instant(from), instant(to), version, source, Optional.empty(), List.of(), Optional.empty());
    }

    /** Seconds since 1970 as they are stored. */
    public static Optional<String> instant(double seconds) {
        return Double.isFinite(seconds) ? Optional.of(Times.iso(seconds)) : Optional.empty();
    }

    static double seconds(String instant) {
        double whole = instant.length() == 20 ? Times.ofIso(instant) : Double.NaN;
        return Double.isNaN(whole) ? (double) Instant.parse(instant).toEpochMilli() / 1000 : whole;
    }

    public double from() {
        return validFrom.map(Period::seconds).orElse(Double.NEGATIVE_INFINITY);
    }

    public double to() {
        return validTo.map(Period::seconds).orElse(Double.POSITIVE_INFINITY);
    }

    Period between(double from, double to) {
        return new Period(
                instant(from), instant(to), version, source, step.filter(unused -> from == from()), uploads, basis);
    }

    /** Its times in words, such as "from 2024-03-01 on". */
    public String words() {
        UnaryOperator<String> brief = instant -> instant.replace("T00:00:00Z", "");
        return validFrom.isEmpty() && validTo.isEmpty()
                ? "for all time"
                : validFrom.map(brief).map(from -> "from " + from + " ").orElse("")
                        + validTo.map(brief).map(to -> "until " + to).orElse("on");
    }
}
