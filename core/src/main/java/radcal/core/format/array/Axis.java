package radcal.core.format.array;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import radcal.core.InputException;

/** An axis that a reader expects: its length, or -1 for any, and the dimension names that mark it. */
public record Axis(int length, List<String> names) {
    public static Axis of(int length, String... names) {
        return new Axis(length, List.of(names));
    }

    public static Axis any(String... names) {
        return of(-1, names);
    }

    boolean named(String dimension) {
        for (String name : names) {
            if (name.equalsIgnoreCase(dimension) || (name + "s").equalsIgnoreCase(dimension)) {
                return true;
            }
        }
        return false;
    }

    /**
     * For each wanted axis, the stored one that is it, or -1 for a length of 1 that the file leaves out. Names decide, then
     * lengths, then the usual order.
     */
    static int[] match(int[] shape, List<String> dimensions, boolean columnMajor, Axis... wanted) {
        List<int[]> found = new ArrayList<>();
        search(shape, dimensions, wanted, new int[wanted.length], 0, found);
        Set<List<Integer>> distinct = new HashSet<>();
        for (int[] order : found) {
            List<Integer> real = new ArrayList<>();
            List<Integer> places = new ArrayList<>();
            for (int axis : order) {
                places.add(axis >= 0 && shape[axis] != 1 ? axis : -1);
                if (axis >= 0 && shape[axis] != 1) {
                    real.add(columnMajor ? -axis : axis);
                }
            }
            if (real.equals(new ArrayList<>(new TreeSet<>(real)))
                    && (columnMajor || !hasGap(order) || shape.length < wanted.length)) {
                return order;
            }
            distinct.add(places);
        }
        if (distinct.size() == 1) {
            return found.get(0);
        }
        throw InputException.of(
                found.isEmpty()
                        ? "the shape is {} with dimensions {}, where {} is expected. Write it with those axes."
                        : "the shape {} with dimensions {} does not tell which axis is which of {}. Name the dimensions, or use that order.",
                shape,
                dimensions.stream().filter(name -> !name.isEmpty()).toList(),
                List.of(wanted));
    }

    /** Whether the names and lengths allow the wanted axes in any order. */
    static boolean possible(int[] shape, List<String> dimensions, Axis... wanted) {
        List<int[]> found = new ArrayList<>();
        search(shape, dimensions, wanted, new int[wanted.length], 0, found);
        return !found.isEmpty();
    }

    /** What a {@link #match} takes the stored axes for, in their order, if their names leave a choice. */
    static Optional<List<String>> guessed(int[] shape, List<String> dimensions, int[] order, Axis... wanted) {
        SortedMap<Integer, String> taken = new TreeMap<>();
        int unnamed = 0;
        for (int w = 0; w < order.length; w++) {
            if (order[w] >= 0) {
                taken.put(order[w], wanted[w].names.get(0));
                unnamed += shape[order[w]] > 1 && !wanted[w].named(dimensions.get(order[w])) ? 1 : 0;
            }
        }
        return unnamed > 1 ? Optional.of(List.copyOf(taken.values())) : Optional.empty();
    }

    private static boolean hasGap(int[] order) {
        for (int axis : order) {
            if (axis < 0) {
                return true;
            }
        }
        return false;
    }

    private static void search(
            int[] shape, List<String> dimensions, Axis[] wanted, int[] order, int at, List<int[]> found) {
        BitSet used = new BitSet();
        for (int i = 0; i < at; i++) {
            if (order[i] >= 0) {
                used.set(order[i]);
            }
        }
        if (at == wanted.length) {
            for (int a = 0; a < shape.length; a++) {
                if (!used.get(a) && shape[a] != 1) {
                    return;
                }
            }
            found.add(order.clone());
            return;
        }
        for (int a = 0; a < shape.length; a++) {
            boolean claimed = false;
            for (Axis axis : wanted) {
                claimed |= axis.named(dimensions.get(a));
            }
            if (!used.get(a)
                    && (!claimed || wanted[at].named(dimensions.get(a)))
                    && (wanted[at].length < 0 || wanted[at].length == shape[a])) {
                order[at] = a;
                search(shape, dimensions, wanted, order, at + 1, found);
            }
        }
        if (Math.abs(wanted[at].length) == 1 && shape.length < wanted.length) {
            order[at] = -1;
            search(shape, dimensions, wanted, order, at + 1, found);
        }
    }

    @Override
    public String toString() {
        return names.get(0) + (length < 0 ? "" : " = " + length);
    }
}
