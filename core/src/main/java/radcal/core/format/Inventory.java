package radcal.core.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radcal.core.Text;
import radcal.core.Times;

/** What readers have found in a file, and what they had to assume. It is filled from any thread while the file is read. */
public final class Inventory {
    private final Map<String, Item> items = new LinkedHashMap<>();
    private final Set<String> offered = new LinkedHashSet<>();
    private final Map<String, Set<String>> unitless = new LinkedHashMap<>();
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    private final List<String> formats = new ArrayList<>();
    private String content = "";

    /** A variable or column that was read, with its shape and unit in words. */
    public record Item(String name, String shape, String unit) {}

    /**
     * All that is known so far.
     *
     * @param format how the file is stored
     * @param content what it holds; blank if it was not recognised
     * @param from the first time in it, in ISO 8601
     * @param unread the variables or columns that no reader took
     */
    public record Summary(
            String format,
            String content,
            Optional<String> from,
            Optional<String> to,
            List<Item> read,
            List<String> unread,
            List<String> assumptions) {}

    /** Notes a layer of the file's format, from the outermost on, and the names of what it offers. */
    public synchronized void format(String words, Collection<String> names) {
        formats.add(words);
        offered.addAll(names);
    }

    /** Notes what the file turned out to hold, and its times in seconds since 1970. */
    public synchronized void content(String words, double... seconds) {
        content = words;
        Arrays.stream(seconds).filter(Double::isFinite).forEach(times);
    }

    /** Notes a variable or column that is read, with the unit that the file states. */
    public synchronized void read(String name, String shape, String unit) {
        items.putIfAbsent(name, new Item(name, shape, unit));
    }

    /** Notes that an item was taken as a quantity, given the unit that the file states for it. */
    public synchronized void measures(String name, Quantity quantity, String stated) {
        if (Quantity.unstated(stated) && (quantity != Quantity.FRACTION || stated.isEmpty())) {
            unitless.computeIfAbsent(quantity.standard(), unused -> new LinkedHashSet<>())
                    .add(name);
        } else if (quantity.from(stated).applyAsDouble(1) != 1) {
            items.computeIfPresent(
                    name,
                    (unused, item) -> new Item(name, item.shape, stated + ", converted to " + quantity.standard()));
        }
    }

    /** Notes a choice that the file left open, in a sentence that is formatted as by {@link Text#of}. */
    public synchronized void assume(String pattern, Object... arguments) {
        assumptions.add(Text.of(pattern, arguments));
    }

    public synchronized Summary summary() {
        List<String> assumed = new ArrayList<>();
        unitless.forEach(
                (unit, names) -> assumed.add(Text.of("No unit is stated for {}, so {} is taken.", names, unit)));
        assumed.addAll(assumptions);
        return new Summary(
                String.join(", ", formats),
                content,
                Optional.of(times.getMin()).filter(Double::isFinite).map(Times::iso),
                Optional.of(times.getMax()).filter(Double::isFinite).map(Times::iso),
                List.copyOf(items.values()),
                offered.stream().filter(name -> !items.containsKey(name)).toList(),
                assumed);
    }
}
