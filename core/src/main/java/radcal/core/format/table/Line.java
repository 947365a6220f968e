package radcal.core.format.table;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import radcal.core.Limit;

/** The trimmed cells of one line of text or row of a sheet, numbered from 1. They are held as one text, which takes a quarter of the memory. */
public final class Line {
    private static final Pattern FULL_WIDTH = Pattern.compile("[０-９Ａ-Ｚａ-ｚ．－＋]");

    private static final Pattern RULE = Pattern.compile("[-=+:| ]*");

    private final int number;
    private final String text;
    private final int[] ends;

    private Line(int number, List<String> cells) {
        this.number = number;
        text = String.join("", cells);
        ends = new int[cells.size()];
        for (int c = 0, end = 0; c < ends.length; c++) {
            end += cells.get(c).length();
            ends[c] = end;
        }
    }

    static Line of(long number, List<String> cells) {
        Limit.TABLE_COLUMNS.check(cells.size());
        Line line = new Line((int) number, cells);
        return line.isPlain()
                ? line
                : new Line(
                        (int) number,
                        cells.stream()
                                .map(cell -> narrow(cell)
                                        .replace('\u00a0', ' ')
                                        .replace('\u202f', ' ')
                                        .replace("\u200b", "")
                                        .replace("\032", "")
                                        .strip())
                                .toList());
    }

    public int number() {
        return number;
    }

    public List<String> cells() {
        return new AbstractList<>() {
            @Override
            public String get(int column) {
                return cell(Objects.checkIndex(column, ends.length));
            }

            @Override
            public int size() {
                return ends.length;
            }
        };
    }

    /** Whether some cell has a character. */
    boolean has(char mark) {
        return text.indexOf(mark) >= 0;
    }

    /** Whether there is nothing to trim or to replace. */
    private boolean isPlain() {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' '
                    || c > '~'
                    || (c == ' '
                            && (i == 0
                                    || Arrays.binarySearch(ends, i) >= 0
                                    || Arrays.binarySearch(ends, i + 1) >= 0))) {
                return false;
            }
        }
        return true;
    }

    /** Full-width letters, digits and signs, as a Chinese keyboard types them, in their usual form. */
    private static String narrow(String cell) {
        return FULL_WIDTH
                .matcher(cell)
                .replaceAll(wide -> Character.toString(wide.group().charAt(0) - 0xfee0));
    }

    public String cell(int column) {
        return column < ends.length ? text.substring(column == 0 ? 0 : ends[column - 1], ends[column]) : "";
    }

    boolean blank() {
        return text.isEmpty();
    }

    public boolean comment() {
        String first = text.isEmpty() || Character.isDigit(text.charAt(0)) ? "" : cell(0);
        return (first.startsWith("#") && !Numbers.missing(first))
                || first.startsWith("%")
                || first.startsWith("//")
                || first.startsWith("!");
    }

    /** A rule under a header, as in aligned text. */
    boolean rule() {
        return !text.isEmpty()
                && !Character.isLetterOrDigit(text.charAt(0))
                && RULE.matcher(text).matches()
                && cells().stream().anyMatch(cell -> cell.length() > 2);
    }
}
