package radcal.core.omb;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.monitoring.Figure;
import radcal.core.statistics.Moments;

/**
 * How much each part of a sounder gives to a day's statistics, as a share of what its other parts give. A field of view that reads far
 * too cold is screened as cloud, and a band that fails has no values. Either leaves the bias of all the rest as it was.
 */
public final class Coverage {
    /** A field of view's values for each eligible footprint, in its worst band, over the median of the others. It is named by its number. */
    public static final String OF_FOV = "fov_coverage ";

    /** A band's values a channel over those of the best band. It is named by the band. */
    public static final String OF_BAND = "band_coverage ";

    /** Where half of the fields of view have failed, the others are not reported as far better than usual. */
    private static final double MOST = 2;

    private Coverage() {}

    /**
     * The figures of a day that has clear footprints.
     *
     * @param eligible by field of view, the footprints whose place does not rule them out
     * @param glintFromCm the channels from here on lose footprints to the Sun, and do not count
     */
    static Map<String, Figure> of(Departures sums, SortedMap<Integer, Long> eligible, double glintFromCm) {
        double[] wavenumbers = sums.wavenumbers();
        Map<String, List<Integer>> bands = OmbFigures.bands(
                wavenumbers, IntStream.range(0, wavenumbers.length).filter(k -> wavenumbers[k] < glintFromCm));
        Map<String, Double> counts = new TreeMap<>();
        bands.forEach((band, channels) -> counts.put(band, count(sums, Departures.ALL, channels)));
        double best = counts.values().stream().mapToDouble(count -> count).max().orElse(0);
        Map<String, Figure> figures = new TreeMap<>();
        counts.forEach((band, count) -> figures.put(OF_BAND + band, Figure.of(count / best, 0)));
        bands.values()
                .forEach(channels -> ofFovs(sums, eligible, channels)
                        .forEach((fov, figure) ->
                                figures.merge(OF_FOV + fov, figure, (a, b) -> b.value() < a.value() ? b : a)));
        return figures;
    }

    private static Map<Integer, Figure> ofFovs(
            Departures sums, SortedMap<Integer, Long> eligible, List<Integer> channels) {
        List<Integer> fovs = List.copyOf(eligible.keySet());
        double[] footprints =
                eligible.values().stream().mapToDouble(Long::doubleValue).toArray();
        double[] yields = new double[fovs.size()];
        Arrays.setAll(
                yields, i -> count(sums, new Departures.Bin("fov", fovs.get(i).toString()), channels) / footprints[i]);
        Map<Integer, Figure> figures = new TreeMap<>();
        for (int i = 0; i < yields.length; i++) {
            double[] others = yields.clone();
            others[i] = Double.NaN;
            double usual = Moments.median(others);
            if (usual > 0) {
                figures.put(
                        fovs.get(i),
                        Figure.of(Math.min(MOST, yields[i] / usual), 1 / Math.sqrt(usual * footprints[i])));
            }
        }
        return figures;
    }

    /** A bin's values a channel. */
    private static double count(Departures sums, Departures.Bin bin, Collection<Integer> channels) {
        return Optional.ofNullable(sums.bins().get(bin))
                .map(found ->
                        Moments.of(channels, k -> (double) found.count()[k]).mean())
                .orElse(0.0);
    }
}
