package radcal.core.omb;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The bias to subtract from an observation, in kelvin: the channel's, plus its FOV's term, plus its scan position's. The
 * two terms are fitted together, so that uneven sampling does not count one bias twice.
 */
public record BiasCorrection(
        double[] wavenumber,
        long[] count,
        double[] channelK,
        SortedMap<Integer, double[]> fovK,
        SortedMap<Integer, double[]> scanPositionK,
        List<GlintCubic> glint) {
    private static final int SWEEPS = 30;
    private static final double STEP_KELVIN = 1e-4;

    public static BiasCorrection of(Departures departures) {
        Departures.Sums all = departures.at(Departures.ALL);
        int[] channels = IntStream.range(0, all.count().length)
                .filter(k -> all.count()[k] > 0)
                .toArray();
        List<SortedMap<Integer, double[]>> marginal =
                List.of(offsets(departures, "fov", channels), offsets(departures, "scan_position", channels));
        List<SortedMap<Integer, double[]>> terms =
                List.of(offsets(departures, "fov", channels), offsets(departures, "scan_position", channels));
        List<int[]> joint = departures.group(Departures.JOINT).entrySet().stream()
                .map(cell -> IntStream.concat(
                                Pattern.compile(" ")
                                        .splitAsStream(cell.getKey().label())
                                        .mapToInt(Integer::parseInt),
                                IntStream.of((int) cell.getValue().count()[0]))
                        .toArray())
                .toList();
        for (int sweep = 0; sweep < 2 * SWEEPS; sweep++) {
            int side = sweep % 2;
            terms.get(side).forEach((label, term) -> {
                List<int[]> cells =
                        joint.stream().filter(cell -> cell[side] == label).toList();
                double total = cells.stream().mapToDouble(cell -> cell[2]).sum();
                System.arraycopy(requireNonNull(marginal.get(side).get(label)), 0, term, 0, term.length);
                cells.forEach(cell -> subtract(
                        term, terms.get(1 - side).getOrDefault(cell[1 - side], new double[0]), cell[2] / total));
            });
        }
        terms.forEach(side -> side.values().forEach(term -> Arrays.setAll(term, k -> rounded(term[k]))));
        return new BiasCorrection(
                Arrays.stream(channels)
                        .mapToDouble(k -> departures.wavenumbers()[k])
                        .toArray(),
                Arrays.stream(channels).mapToLong(k -> all.count()[k]).toArray(),
                Arrays.stream(channels).mapToDouble(k -> rounded(all.mean(k))).toArray(),
                terms.get(0),
                terms.get(1),
                GlintCubic.fit(departures));
    }

    private static void subtract(double[] from, double[] term, double share) {
        for (int k = 0; k < term.length; k++) {
            from[k] -= share * term[k];
        }
    }

    private static double rounded(double kelvin) {
        return Math.rint(kelvin / STEP_KELVIN) / Math.rint(1 / STEP_KELVIN);
    }

    /** Each bin's mean less the channel's; 0 where the bin is empty. */
    private static SortedMap<Integer, double[]> offsets(Departures departures, String group, int[] channels) {
        Departures.Sums all = departures.at(Departures.ALL);
        SortedMap<Integer, double[]> offsets = new TreeMap<>();
        departures
                .group(group)
                .forEach((bin, sums) -> offsets.put(
                        (int) bin.number(),
                        Arrays.stream(channels)
                                .mapToDouble(k -> sums.count()[k] > 0 ? sums.mean(k) - all.mean(k) : 0)
                                .toArray()));
        return offsets;
    }
}
