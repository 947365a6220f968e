package radcal.core.format.table;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.format.Quantity;

/** A column's name, in lower case with underscores, and the unit that its header states. */
record Heading(String name, String unit) {
    private static final Pattern WITH_UNIT = Pattern.compile("([^(\\[/]*+)(?:[(\\[](.*)[)\\]]|/(.*))");
    private static final Pattern ONE = Pattern.compile("1([.,]0*)?([eE][+-]?0+)?");
    private static final Pattern SUFFIX =
            Pattern.compile("(.+?)_(?:in_)?(k|c|degc|deg_c|°c|℃|celsius|kelvin|deg|°|rad|utc|%)");

    /**
     * The same for a header that may be a user's own.
     *
     * @param renamed our header for each of theirs, which is matched with or without its unit; a unit in ours wins
     */
    static Heading of(String cell, Collection<String> known, Map<String, String> renamed) {
        Heading own = of(cell, known);
        for (Map.Entry<String, String> entry : renamed.entrySet()) {
            Heading theirs = of(entry.getKey(), known);
            if (!own.name.isEmpty()
                    && theirs.name.equals(own.name)
                    && (theirs.unit.isEmpty() || theirs.unit.equalsIgnoreCase(own.unit))) {
                Heading ours = of(entry.getValue(), known);
                return new Heading(ours.name, ours.unit.isEmpty() ? own.unit : ours.unit);
            }
        }
        return own;
    }

    /** Whether the line under a header of so many columns holds their units. That of a pure number is written 1. */
    static boolean units(Line line, int columns) {
        return line.cells().size() > 1
                && line.cells().stream().skip(columns).allMatch(String::isEmpty)
                && line.cells().stream()
                        .noneMatch(cell ->
                                Numbers.numeric(cell) && !ONE.matcher(cell).matches())
                && line.cells().stream()
                        .anyMatch(cell -> cell.matches("(?i)[(\\[]?(%|°|℃|counts?|dn|utc)[)\\]]?")
                                || (cell.matches(".*\\p{L}.*")
                                        && !Numbers.missing(cell)
                                        && Arrays.stream(Quantity.values())
                                                .anyMatch(quantity ->
                                                        quantity.find(cell).isPresent())));
    }

    /** With the unit in a cell of that line, unless it has one. */
    Heading in(String cell) {
        String stated = cell.replaceFirst("^#+\\s*", "").replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
        return unit.isEmpty()
                        && !Numbers.missing(stated)
                        && !ONE.matcher(stated).matches()
                ? new Heading(name, stated)
                : this;
    }

    static Heading of(String cell, Collection<String> known) {
        if (known.contains(cell)) {
            return new Heading(cell, "");
        }
        String text = cell.length() > 200
                ? ""
                : cell.replaceFirst("^[#%!]+", "")
                        .replace('（', '(')
                        .replace('）', ')')
                        .strip();
        Matcher bracket = WITH_UNIT.matcher(text);
        boolean stated = bracket.matches();
        String name = (stated ? bracket.group(1) : text)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_,-]+", "_");
        Matcher suffix = SUFFIX.matcher(name);
        if (!stated && !known.contains(name) && suffix.matches()) {
            return new Heading(spelled(suffix.group(1), known), suffix.group(2));
        }
        return new Heading(
                spelled(name, known),
                stated ? Objects.toString(bracket.group(2), bracket.group(3)).strip() : "");
    }

    /** The known name that differs only in underscores, as DnSpace does from dn_space. */
    private static String spelled(String name, Collection<String> known) {
        String bare = name.replace("_", "");
        String meant = bare.equals("datetime") || bare.equals("timestamp") ? "time" : bare;
        return known.stream()
                .filter(one -> one.replace("_", "").equals(meant))
                .findFirst()
                .orElse(name);
    }
}
