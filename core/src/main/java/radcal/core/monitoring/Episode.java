package radcal.core.monitoring;

import java.util.Objects;

/**
 * A stretch of time in which a series was at fault: a change of its level, or a time beyond a hard limit. A later fault is another episode.
 *
 * @param end the first day at the new level; NaN for a limit
 * @param detected the day whose point made it certain
 * @param closed the day on which it was over, or explained by an event; NaN while it lasts
 * @param baseline the level before it; NaN for a series that began beyond its limit
 * @param size the whole change of level so far; for a limit, the largest
 * @param gross whether it is beyond a hard limit, or as large as a jump
 * @param explained whether an event closed it
 */
public record Episode(
        Episode.Kind kind,
        Onset onset,
        double end,
        double detected,
        double closed,
        double baseline,
        double size,
        boolean gross,
        Episode.Standing standing,
        boolean explained) {
    /** A change of level is a step if it fell between two points or nearly so, and otherwise a drift. */
    public enum Kind {
        STEP,
        DRIFT,
        LIMIT
    }

    /** Whether it is worth an alert, is too small for one, or is only the way back from an earlier change. */
    public enum Standing {
        NEWS,
        SMALL,
        RETURN
    }

    /** An earlier release stored neither an end nor a standing. */
    public Episode {
        standing = Objects.requireNonNullElse(standing, Standing.NEWS);
        end = Double.isNaN(end) && kind != Kind.LIMIT ? onset.day() : end;
    }

    static Episode of(Kind kind, Onset onset, double detected, double baseline, double size, boolean gross) {
        return new Episode(kind, onset, Double.NaN, detected, Double.NaN, baseline, size, gross, Standing.NEWS, false);
    }

    public boolean open() {
        return Double.isNaN(closed);
    }

    /** The level that the series went to. */
    public double value() {
        return Double.isNaN(baseline) ? size : baseline + size;
    }

    /** The days from the last point at the old level to the first at the new one. */
    double duration() {
        return kind == Kind.STEP ? 1 : end - onset.before();
    }

    Episode closedOn(double day) {
        return new Episode(kind, onset, end, detected, day, baseline, size, gross, standing, false);
    }

    Episode explainedOn(double day) {
        return new Episode(kind, onset, end, detected, day, baseline, size, gross, standing, true);
    }

    Episode standing(Standing now) {
        return new Episode(kind, onset, end, detected, closed, baseline, size, gross, now, explained);
    }

    /** As a step. */
    Episode measured(Onset better, double change) {
        return new Episode(
                Kind.STEP, better, better.day(), detected, closed, baseline, change, gross, standing, explained);
    }

    /** As a drift, which is gross beyond some size. */
    Episode measured(Transition fit, double jump) {
        return new Episode(
                Kind.DRIFT,
                fit.onset(),
                fit.end(),
                detected,
                closed,
                fit.baseline(),
                fit.size(),
                Math.abs(fit.size()) > jump,
                standing,
                explained);
    }

    /** With a new level, if that is the farthest so far. */
    Episode reaching(double level) {
        double change = Double.isNaN(baseline) ? level : level - baseline;
        return Math.abs(change) > Math.abs(size)
                ? new Episode(kind, onset, end, detected, closed, baseline, change, gross, standing, explained)
                : this;
    }
}
