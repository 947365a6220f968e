package radcal.core.blackbody;

import java.util.AbstractMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The mirrors' temperatures in kelvin, in the order of their names. All rows of a table share the names. */
public final class Mirrors extends AbstractMap<String, Double> {
    private final String[] names;
    private final double[] kelvins;

    /** From sorted names. Neither array may change. */
    public Mirrors(String[] names, double[] kelvins) {
        this.names = names;
        this.kelvins = kelvins;
    }

    static Mirrors of(Map<String, Double> any) {
        if (any instanceof Mirrors own) {
            return own;
        }
        SortedMap<String, Double> sorted = new TreeMap<>(any);
        return new Mirrors(
                sorted.keySet().toArray(String[]::new),
                sorted.values().stream().mapToDouble(kelvin -> kelvin).toArray());
    }

    /** NaN for a mirror that is not among them. */
    double kelvin(String name) {
        for (int m = 0; m < names.length; m++) {
            if (names[m].equals(name)) {
                return kelvins[m];
            }
        }
        return Double.NaN;
    }

    @Override
    public Set<Entry<String, Double>> entrySet() {
        Set<Entry<String, Double>> entries = new LinkedHashSet<>();
        for (int m = 0; m < names.length; m++) {
            entries.add(Map.entry(names[m], kelvins[m]));
        }
        return entries;
    }
}
