package radcal.core.omb;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Each footprint's O−B in a few channels, which is enough for groups that are crossed with each other.
 *
 * @param kelvin by channel and footprint; NaN where it does not count
 */
public record KeyDepartures(Footprints footprints, double[] wavenumbers, float[][] kelvin) {
    public static final String FOV_SCAN = "fov_scan_position";
    public static final String NODE_SCAN = "orbit_node_scan_position";
    public static final String NODE_DAYLIGHT = "orbit_node_daylight";

    /** The sums of a bin of one group that is also in a bin of another. */
    public record Crossed(Departures.Bin first, Departures.Bin second, Departures.Sums sums) {}

    /** The three crossed groups by name, each in the order of its bins. */
    public Map<String, List<Crossed>> crossed(Screening screening) {
        IntFunction<String> scan = numbered(Footprints.Field.SCAN_POSITION);
        Map<String, List<Crossed>> groups = new LinkedHashMap<>();
        groups.put(FOV_SCAN, cross(numbered(Footprints.Field.FOV), scan));
        groups.put(NODE_SCAN, cross(footprints::node, scan));
        groups.put(
                NODE_DAYLIGHT,
                cross(footprints::node, f -> screening.daylight(footprints.at(Footprints.Field.SOLAR_ZENITH, f))));
        return groups;
    }

    /** Cells of one degree, by the latitude and the longitude of their lower edges. */
    public List<Crossed> map() {
        return cross(numbered(Footprints.Field.LATITUDE), numbered(Footprints.Field.LONGITUDE));
    }

    private IntFunction<String> numbered(Footprints.Field field) {
        return f -> GroupSums.bin("", footprints.at(field, f), 1).label();
    }

    private List<Crossed> cross(IntFunction<String> first, IntFunction<String> second) {
        Map<String, Map<String, Departures.Sums>> bins = new HashMap<>();
        for (int f = 0; f < footprints.count(); f++) {
            Departures.Sums sums = null;
            for (int c = 0; c < kelvin.length; c++) {
                double value = kelvin[c][f];
                if (Double.isFinite(value)) {
                    if (sums == null) {
                        sums = bins.computeIfAbsent(first.apply(f), unused -> new HashMap<>())
                                .computeIfAbsent(second.apply(f), unused -> Departures.Sums.zero(kelvin.length));
                    }
                    sums.count()[c]++;
                    sums.sum()[c] += Math.round(value * Departures.SCALE);
                    sums.squares()[c] += Math.round(value * value * Departures.SCALE);
                }
            }
        }
        List<Crossed> all = new ArrayList<>();
        bins.forEach((one, others) -> others.forEach((other, sums) ->
                all.add(new Crossed(new Departures.Bin("", one), new Departures.Bin("", other), sums))));
        all.removeIf(bin -> bin.first.label().isEmpty() || bin.second.label().isEmpty());
        all.sort(Comparator.comparing(Crossed::first).thenComparing(Crossed::second));
        return all;
    }
}
