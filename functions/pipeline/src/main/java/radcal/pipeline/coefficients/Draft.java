package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import radcal.core.Times;

/**
 * A period as a function has fitted it.
 *
 * @param period whose version is blank, unless it is stored already
 * @param content empty if it is stored already
 */
public record Draft<T>(Period period, Origin origin, Optional<T> content) {
    /** So many of a period's uploads are named. */
    public static final int MOST_UPLOADS = 24;

    /** Content that holds from a time until the next draft starts. That time is part of the version. */
    public static <T> Draft<T> from(double from, T content) {
        return new Draft<>(
                Period.of(from, Double.POSITIVE_INFINITY, "", Period.FITTED), Origin.from(from), Optional.of(content));
    }

    /** Content that holds on some days. They are no part of the version, so that neighbouring days can share one. */
    public static <T> Draft<T> days(LocalDate first, LocalDate last, T content) {
        return new Draft<>(
                Period.of(Times.of(first), Times.of(last.plusDays(1)), "", Period.FITTED),
                Origin.NONE,
                Optional.of(content));
    }

    /** The same for a version that is stored already. */
    public static <T> Draft<T> stored(LocalDate first, LocalDate last, String version) {
        return new Draft<>(
                Period.of(Times.of(first), Times.of(last.plusDays(1)), version, Period.FITTED),
                Origin.NONE,
                Optional.empty());
    }

    public Draft<T> ofCampaign(String name) {
        return new Draft<>(
                period,
                new Origin(
                        Optional.of(name).filter(some -> !some.isEmpty()),
                        origin.validFrom(),
                        Optional.empty(),
                        Optional.empty()),
                content);
    }

    public Draft<T> madeFrom(Collection<String> uploads) {
        return with(
                period.version(),
                period.step(),
                uploads.stream().sorted().limit(MOST_UPLOADS).toList(),
                period.basis());
    }

    /** With the step that was found at its start, and the last time that is known to be before it. */
    public Draft<T> afterStep(double after, double kelvin) {
        return with(
                period.version(),
                Optional.of(new Period.Step(Times.iso(after), kelvin)),
                period.uploads(),
                period.basis());
    }

    public Draft<T> onBasis(String hash) {
        return with(period.version(), period.step(), period.uploads(), Optional.of(hash));
    }

    Period as(String version) {
        return with(version, period.step(), period.uploads(), period.basis()).period;
    }

    private Draft<T> with(String version, Optional<Period.Step> step, List<String> uploads, Optional<String> basis) {
        return new Draft<>(
                new Period(period.validFrom(), period.validTo(), version, period.source(), step, uploads, basis),
                origin,
                content);
    }
}
