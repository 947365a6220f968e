package radcal.core.monitoring;

/**
 * A stretch of time in which a series was at fault. A later fault is another episode.
 *
 * @param detected the day whose point made it certain
 * @param closed the day on which it was over, or explained by an event; NaN while it lasts
 * @param baseline the level before it; NaN for a series that began beyond its limit
 * @param size the change of level: of a step at its onset, and of the others the largest so far
 * @param gross whether it is beyond a hard limit, or as large as a jump
 */
public record Episode(
        Episode.Kind kind, Onset onset, double detected, double closed, double baseline, double size, boolean gross) {
    /** How a series can be at fault. */
    public enum Kind {
        STEP,
        DRIFT,
        LIMIT
    }

    public boolean open() {
        return Double.isNaN(closed);
    }

    /** The level that the series went to. */
    public double value() {
        return Double.isNaN(baseline) ? size : baseline + size;
    }

    Episode closedOn(double day) {
        return new Episode(kind, onset, detected, day, baseline, size, gross);
    }

    Episode measured(Onset better, double change) {
        return new Episode(kind, better, detected, closed, baseline, change, gross);
    }

    /** With a new level, if that is the farthest so far. */
    Episode reaching(double level) {
        double change = Double.isNaN(baseline) ? level : level - baseline;
        return Math.abs(change) > Math.abs(size) ? measured(onset, change) : this;
    }
}
