package radcal.core.format.table;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import radcal.core.InputException;
import radcal.core.Text;

/** Finds a table's header among title rows and comments, by the names that its reader knows. */
record Header(Collection<String> known, Map<String, String> renamed, Map<String, String> names) {
    private static final int WITHIN = 200;

    Header(Collection<String> known, Map<String, String> renamed) {
        this(known, renamed, new HashMap<>());
    }

    /** How many of the known names a line has. */
    int score(Line line) {
        Set<String> found = new HashSet<>();
        for (int c = 0; c < line.size(); c++) {
            String cell = line.digit(c, 0) ? "" : line.cell(c);
            if (!cell.isEmpty()
                    && !Character.isDigit(cell.charAt(0))
                    && !(cell.charAt(0) == '-' && Numbers.numeric(cell))) {
                String name = names.computeIfAbsent(
                        cell, unused -> Heading.of(cell, known, renamed).name());
                if (known.contains(name)) {
                    found.add(name);
                }
            }
        }
        return found.size();
    }

    Line among(List<Line> lines) {
        // A comment may list the columns too; of equal candidates, a plain line wins.
        return lines.stream()
                .limit(WITHIN)
                .filter(line -> score(line) > 0)
                .max(Comparator.comparingInt(line -> 2 * score(line) - (line.comment() ? 1 : 0)))
                .orElseThrow(() -> InputException.of(
                        "no header row was found; the file starts with {}. Name the columns from {}, or map your own to them with columns in the profile.",
                        Text.quote(
                                lines.isEmpty()
                                        ? ""
                                        : String.join(",", lines.get(0).cells())),
                        known));
    }

    /** The header's cells as names and units. A known name may stand only once. */
    List<Heading> headings(Line header) {
        List<Heading> headings = header.cells().stream()
                .map(cell -> Heading.of(cell, known, renamed))
                .toList();
        for (String name : known) {
            if (headings.stream().filter(heading -> heading.name().equals(name)).count() > 1) {
                throw InputException.of("the column {} appears twice. Remove one.", name)
                        .at("line " + header.number());
            }
        }
        return headings;
    }
}
