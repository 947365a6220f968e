package radcal.core.matchup.overpass;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import radcal.core.Text;
import radcal.core.monitoring.Figure;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;

/**
 * What some pairs add to a day.
 *
 * @param distinct how many of the reference's footprints they have, of which each may serve several detectors
 * @param blind the weight of those with an unknown angle
 * @param path the weighted sum of the others' changes of the path
 * @param gradient the weighted sum of the differences that the scenes' gradients would give
 * @param series the {@link RadianceSums} of {@link #ALL}, of each stretch and of each detector
 */
public record OverpassSums(
        String source,
        long pairs,
        long distinct,
        double weight,
        double blind,
        double path,
        double gradient,
        SortedMap<String, double[]> series) {
    public static final String ALL = "all";
    public static final String STRETCH = "stretch ";
    public static final String FOV = "fov ";

    /** How much colder a channel is taken to be through a path that is longer by a factor of e. */
    private static final double LIMB_KELVIN = 10;

    /** What it may cost not to know the angles. */
    private static final double BLIND_KELVIN = 1;

    private static final int LEAST_DETECTORS = 3;

    /** Of some of a result's pairs. Sums of one {@code source} count once. */
    public static OverpassSums of(String source, int[] stretches, List<Overpass.Pair> pairs) {
        SortedMap<String, double[]> series = new TreeMap<>();
        for (Overpass.Pair pair : pairs) {
            for (int s = 0; s < stretches.length; s++) {
                series.merge(STRETCH + stretches[s], pair.stretches().stored(s), OverpassSums::plus);
            }
            series.merge(ALL, pair.stretches().stored(stretches.length), OverpassSums::plus);
            series.merge(FOV + pair.fov(), pair.stretches().stored(stretches.length), OverpassSums::plus);
        }
        Predicate<Overpass.Pair> known = pair -> Double.isFinite(pair.met().pathChange());
        return new OverpassSums(
                source,
                pairs.size(),
                pairs.stream()
                        .map(pair -> List.of(pair.met().granule(), pair.met().other()))
                        .distinct()
                        .count(),
                pairs.stream().mapToDouble(Overpass.Pair::weight).sum(),
                pairs.stream()
                        .filter(known.negate())
                        .mapToDouble(Overpass.Pair::weight)
                        .sum(),
                pairs.stream()
                        .filter(known)
                        .mapToDouble(pair -> pair.weight() * pair.met().pathChange())
                        .sum(),
                pairs.stream()
                        .mapToDouble(pair -> pair.weight() * pair.met().expectedK())
                        .sum(),
                series);
    }

    private static double[] plus(double[] one, double[] other) {
        return new RadianceSums(one).add(new RadianceSums(other)).stored(0);
    }

    /** Of at least one part. */
    public static OverpassSums sum(List<OverpassSums> parts) {
        Set<String> sources = new HashSet<>();
        return parts.stream()
                .sorted(Comparator.comparing(OverpassSums::source))
                .filter(part -> sources.add(part.source))
                .reduce((one, other) -> {
                    SortedMap<String, double[]> series = new TreeMap<>(one.series);
                    other.series.forEach((name, sums) -> series.merge(name, sums, OverpassSums::plus));
                    return new OverpassSums(
                            one.source,
                            one.pairs + other.pairs,
                            one.distinct + other.distinct,
                            one.weight + other.weight,
                            one.blind + other.blind,
                            one.path + other.path,
                            one.gradient + other.gradient,
                            series);
                })
                .orElseThrow();
    }

    /** What the standard error of independent pairs is multiplied by. */
    public double sharing() {
        return Math.sqrt((double) pairs / (double) distinct);
    }

    /** The standard error of the difference over all channels. */
    public double errorK() {
        return Optional.ofNullable(series.get(ALL))
                .map(all -> sharing() * new RadianceSums(all).error(0))
                .orElse(Double.NaN);
    }

    private double viewAngleK() {
        return Math.hypot(LIMB_KELVIN * path, BLIND_KELVIN * blind) / weight;
    }

    /** Of a difference with some standard error, where a profile's terms replace those of their names. */
    public SortedMap<String, Double> budget(double errorK, Map<String, Double> stated) {
        return Budget.of(
                Budget.rounded(Map.of(
                        Budget.STATISTICAL,
                        errorK,
                        "view_angle",
                        viewAngleK(),
                        "collocation",
                        Math.abs(gradient) / weight)),
                stated);
    }

    /** The differences of those series that have enough pairs. A detector's is against the median detector's, which frees it of the reference. */
    public SortedMap<String, Figure> figures() {
        SortedMap<String, Figure> figures = new TreeMap<>();
        series.forEach((name, stored) -> {
            RadianceSums sums = new RadianceSums(stored);
            if (sums.count(0) >= Overpass.LEAST_PAIRS && Double.isFinite(sums.mean(0))) {
                figures.put(
                        name,
                        Figure.of(
                                sums.mean(0),
                                name.startsWith(FOV)
                                        ? sums.error(0)
                                        : Math.hypot(
                                                sharing() * sums.error(0),
                                                Math.hypot(viewAngleK(), gradient / weight))));
            }
        });
        SortedMap<String, Figure> detectors = figures.subMap(FOV, FOV + "~");
        double middle = Moments.median(
                detectors.values().stream().mapToDouble(Figure::value).toArray());
        detectors.replaceAll((name, figure) -> Figure.of(figure.value() - middle, figure.error()));
        if (detectors.size() < LEAST_DETECTORS) {
            detectors.clear();
        }
        return figures;
    }

    /** What people read for the name of a series. */
    public static String title(String series) {
        if (series.startsWith(STRETCH)) {
            int from = Integer.parseInt(series.substring(STRETCH.length()));
            return Text.of("{} to {} cm⁻¹", from, from + Overpass.STRETCH_CM);
        }
        return series.equals(ALL)
                ? "all channels"
                : "field of view " + series.substring(FOV.length()) + " against the others";
    }
}
