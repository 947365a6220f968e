package radcal.core.format.table;

import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.ToIntFunction;

/** Tells whether a text that ends without a line break was cut inside its last row. */
final class LastRow {
    /** It is held against so many rows above it, of which some must have one width to count as even. */
    private static final int COMPARED_ROWS = 20;

    private static final int EVEN_ROWS = 5;

    /** A number that keeps so many decimals, and more significant digits, has lost under a thousandth of itself. */
    private static final int FINE_DECIMALS = 3;

    private static final String PLAIN = "-?\\d+([.,]\\d+)?";
    private static final String EXPONENT = "[-\\d.,]+[eE][+-]?\\d+";

    private LastRow() {}

    /** For the rows of a table with some columns, of which its reader knows some. */
    static boolean looksCut(List<Line> lines, List<String> columns, Collection<String> known) {
        Line last = lines.get(lines.size() - 1);
        List<Line> above = lines.subList(Math.max(0, lines.size() - 1 - COMPARED_ROWS), lines.size() - 1);
        int column = last.cells().size() - 1;
        if (column + 1 < columns.size()
                && above.stream().allMatch(line -> line.cells().size() > column + 1)) {
            return true;
        }
        String name = column < columns.size() ? columns.get(column) : "";
        String cell = last.cell(column);
        List<String> earlier = above.stream().map(line -> line.cell(column)).toList();
        if (cell.isEmpty()) {
            return earlier.size() >= EVEN_ROWS && earlier.stream().allMatch(one -> one.matches(PLAIN));
        }
        if (name.equals("time") || name.equals("date")) {
            return earlier.isEmpty()
                    ? !cell.matches(".*(:\\d\\d:\\d\\d|Z)")
                    : earlier.stream().allMatch(one -> one.length() > cell.length());
        }
        if (!earlier.isEmpty() && earlier.stream().allMatch(one -> one.matches(EXPONENT))) {
            return earlier.stream()
                    .allMatch(one -> exponent(one).length() > exponent(cell).length());
        }
        if (!cell.matches("-?\\d+[.,]?\\d*")) {
            return cell.matches(".*\\d[eE][+-]?0?");
        }
        List<String> numbers =
                earlier.stream().filter(one -> one.matches(PLAIN)).toList();
        return numbers.isEmpty() ? known.contains(name) && !isFine(cell) : isShorter(cell, numbers);
    }

    private static String exponent(String number) {
        return number.replaceFirst("^[^eE]*", "");
    }

    private static boolean isFine(String number) {
        return number.replaceFirst("^[^.,]*[.,]?", "").length() >= FINE_DECIMALS
                && number.replaceAll("^[-0.,]+|\\D", "").length() > FINE_DECIMALS;
    }

    private static boolean isShorter(String cell, List<String> earlier) {
        boolean decimals = earlier.stream().anyMatch(one -> one.matches(".*[.,].*"));
        ToIntFunction<String> digits =
                one -> one.replaceFirst(decimals ? "^[^.,]*[.,]?" : "^-", "").length();
        IntSummaryStatistics usual = earlier.stream().mapToInt(digits).summaryStatistics();
        boolean alike = usual.getMin() == usual.getMax();
        int left = digits.applyAsInt(cell);
        int lost = usual.getMin() - left;
        if (!decimals) {
            return alike && lost > 0;
        }
        // Many writers drop a number's last zeros, and so one whole row in ten is a digit short.
        boolean padded =
                alike && usual.getCount() >= EVEN_ROWS && earlier.stream().anyMatch(one -> one.endsWith("0"));
        boolean bare = left == 0
                && earlier.stream()
                        .anyMatch(one -> one.replaceFirst("[.,].*", "").length()
                                >= cell.replaceFirst("[.,]", "").length());
        return !isFine(cell) && lost > (padded || bare ? 0 : 1);
    }
}
