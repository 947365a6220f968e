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

    private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};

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
        int decimals = decimals(value, digits);
        long units = units(value, decimals);
        if (units > 0) {
            while (decimals > 0 && units % 10 == 0) {
                units /= 10;
                decimals--;
            }
            StringBuilder text = new StringBuilder(24).append(units);
            if (decimals > 0) {
                while (text.length() <= decimals) {
                    text.insert(0, '0');
                }
                text.insert(text.length() - decimals, '.');
            }
            return (value < 0 ? text.insert(0, '-') : text).toString();
        }
        if (value == 0) {
            return "0";
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        if (size < 1e-3 || size >= 1e12) {
            int exponent = rounded.precision() - rounded.scale() - 1;
            return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
        }
        return rounded.toPlainString();
    }

    /** The number that {@link #digits} spells. */
    public static double rounded(double value, int digits) {
        int decimals = decimals(value, digits);
        long units = units(value, decimals);
        return units > 0
                ? Math.copySign((double) units / TENS[decimals], value)
                : Double.parseDouble(digits(value, digits));
    }

    /** How many decimals so many digits take; −1 for a number that {@link #units} is not exact for. */
    public static int decimals(double value, int digits) {
        double size = Math.abs(value);
        if (!(size >= 1e-3 && digits <= 11 && size < TENS[digits])) {
            return -1;
        }
        int decimals = 0;
        while (size * TENS[decimals] < TENS[digits - 1]) {
            decimals++;
        }
        return decimals;
    }

    /** A number's size in units of its last decimal; 0 where only exact arithmetic can tell. */
    public static long units(double value, int decimals) {
        double scaled = decimals < 0 ? 0 : Math.abs(value) * TENS[decimals];
        double whole = Math.rint(scaled);
        return Math.abs(scaled - whole) < 0.499 ? (long) whole : 0;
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
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = Character.isISOControl(chars[i]) ? '?' : chars[i];
        }
        return new String(chars);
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
