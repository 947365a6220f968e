package radcal.core.format.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;

/** The attributes of a file or variable, in any letter case, whether saved as numbers, text or one-element arrays. */
public final class Attributes {
    private final Map<String, Supplier<@Nullable Object>> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final Map<String, NumberType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Attributes() {}

    void type(String name, NumberType type) {
        types.putIfAbsent(name, type);
    }

    /** How an attribute's numbers are stored; empty for text. */
    Optional<NumberType> type(String name) {
        return Optional.ofNullable(types.get(name)).filter(type -> type != NumberType.CHAR);
    }

    /** The words of a text, or of a list of texts. */
    public List<String> words(String name) {
        return items(name).stream()
                .flatMap(item -> Stream.of(item.toString().split("[\\s,\\x00\\u00a0]+", -1)))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    void put(String name, Supplier<@Nullable Object> value) {
        values.putIfAbsent(name, value);
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** The value as text; blank if absent. */
    public String text(String name) {
        List<Object> items = items(name);
        return items.isEmpty() ? "" : items.get(0).toString().replace('\0', ' ').strip();
    }

    /** The values that are numbers, or text that spells one. */
    public double[] numbers(String name) {
        List<Object> items = items(name);
        double[] numbers = new double[items.size()];
        int count = 0;
        for (Object item : items) {
            if (item instanceof Number number) {
                numbers[count++] = number.doubleValue();
            } else if (item.toString()
                    .replace('\0', ' ')
                    .strip()
                    .matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
                numbers[count++] = Double.parseDouble(item.toString().replace('\0', ' '));
            }
        }
        return Arrays.copyOf(numbers, count);
    }

    /** The one number of an attribute, or a fallback if it is absent. */
    public double number(String name, double fallback) {
        if (!has(name)) {
            return fallback;
        }
        double[] numbers = numbers(name);
        boolean single = numbers.length > 0;
        for (double number : numbers) {
            single &= Double.compare(number, numbers[0]) == 0;
        }
        if (!single) {
            throw InputException.of(
                    "the attribute {} is {}. Make it one number.", name, Text.quote(Text.of("{}", items(name))));
        }
        return numbers[0];
    }

    List<Object> items(String name) {
        List<Object> items = new ArrayList<>();
        Supplier<@Nullable Object> value = values.get(name);
        flatten(value == null ? null : value.get(), items);
        return items;
    }

    static void flatten(@Nullable Object value, List<Object> into) {
        if (value != null && value.getClass().isArray()) {
            for (int i = 0; i < java.lang.reflect.Array.getLength(value); i++) {
                flatten(java.lang.reflect.Array.get(value, i), into);
            }
        } else if (value != null) {
            into.add(value);
        }
    }
}
