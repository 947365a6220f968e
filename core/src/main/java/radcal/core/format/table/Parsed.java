package radcal.core.format.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;

/** What each row of a table gives: a value, or why it has none. Rows count from 0. */
public final class Parsed<T> {
    private final int[] lines;
    private final List<@Nullable T> values;
    private final NavigableMap<Integer, String> problems = new ConcurrentSkipListMap<>();

    Parsed(int rows) {
        lines = new int[rows];
        values = new ArrayList<>(Collections.nCopies(rows, null));
    }

    /** Each row is set once, on any thread. */
    void set(int row, int line, T value) {
        lines[row] = line;
        values.set(row, value);
    }

    void refuse(int row, int line, String problem) {
        lines[row] = line;
        problems.put(row, problem);
    }

    public int size() {
        return lines.length;
    }

    /** A row's line in the file. */
    public int line(int row) {
        return lines[row];
    }

    /** Null for a row with a problem. */
    public @Nullable T value(int row) {
        return values.get(row);
    }

    /** Blank for a row with a value. */
    public String problem(int row) {
        return problems.getOrDefault(row, "");
    }

    /** By row. */
    public SortedMap<Integer, String> problems() {
        return problems;
    }

    /** Those of the rows that have one, in order. */
    public List<T> values() {
        List<T> found = new ArrayList<>(values);
        if (!problems.isEmpty()) {
            found.removeIf(Objects::isNull);
        }
        return found;
    }

    /** The same for a table in which no row may be left out. */
    public List<T> whole() {
        if (!problems.isEmpty()) {
            throw InputException.of("{}", problems.firstEntry().getValue());
        }
        return values();
    }
}
