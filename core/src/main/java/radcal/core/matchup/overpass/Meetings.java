package radcal.core.matchup.overpass;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.matchup.Vector;
import radcal.core.matchup.collocation.Criteria;
import radcal.core.matchup.collocation.NodeTree;
import radcal.core.matchup.collocation.Outline;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.core.statistics.WeightedSums;

/** Which footprints of a sounder met one of its reference's, and how uniform the scene round each was. */
public final class Meetings {
    /** Where the surface and cloud are seen best, in cm⁻¹; the first that a spectrum has serves. */
    private static final double[][] WINDOWS = {{800, 980}, {1080, 1240}, {2080, 2170}, {2450, 2650}};

    private static final int LEAST_WINDOW = 3;

    /** Neighbours lie within so many widths of a footprint. */
    private static final double NEIGHBOURS = 2.5;

    /** When two footprints count as one view. */
    public record Rule(double largestKm, double largestSeconds, double largestPathChange, Map<String, Double> budgetK) {
        public Criteria criteria() {
            return new Criteria(largestSeconds, largestPathChange);
        }
    }

    /**
     * A footprint with the nearest that fits, in one of the reference's granules.
     *
     * @param scatterK of the neighbours' temperatures, in both sounders; NaN if there are none
     * @param expectedK the difference that the neighbours' gradient gives over the distance between the two
     * @param pathChange the logarithm of the ratio of the two paths through the air; NaN if an angle is unknown
     */
    public record Met(int own, int granule, int other, double scatterK, double expectedK, double pathChange) {}

    /** With how many footprints the test of time or of the path has kept from one that lies near enough. */
    public record Found(List<Met> pairs, Map<String, Integer> screened) {}

    private record Around(double scatterK, double expectedK) {}

    private final Sounding sounding;
    private final Spectra radiance;
    private final NodeTree tree;
    private final int[] window;
    private final double[] kelvins;

    private Meetings(Sounding sounding) {
        this.sounding = sounding;
        radiance = sounding.observed().asRadiance();
        window = window(radiance.wavenumbers());
        kelvins = new double[sounding.footprints().count()];
        tree = new NodeTree(IntStream.range(0, kelvins.length)
                .mapToObj(f -> new NodeTree.Node(f, 0, place(f)))
                .filter(node -> node.place().known())
                .toList());
    }

    /** The indices of the channels that tell a scene's temperature. */
    static int[] window(double[] wavenumbers) {
        return Stream.of(WINDOWS)
                .map(range -> IntStream.range(0, wavenumbers.length)
                        .filter(k -> wavenumbers[k] >= range[0] && wavenumbers[k] <= range[1])
                        .toArray())
                .filter(channels -> channels.length >= LEAST_WINDOW)
                .findFirst()
                .orElseGet(() -> IntStream.range(0, wavenumbers.length).toArray());
    }

    /** Of the mean radiance in some channels; NaN if most are missing. */
    static double kelvin(double[] wavenumbers, int[] window, float[] radiance) {
        double sum = 0;
        double middle = 0;
        int count = 0;
        for (int k : window) {
            if (Float.isFinite(radiance[k])) {
                sum += radiance[k];
                middle += wavenumbers[k];
                count++;
            }
        }
        return 2 * count > window.length ? Planck.temperature(middle / count, sum / count) : Double.NaN;
    }

