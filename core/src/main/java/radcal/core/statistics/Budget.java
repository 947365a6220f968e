package radcal.core.statistics;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import radcal.core.Text;

/**
 * An uncertainty budget: standard uncertainties in kelvin by the name of their cause, which are taken as independent (JCGM 100, the GUM).
 * It is a plain map, so that every document and file holds it alike.
 */
public final class Budget {
    /** The root sum of squares of the other terms. */
    public static final String TOTAL = "total";
    /** The term that more data would average away. */
    public static final String STATISTICAL = "statistical";

    private Budget() {}

    /** Some terms with their total. Where both have a term, that of {@code over} counts. */
    public static SortedMap<String, Double> of(Map<String, Double> terms, Map<String, Double> over) {
        SortedMap<String, Double> all = new TreeMap<>(terms);
        all.putAll(over);
        all.put(TOTAL, sum(all, name -> true));
        return all;
    }

    /** The root sum of squares without the statistical term; 0 for an empty budget. */
    public static double systematic(Map<String, Double> terms) {
        return sum(terms, name -> !name.equals(STATISTICAL));
    }

    private static double sum(Map<String, Double> terms, Predicate<String> counts) {
        return Math.sqrt(terms.entrySet().stream()
                .filter(term ->
                        !term.getKey().equals(TOTAL) && counts.test(term.getKey()) && Double.isFinite(term.getValue()))
                .mapToDouble(term -> term.getValue() * term.getValue())
                .sum());
    }

    /** The known terms without their total, the largest first. */
    public static List<Map.Entry<String, Double>> ranked(Map<String, Double> terms) {
        return terms.entrySet().stream()
                .filter(term -> !term.getKey().equals(TOTAL) && Double.isFinite(term.getValue()))
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .toList();
    }

    /** As "spectral_matching 0.29 K, background 0.2 K", for a cell or an attribute. */
    public static String words(Map<String, Double> terms) {
        return ranked(terms).stream()
                .filter(term -> term.getValue() > 0)
                .map(term -> term.getKey() + " " + Text.digits(term.getValue(), 2) + " K")
                .collect(Collectors.joining(", "));
    }

    /** To a ten-thousandth of a kelvin, beyond which no term is known. */
    public static SortedMap<String, Double> rounded(Map<String, Double> terms) {
        SortedMap<String, Double> all = new TreeMap<>(terms);
        all.replaceAll((name, kelvin) -> Math.rint(1e4 * kelvin) / 1e4);
        return all;
    }
}
