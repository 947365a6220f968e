package radcal.core.monitoring;

import java.time.LocalDate;
import java.util.Collection;
import java.util.List;

/**
 * What counts as a change in a series. A size that is NaN turns its test off.
 *
 * @param step the smallest step that matters
 * @param sought the share of that from which steps are looked for, since a fit is better split at a smaller one too
 * @param jump a change so large that one point is enough
 * @param drift the smallest change over two months or more that matters
 * @param season the amplitude of a yearly cycle that is no fault
 * @param before the fewest points before a step
 * @param after the fewest that must agree after it
 * @param beyond the points in a row that must be beyond a hard limit
 * @param sigmas how far from chance a step must be, in standard deviations of a normal variable
 * @param autocorrelated whether errors may persist from one point to the next
 * @param events the days on which the instrument is known to have changed
 */
public record Rule(
        double step,
        double sought,
        double jump,
        double drift,
        double season,
        int before,
        int after,
        int beyond,
        double sigmas,
        boolean autocorrelated,
        List<Double> events) {
    /** Chance reaches this far in one series about once in ten years of daily points. */
    public static final double SIGMAS = 4;

    private static final double MEASURED_SHARE = 0.75;
    private static final double DRIFT_DAYS = 60;

    /** Hard limits alone. */
    public static final Rule LIMITS = steps(Double.NaN);

    /** Hard limits, and steps that have four points before them and two after. */
    public static Rule steps(double step) {
        return new Rule(step, 1, Double.NaN, Double.NaN, 0, 4, 2, 1, SIGMAS, true, List.of());
    }

    public Rule seeking(double share) {
        return new Rule(step, share, jump, drift, season, before, after, beyond, sigmas, autocorrelated, events);
    }

    boolean followsDrift() {
        return !Double.isNaN(drift);
    }

    /** No change that measures less is worth an alert, however certain it is. */
    double matters() {
        return MEASURED_SHARE * step;
    }

    /** The smallest change that matters if it takes so many days: from a step to a drift, and always beyond what the seasons can do. */
    double least(double days) {
        return Math.max(
                step + (drift - step) * Math.min(1, days / DRIFT_DAYS),
                matters() + 2 * season * Math.sin(Math.PI * Math.min(0.5, days / 365)));
    }

    public Rule withPointsBefore(int points) {
        return new Rule(step, sought, jump, drift, season, points, after, beyond, sigmas, autocorrelated, events);
    }

    public Rule withPointsAfter(int points) {
        return new Rule(step, sought, jump, drift, season, before, points, beyond, sigmas, autocorrelated, events);
    }

    public Rule withJump(double size) {
        return new Rule(step, sought, size, drift, season, before, after, beyond, sigmas, autocorrelated, events);
    }

    public Rule withDrift(double size, double amplitude) {
        return new Rule(step, sought, jump, size, amplitude, before, after, beyond, sigmas, autocorrelated, events);
    }

    public Rule withPointsBeyond(int points) {
        return new Rule(step, sought, jump, drift, season, before, after, points, sigmas, autocorrelated, events);
    }

    /** For one of dozens of series that are watched together, where chance has as many tries. */
    public Rule amongMany(double sigmasForOne) {
        return withSigmas(Math.sqrt(sigmasForOne * sigmasForOne + 2 * Math.log(30)));
    }

    public Rule withSigmas(double needed) {
        return new Rule(step, sought, jump, drift, season, before, after, beyond, needed, autocorrelated, events);
    }

    /** For points whose errors are independent. */
    public Rule uncorrelated() {
        return new Rule(step, sought, jump, drift, season, before, after, beyond, sigmas, false, events);
    }

    public Rule withEvents(Collection<LocalDate> dates) {
        return withEventDays(
                dates.stream().map(date -> (double) date.toEpochDay()).toList());
    }

    public Rule withEventDays(List<Double> days) {
        return new Rule(step, sought, jump, drift, season, before, after, beyond, sigmas, autocorrelated, days);
    }
}
