package radcal.pipeline.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.document.Tree;

/** What a function knows about one kind of its coefficients, for the commands that manage them. */
public interface KindRules<T extends Record> {
    Kind<T> kind();

    /** A user's own values from a JSON file in the form of a version, checked for sense. */
    T read(Run run, Tree json);

    /** The same from the table that is the run's input. */
    default T readTable(Run run) {
        throw InputException.of(
                "{} is imported from JSON. Start from the output of radcal coefficients show.", kind().name());
    }

    /** Content that holds between two times, in seconds since 1970. */
    record Dated<T>(double from, double to, T content) {}

    /** The same from netCDF, which may hold several periods, in order. */
    default List<Dated<T>> readArrays(Run run, ArrayFile file) {
        throw InputException.of(
                "{} is not imported from netCDF. Start from the output of radcal coefficients show.", kind().name());
    }

    /** What going from one version to another does to a result, in kelvin, by what it is done to. */
    Map<String, Double> changeK(Run run, T from, T to);

    /** Brings up to date what is derived from the version that holds last. */
    default void changed(Run run) {}

    /** Refuses a value outside a range, and returns it. */
    static double within(String name, double value, double low, double high) {
        if (Double.isNaN(value)) {
            throw InputException.of("{} is missing. Add it.", name);
        }
        if (value < low || value > high) {
            throw InputException.of("{} is {}, outside {} to {}. Check it and its unit.", name, value, low, high);
        }
        return value;
    }

    /** The change of each part that two versions both have, under a label with a gap for the part's name. */
    static <K, V> Map<String, Double> changes(
            Map<K, V> from, Map<K, V> to, String label, ToDoubleBiFunction<V, V> kelvin) {
        Map<String, Double> changes = new LinkedHashMap<>();
        new TreeMap<>(to)
                .forEach((part, after) -> Optional.ofNullable(from.get(part))
                        .ifPresent(before -> changes.put(Text.of(label, part), kelvin.applyAsDouble(before, after))));
        return changes;
    }

    /** Refuses a detector that has no number, or one that is among those {@code seen}, to which it is added. */
    static void numbered(int detector, Set<Integer> seen) {
        if (detector < 1 || !seen.add(detector)) {
            throw InputException.of(
                    "detector {} is missing its number, or is there twice. Number the detectors from 1, each once.",
                    detector);
        }
    }

    /** A user's own budget, checked and with its total; empty if there is none. */
    static Map<String, Double> budget(Map<String, Double> given) {
        Budget.ranked(given)
                .forEach(term -> within("the term " + term.getKey() + " of budget_k", term.getValue(), 0, 100));
        return given.isEmpty() ? given : Budget.of(given, Map.of());
    }
}
