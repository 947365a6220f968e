package radcal.core.matchup.overpass;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;
import radcal.core.statistics.WeightedSums;

/**
 * How far two views of a scene differ for not being quite the same scene. The variance is a constant plus a multiple of the square of what the
 * neighbours lead one to expect, and both are taken from the pairs themselves, about each detector's own line in the scene's temperature.
 */
final class Mismatch {
    /** One channel's noise is at least this, so no pair deserves more weight. */
    private static final double LEAST_VARIANCE = 0.1 * 0.1;

    /** Where there are too few pairs to tell, the mismatch is twice that. */
    private static final double USUAL_SHARE = 4;

    private static final int LEAST_PAIRS = 12;
    private static final int LEAST_FOR_A_LINE = 8;
    private static final int ROUNDS = 8;
    private static final double FARTHEST = 4;

    /** The median of the square of a standard normal variable. */
    private static final double MEDIAN_SQUARE = 0.455;

    /** Keeps a line through scenes of one temperature level: a slope of 0.05 is already absurd. */
    private static final double STIFFNESS = 1 / (0.05 * 0.05);

    /** A pair in the window channels, by its detector. */
    record Point(int fov, double sceneK, double differenceK, double roughK) {}

    private Mismatch() {}

    /** One over each pair's variance; 0 for one that lies far beyond it, as when a cloud is in one view alone. */
    static double[] weights(List<Point> points) {
        double usual = Moments.median(points.stream()
                .mapToDouble(Point::roughK)
                .filter(Double::isFinite)
                .toArray());
        double[] rough = points.stream()
                .mapToDouble(point -> Double.isFinite(point.roughK) ? point.roughK : Double.isNaN(usual) ? 0 : usual)
                .map(scatter -> scatter * scatter)
                .toArray();
        Map<Integer, Long> counts = points.stream().collect(Collectors.groupingBy(Point::fov, Collectors.counting()));
        // Detectors with few pairs share a line.
        Map<Integer, List<Integer>> lines = IntStream.range(0, rough.length)
                .boxed()
                .collect(Collectors.groupingBy(p -> counts.getOrDefault(points.get(p).fov, 0L) < LEAST_FOR_A_LINE
                        ? Integer.MIN_VALUE
                        : points.get(p).fov));
        double[] residuals = new double[rough.length];
        lines.values().forEach(members -> {
            double middle = Moments.median(
                    members.stream().mapToDouble(p -> points.get(p).differenceK).toArray());
            members.forEach(p -> residuals[p] = points.get(p).differenceK - middle);
        });
        for (int round = 0; round < ROUNDS; round++) {
            double[] variances = variances(rough, residuals);
            lines.values().stream()
                    .filter(members -> members.size() >= LEAST_FOR_A_LINE)
                    .forEach(members -> refit(points, members, variances, residuals));
        }
        double[] variances = variances(rough, residuals);
        double[] weights = new double[rough.length];
        Arrays.setAll(
                weights,
                p -> residuals[p] * residuals[p] > FARTHEST * FARTHEST * variances[p]
                                && !agreed(points, p, counts, variances)
                        ? 0
                        : 1 / variances[p]);
        return weights;
    }

    /** Whether a pair of a detector with few is borne out by most of its others, so that the detector is out and not the scene. */
    private static boolean agreed(List<Point> points, int pair, Map<Integer, Long> counts, double[] variances) {
        Point own = points.get(pair);
        long count = counts.getOrDefault(own.fov, 0L);
        return count > 1
                && count < LEAST_FOR_A_LINE
                && 2
                                * points.stream()
                                        .filter(other -> other.fov == own.fov
                                                && Math.abs(other.differenceK - own.differenceK)
                                                        < FARTHEST * Math.sqrt(variances[pair]))
                                        .count()
                        > count;
    }

    private static double[] variances(double[] rough, double[] residuals) {
        double constant = LEAST_VARIANCE;
        double share = USUAL_SHARE;
        if (rough.length >= LEAST_PAIRS) {
            double[] sorted = Arrays.stream(rough).sorted().toArray();
            double calmest = sorted[Math.max(LEAST_PAIRS / 2, sorted.length / 4) - 1];
            double roughest = sorted[2 * sorted.length / 3];
            for (int round = 0; round < 3; round++) {
                double before = round == 0 ? 0 : share;
                double calm = Math.max(
                        LEAST_VARIANCE,
                        Moments.median(IntStream.range(0, rough.length)
                                .filter(p -> rough[p] <= calmest)
                                .mapToDouble(p -> residuals[p] * residuals[p] / MEDIAN_SQUARE - before * rough[p])
                                .toArray()));
                constant = calm;
                share = roughest == 0
                        ? USUAL_SHARE
                        : Math.max(
                                0,
                                Moments.median(IntStream.range(0, rough.length)
                                        .filter(p -> rough[p] >= roughest)
                                        .mapToDouble(
                                                p -> (residuals[p] * residuals[p] / MEDIAN_SQUARE - calm) / rough[p])
                                        .toArray()));
            }
        }
        double[] variances = new double[rough.length];
        for (int p = 0; p < rough.length; p++) {
            variances[p] = constant + share * rough[p];
        }
        return variances;
    }

    /** One step towards the line that errors with long tails make likeliest. */
    private static void refit(List<Point> points, List<Integer> members, double[] variances, double[] residuals) {
        WeightedSums sums = members.stream()
                .map(p -> WeightedSums.of(
                        points.get(p).sceneK,
                        points.get(p).differenceK,
                        variances[p] + residuals[p] * residuals[p] / FARTHEST))
                .reduce(WeightedSums.NONE, WeightedSums::plus);
        double x = sums.x() / sums.weight();
        double y = sums.y() / sums.weight();
        double slope = (sums.xy() - x * sums.y()) / (sums.xx() - x * sums.x() + STIFFNESS);
        members.forEach(p -> residuals[p] = points.get(p).differenceK - y - slope * (points.get(p).sceneK - x));
    }
}
