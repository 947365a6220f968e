package radcal.pipeline.profile;

import java.util.Arrays;
import java.util.Collection;
import radcal.core.InputException;
import radcal.core.Text;

/** The check of one setting. */
final class Range {
    private Range() {}

    static void check(String key, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw InputException.of("{} is {}, outside {} to {}. Correct it.", key, value, low, high);
        }
    }

    /** The same for a setting that may be left out. */
    static void optional(String key, double value, double low, double high) {
        if (!Double.isNaN(value)) {
            check(key, value, low, high);
        }
    }

    /** Two rising numbers within limits. */
    static void pair(String key, double[] values, double low, double high) {
        if (values.length != 2 || !(values[0] >= low && values[1] > values[0] && values[1] <= high)) {
            throw InputException.of(
                    "{} is {}. Give two rising numbers between {} and {}.", key, Arrays.toString(values), low, high);
        }
    }

    /** Names that become parts of keys and columns. */
    static void names(String key, Collection<String> names) {
        for (String name : names) {
            if (!name.matches("[^/\\\\\\p{Cc}.][^/\\\\\\p{Cc}]{0,63}")) {
                throw InputException.of(
                        "{} has the name {}. Use up to 64 characters without slashes.", key, Text.quote(name));
            }
        }
    }
}
