package radcal.core.format.table;

import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column's name, in lower case with underscores, and the unit that its header states. */
record Heading(String name, String unit) {
    private static final Pattern WITH_UNIT = Pattern.compile("([^(\\[/]*+)(?:[(\\[](.*)[)\\]]|/(.*))");
    private static final Pattern SUFFIX =
            Pattern.compile("(.+?)_(?:in_)?(k|c|degc|deg_c|°c|℃|celsius|kelvin|deg|°|rad|utc|%)");

    static Heading of(String cell, Collection<String> known) {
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