    public static Found of(Sounding own, List<Sounding> references, Rule rule, double footprintKm) {
        Meetings ours = new Meetings(own);
        List<Meetings> theirs = references.stream().map(Meetings::new).toList();
        Map<String, Integer> screened = new TreeMap<>();
        List<Met> nearest = new ArrayList<>();
        for (int f = 0; f < ours.kelvins.length; f++) {
            ours.nearest(f, theirs, rule, screened).ifPresent(nearest::add);
        }
        Met[] pairs = new Met[nearest.size()];
        Parallel.forEach(pairs.length, p -> {
            Met met = nearest.get(p);
            Meetings other = theirs.get(met.granule);
            Vector offset = ours.place(met.own).minus(other.place(met.other));
            List<Around> both = Stream.concat(
                            ours.around(met.own, offset, footprintKm, rule).stream(),
                            other.around(met.other, offset, footprintKm, rule).stream())
                    .toList();
            pairs[p] = new Met(
                    met.own,
                    met.granule,
                    met.other,
                    Moments.of(both, Around::scatterK).rms(),
                    both.stream().mapToDouble(Around::expectedK).average().orElse(0),
                    met.pathChange);
        });
        return new Found(List.of(pairs), screened);
    }

    private Vector place(int f) {
        return Vector.of(Outline.place(sounding.footprints(), f));
    }

    private double at(Footprints.Field field, int f) {
        return sounding.footprints().at(field, f);
    }

    private Optional<Met> nearest(int f, List<Meetings> references, Rule rule, Map<String, Integer> screened) {
        Vector place = place(f);
        Criteria criteria = rule.criteria();
        double zenith = at(Footprints.Field.SENSOR_ZENITH, f);
        double least = Double.POSITIVE_INFINITY;
        Met best = null;
        String reason = "";
        for (int granule = 0; granule < references.size() && place.known(); granule++) {
            Meetings other = references.get(granule);
            for (NodeTree.Node node : other.tree.within(place, rule.largestKm)) {
                double theirs = other.at(Footprints.Field.SENSOR_ZENITH, node.line());
                double distance = node.place().distance(place);
                if (!criteria.simultaneous(
                        at(Footprints.Field.TIME, f), other.at(Footprints.Field.TIME, node.line()))) {
                    reason = reason.isEmpty() ? "time" : reason;
                } else if (!criteria.samePath(zenith, theirs)) {
                    reason = "path";
                } else if (distance < least) {
                    least = distance;
                    best = new Met(
                            f,
                            granule,
                            node.line(),
                            Double.NaN,
                            0,
                            Math.log(Math.cos(Math.toRadians(theirs)) / Math.cos(Math.toRadians(zenith))));
                }
            }
        }
        if (best == null && !reason.isEmpty()) {
            screened.merge(reason, 1, Integer::sum);
        }
        return Optional.ofNullable(best);
    }

    /** The standard deviation over a footprint and its neighbours, and their change along an offset; empty if it has none. */
    private Optional<Around> around(int f, Vector offset, double footprintKm, Rule rule) {
        Vector middle = place(f);
        WeightedSums sums = tree.within(middle, NEIGHBOURS * footprintKm).stream()
                .filter(node -> rule.criteria()
                                .simultaneous(at(Footprints.Field.TIME, f), at(Footprints.Field.TIME, node.line()))
                        && Double.isFinite(temperature(node.line())))
                .map(node -> WeightedSums.of(node.place().minus(middle).dot(offset), temperature(node.line()), 1))
                .reduce(WeightedSums.NONE, WeightedSums::plus);
        double count = sums.weight();
        double squared = offset.dot(offset);
        // Neighbours in a row across the offset say nothing of the gradient along it.
        double spread = sums.xx() - sums.x() * sums.x() / count + squared * footprintKm * footprintKm / 4;
        return count < 2
                ? Optional.empty()
                : Optional.of(new Around(
                        Math.sqrt(Math.max(0, sums.yy() - sums.y() * sums.y() / count) / (count - 1)),
                        squared == 0 ? 0 : squared * (sums.xy() - sums.x() * sums.y() / count) / spread));
    }

    /** Threads that race for a footprint find the same value. */
    private double temperature(int f) {
        if (kelvins[f] == 0) {
            float[] row = new float[radiance.wavenumbers().length];
            radiance.rows().read(f, row);
            kelvins[f] = kelvin(radiance.wavenumbers(), window, row);
        }
        return kelvins[f];
    }
}
