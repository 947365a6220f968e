package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The trimmed cells of one line of text or row of a sheet, numbered from 1. */
public final class Line {
    private static final Pattern RULE = Pattern.compile("[-=+:| ]*");

    /** A double holds so many digits exactly. */
    private static final int EXACT_DIGITS = 15;

    /** With more, the scale would overflow to zero. */
    private static final int MOST_DIGITS = 60;

    private final int number;
    private final byte[] text;
    private final int[] bounds;
    private final int first;
    private final int size;
    private final long marks;

    /** Of so many cells in UTF-8, between the bounds from the first on. {@code marks} has a bit for each character under 64 in them. */
    Line(int number, byte[] text, int[] bounds, int first, int size, long marks) {
        this.number = number;
        this.text = text;
        this.bounds = bounds;
        this.first = first;
        this.size = size;
        this.marks = marks;
    }

    /** This line, below so many more. */
    Line after(int lines) {
        return new Line(number + lines, text, bounds, first, size, marks);
    }

    public int number() {
        return number;
    }

    int size() {
        return size;
    }

    public List<String> cells() {
        return new AbstractList<>() {
            @Override
            public String get(int column) {
                return cell(Objects.checkIndex(column, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    public String cell(int column) {
        return length(column) == 0 ? "" : new String(text, bounds[first + column], length(column), UTF_8);
    }

    /** A cell's bytes. */
    int length(int column) {
        return column < size ? bounds[first + column + 1] - bounds[first + column] : 0;
    }

    /** Whether a cell has a digit at some place. */
    boolean digit(int column, int place) {
        return place < length(column) && Character.isDigit(text[bounds[first + column] + place]);
    }

    /** The value of a cell such as -1.5 or 1.5e-3, as nearly all are; NaN for any other. */
    double decimal(int column) {
        if (length(column) == 0) {
            return Double.NaN;
        }
        int from = bounds[first + column];
        int to = bounds[first + column + 1];
        boolean negative = text[from] == '-';
        long units = 0;
        long scale = 0;
        int digits = 0;
        int at = negative ? from + 1 : from;
        for (; at < to; at++) {
            byte c = text[at];
            if (c >= '0' && c <= '9') {
                digits++;
                units = 10 * units + c - '0';
                scale *= 10;
            } else if (c == '.' && scale == 0) {
                scale = 1;
            } else {
                break;
            }
        }
        if (digits == 0 || digits > MOST_DIGITS || (at < to && !isExponent(at, to))) {
            return Double.NaN;
        }
        // A short number is exact after one division.
        return at == to && digits <= EXACT_DIGITS
                ? (negative ? -1.0 : 1.0) * (double) units / (double) Math.max(1, scale)
                : JavaDoubleParser.parseDouble(text, from, to - from);
    }

    /** Whether some bytes are an exponent with a sign and one or two digits, which cannot overflow. */
    private boolean isExponent(int from, int to) {
        return (to - from == 3 || to - from == 4)
                && (text[from] | ' ') == 'e'
                && (text[from + 1] == '-' || text[from + 1] == '+')
                && Character.isDigit(text[from + 2])
                && Character.isDigit(text[to - 1]);
    }

    /** Whether some cell has a comma, a line break or another character that comes before the letters. */
    boolean has(char mark) {
        return (marks >>> mark & 1) != 0;
    }

    boolean blank() {
        return bounds[first + size] == bounds[first];
    }

    public boolean comment() {
        String start = digit(0, 0) ? "" : cell(0);
        return !start.isEmpty()
                && ((start.startsWith("#") && !Numbers.missing(start))
                        || start.startsWith("%")
                        || start.startsWith("//")
                        || start.startsWith("!"));
    }

    /** A rule under a header, as in aligned text. */
    boolean rule() {
        return !digit(0, 0)
                && "-=+:|".indexOf(blank() ? 0 : text[bounds[first]]) >= 0
                && RULE.matcher(String.join("", cells())).matches()
                && cells().stream().anyMatch(cell -> cell.length() > 2);
    }

    /** Whether another line has the same cells. */
    boolean repeats(Line other) {
        return marks == other.marks && cells().equals(other.cells());
    }
}
