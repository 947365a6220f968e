package radcal.core.monitoring;

/**
 * When a change began.
 *
 * @param before the last point that is surely unchanged
 * @param day the likeliest first changed one
 * @param after the first that surely is changed
 */
public record Onset(double before, double day, double after) {
    static Onset at(double day) {
        return new Onset(day, day, day);
    }

    /** Whether some day lies in its range, or within so many days of it. */
    public boolean near(double other, double days) {
        return other >= before - days && other <= after + days;
    }
}
