package radcal.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Groups the rows of a table. Neighbours mostly share their key, and then cost one comparison each. */
public final class Groups {
    private Groups() {}

    /** Some items by a key, each group in the order given. */
    public static <T, K extends Comparable<? super K>> SortedMap<K, List<T>> of(List<T> items, Function<T, K> key) {
        SortedMap<K, List<T>> groups = new TreeMap<>();
        Map<K, List<T>> known = new HashMap<>();
        K last = null;
        List<T> group = List.of();
        for (T item : items) {
            K own = key.apply(item);
            if (!own.equals(last)) {
                last = own;
                group = known.computeIfAbsent(own, unused -> new ArrayList<>());
            }
            group.add(item);
        }
        groups.putAll(known);
        return groups;
    }
}
