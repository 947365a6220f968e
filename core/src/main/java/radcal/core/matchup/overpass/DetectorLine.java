package radcal.core.matchup.overpass;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.statistics.WeightedSums;

/**
 * One detector's difference from the reference in the window channels, and how it follows the scene's temperature. A wrong non-linearity makes it do that.
 *
 * @param sceneK the mean temperature of its scenes, at which the difference holds
 * @param slope in kelvin for each kelvin of the scene; NaN, like its uncertainty, where the scenes are too few or too much alike
 */
public record DetectorLine(
        int fov,
        int pairs,
        double sceneK,
        double differenceK,
        double differenceUncertaintyK,
        double slope,
        double slopeUncertainty) {
    /** Over a narrower standard deviation of the scenes, a slope would mostly show which sounder is the noisier. */
    private static final double LEAST_RANGE_K = 2;

    private static final int LEAST_FOR_A_SLOPE = 5;

    /** Of those detectors that have enough pairs. */
    public static List<DetectorLine> of(List<Overpass.Pair> pairs) {
        return pairs.stream()
                .collect(Collectors.groupingBy(Overpass.Pair::fov, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(own -> own.size() >= Overpass.LEAST_PAIRS)
                .map(DetectorLine::fit)
                .toList();
    }

    private static DetectorLine fit(List<Overpass.Pair> pairs) {
        WeightedSums sums = pairs.stream()
                .map(pair -> WeightedSums.of(pair.sceneK(), pair.differenceK(), 1 / pair.weight()))
                .reduce(WeightedSums.NONE, WeightedSums::plus);
        double x = sums.x() / sums.weight();
        double y = sums.y() / sums.weight();
        double spread = sums.xx() - x * sums.x();
        boolean sloped = pairs.size() >= LEAST_FOR_A_SLOPE && spread > LEAST_RANGE_K * LEAST_RANGE_K * sums.weight();
        double slope = sloped ? (sums.xy() - x * sums.y()) / spread : 0;
        // Each residual speaks for its own pair, so that the errors hold even if the weights are wrong.
        double ofMean = 0;
        double ofSlope = 0;
        double squares = 0;
        for (Overpass.Pair pair : pairs) {
            double offset = pair.sceneK() - x;
            double leverage = pair.weight() * (1 / sums.weight() + (sloped ? offset * offset / spread : 0));
            double pull = pair.weight() * (pair.differenceK() - y - slope * offset) / Math.max(1e-3, 1 - leverage);
            ofMean += pull * pull;
            ofSlope += pull * pull * offset * offset;
            squares += pair.weight() * pair.weight();
        }
        double freedom = Math.max(1, sums.weight() * sums.weight() / squares - (sloped ? 2 : 1));
        double widening = RadianceSums.widening(freedom);
        return new DetectorLine(
                pairs.get(0).fov(),
                pairs.size(),
                Text.rounded(x, 5),
                Text.rounded(y, 4),
                Text.rounded(widening * Math.sqrt(ofMean) / sums.weight(), 2),
                sloped ? Text.rounded(slope, 4) : Double.NaN,
                sloped ? Text.rounded(widening * Math.sqrt(ofSlope) / spread, 2) : Double.NaN);
    }
}
