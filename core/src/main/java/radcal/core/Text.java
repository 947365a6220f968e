package radcal.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Collectors;

/** Wording of messages, the same in every locale. */
public final class Text {
    private static final int LONGEST_QUOTE = 80;
    private static final int LONGEST_LIST = 24;

    private Text() {}

    /** Replaces each {@code {}} by the next argument; fractional numbers get six digits and lists are cut short. */
    public static String of(String pattern, Object... arguments) {
        StringBuilder text = new StringBuilder();
        int from = 0;
        for (Object argument : arguments) {
            int at = pattern.indexOf("{}", from);
            text.append(pattern, from, at).append(show(argument));
            from = at + 2;
        }
        return text.append(pattern, from, pattern.length()).toString();
    }

    /** A number to so many significant digits, without trailing zeros. */
    public static String digits(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        if (value != 0 && (size < 1e-3 || size >= 1e12)) {
            int exponent = rounded.precision() - rounded.scale() - 1;
            return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
        }
        return rounded.toPlainString();
    }

    /** A count with its noun, as in "1 row" and "3 rows". */
    public static String count(long count, String noun) {
        return count + " " + (count == 1 ? noun : plural(noun));
    }

    /** Some items after their noun, as in "detector 3" and "detectors 3, 4". */
    public static String named(String noun, Collection<?> items) {
        return (items.size() == 1 ? noun : plural(noun)) + " " + show(items);
    }

    private static String plural(String noun) {
        return noun.endsWith("spectrum") ? noun.replace("spectrum", "spectra") : noun + "s";
    }

    /** Someone's text in quotation marks, cut short and without control characters. */
    public static String quote(String text) {
        String cut = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text;
        return '"' + printable(cut) + '"';
    }

    /** Text with its control characters replaced, so that it cannot steer a terminal or split a log line. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    private static String show(Object value) {
        if (value instanceof Double || value instanceof Float) {
            return digits(((Number) value).doubleValue(), 6);
        }
        if (value instanceof Collection<?> items) {
            String head = items.stream().limit(LONGEST_LIST).map(Text::show).collect(Collectors.joining(", "));
            return items.isEmpty()
                    ? "none"
                    : items.size() > LONGEST_LIST ? head + " and " + (items.size() - LONGEST_LIST) + " more" : head;
        }
        return value instanceof int[] shape ? Arrays.toString(shape) : String.valueOf(value);
    }
}
