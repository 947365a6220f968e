package radcal.pipeline.report;

import java.util.List;
import java.util.Map;

/** What a table's cell may hold besides text and numbers. A list of these shares one cell. */
public sealed interface Cell {
    /** Somewhere to go. */
    record Link(String text, String href) implements Cell {}

    /** A word in a colour: that of a run's status, or {@code good}, {@code bad} or {@code plain}. */
    record Badge(String text, String kind) implements Cell {}

    /** Text on a line of its own, which is smaller if it is {@code minor}. */
    record Line(String text, boolean minor) implements Cell {}

    /** Something to do, which is posted to {@code href}. Each button is a text with the name of its action. */
    record Form(String href, List<Input> inputs, List<Map.Entry<String, String>> buttons) implements Cell {}

    /** A field of a form, of one of HTML's types; with options it is a choice among them. */
    record Input(String type, String name, String value, String hint, List<String> options) {
        public static Input hidden(String name, String value) {
            return new Input("hidden", name, value, name, List.of());
        }

        public static Input of(String type, String name, String hint) {
            return new Input(type, name, "", hint, List.of());
        }
    }

    /** A small plot without axes, with dashed lines at some levels. */
    record Trend(String description, double[] x, double[] y, double... levels) implements Cell {}
}
