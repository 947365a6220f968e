package radcal.core.format.table;

import java.util.ArrayList;
import java.util.List;
import radcal.core.Limit;

/** The trimmed cells of one line of text or row of a sheet, numbered from 1. */
record Line(int number, List<String> cells) {
    static Line of(long number, List<String> cells) {
        Limit.TABLE_COLUMNS.check(cells.size());
        List<String> trimmed = new ArrayList<>(cells.size());
        for (String cell : cells) {
            trimmed.add(cell.replace('\u00a0', ' ')
                    .replace('\u202f', ' ')
                    .replace("\u200b", "")
                    .replace("\032", "")
                    .strip());
        }
        return new Line((int) number, trimmed);
    }

    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    boolean blank() {
        return cells.stream().allMatch(String::isEmpty);
    }

    boolean comment() {
        String first = cell(0);
        return (first.startsWith("#") && !Numbers.missing(first))
                || first.startsWith("%")
                || first.startsWith("//")
                || first.startsWith("!");
    }

    /** A rule under a header, as in aligned text. */
    boolean rule() {
        return cells.stream().allMatch(cell -> cell.matches("[-=+:| ]*"))
                && cells.stream().anyMatch(cell -> cell.length() > 2);
    }
}
