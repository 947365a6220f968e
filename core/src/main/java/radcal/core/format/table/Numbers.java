package radcal.core.format.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;

/** Numbers as a table spells them. A form such as 1,234 is read by what the table's other numbers show, or refused. */
public final class Numbers {
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "nan", "nat", "null", "none", "nil", "missing", "mm", "-", "--", "---", "–", "—",
            "?", ".", "#n/a", "#na", "<na>", "\\n");
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)(e[+-]?\\d{1,3})?");
    private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern POINT_GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3}){1,5}(\\.\\d*)?");
    private static final Pattern COMMA_GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3}){1,5}(,\\d*)?");
    private static final Pattern SPACED = Pattern.compile("[+-]?\\d{1,3}([ '’]\\d{3}){1,5}([.,]\\d*)?");
    private boolean points;
    private boolean commas;

    public Numbers(List<Line> lines) {
        for (Line line : lines) {
            for (int c = 0; (!points || line.has(',')) && c < line.size(); c++) {
                String cell = line.cell(c);
                boolean comma = cell.lastIndexOf(',') > cell.lastIndexOf('.');
                if ((comma ? !commas : !points && cell.indexOf('.') >= 0)
                        && !EITHER.matcher(cell).matches()
                        && cell.indexOf(comma ? ',' : '.') == cell.lastIndexOf(comma ? ',' : '.')
                        && numeric(cell)) {
                    commas |= comma;
                    points |= !comma;
                }
            }
        }
    }

    /** Whether any number has a decimal comma. */
    boolean commas() {
        return commas;
    }

    static boolean missing(String cell) {
        return cell.length() < 8
                && (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
                && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean numeric(String cell) {
        return plain(cell, true) != null;
    }

    /** The value of a cell; NaN for a missing-value mark. */
    public double parse(String cell) {
        if (missing(cell)) {
            return Double.NaN;
        }
        boolean either =
                (commas || cell.indexOf(',') >= 0) && EITHER.matcher(cell).matches();
        if (either && commas == points) {
            throw InputException.of(
                    "{} may be a decimal or a number in the thousands, and the table does not settle which. Write numbers with a decimal point and no grouping.",
                    Text.quote(cell));
        }
        String plain = plain(cell, !either || cell.indexOf(commas ? ',' : '.') >= 0);
        double value = plain == null ? Double.NaN : Double.parseDouble(plain);
        if (!Double.isFinite(value)) {
            throw InputException.of("{} is not a number. Correct it or leave it empty.", Text.quote(cell));
        }
        return value;
    }

    /** Whether a cell is digits with at most one point, as nearly all are. */
    private static boolean bare(String cell) {
        int marks = 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            marks += c == '.' ? 1 : c >= '0' && c <= '9' ? 0 : 2;
        }
        return marks < Math.min(2, cell.length());
    }

    private static @Nullable String plain(String cell, boolean loneMarkIsDecimal) {
        if (loneMarkIsDecimal && bare(cell)) {
            return cell;
        }
        String text = cell.toLowerCase(Locale.ROOT).replace('−', '-').replace('d', 'e');
        if (!loneMarkIsDecimal) {
            return text.replace(",", "").replace(".", "");
        }
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        if (SPACED.matcher(text).matches()) {
            text = text.replaceAll("[ '’]", "");
        }
        if (PLAIN.matcher(text.replace(',', '.')).matches()) {
            return text.replace(',', '.');
        }
        if (POINT_GROUPED.matcher(text).matches()) {
            return text.replace(",", "");
        }
        return COMMA_GROUPED.matcher(text).matches() ? text.replace(".", "").replace(',', '.') : null;
    }
}
