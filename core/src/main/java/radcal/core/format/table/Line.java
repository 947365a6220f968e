package radcal.core.format.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import radcal.core.Limit;

/** The trimmed cells of one line of text or row of a sheet, numbered from 1. */
public record Line(int number, List<String> cells) {
    private static final Pattern FULL_WIDTH = Pattern.compile("[０-９Ａ-Ｚａ-ｚ．－＋]");

    private static final Pattern RULE = Pattern.compile("[-=+:| ]*");

    static Line of(long number, List<String> cells) {
        Limit.TABLE_COLUMNS.check(cells.size());
        List<String> trimmed = new ArrayList<>(cells.size());
        for (String cell : cells) {
            trimmed.add(narrow(cell)
                    .replace('\u00a0', ' ')
                    .replace('\u202f', ' ')
                    .replace("\u200b", "")
                    .replace("\032", "")
                    .strip());
        }
        return new Line((int) number, trimmed);
    }

    /** Full-width letters, digits and signs, as a Chinese keyboard types them, in their usual form. */
    private static String narrow(String cell) {
        return cell.chars().allMatch(c -> c < 0xff00)
                ? cell
                : FULL_WIDTH
                        .matcher(cell)
                        .replaceAll(wide -> Character.toString(wide.group().charAt(0) - 0xfee0));
    }

    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    boolean blank() {
        return cells.stream().allMatch(String::isEmpty);
    }

    public boolean comment() {
        String first = cell(0);
        return (first.startsWith("#") && !Numbers.missing(first))
                || first.startsWith("%")
                || first.startsWith("//")
                || first.startsWith("!");
    }

    /** A rule under a header, as in aligned text. */
    boolean rule() {
        return cells.stream().allMatch(cell -> RULE.matcher(cell).matches())
                && cells.stream().anyMatch(cell -> cell.length() > 2);
    }
}
