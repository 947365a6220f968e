package radcal.pipeline.report;

/** What a table's cell may hold besides text and numbers. A list of these shares one cell. */
public sealed interface Cell {
    /** Somewhere to go. */
    record Link(String text, String href) implements Cell {}

    /** A word in a colour: that of a run's status, or {@code good}, {@code bad} or {@code plain}. */
    record Badge(String text, String kind) implements Cell {}

    /** Text on a line of its own, which is smaller if it is {@code minor}. */
    record Line(String text, boolean minor) implements Cell {}

    /** A small plot without axes, with dashed lines at some levels. */
    record Trend(String description, double[] x, double[] y, double... levels) implements Cell {}
}
