package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.statistics.Outliers;

/**
 * How one band is compared with its reference.
 *
 * @param viewAngles by atmosphere; empty where the views are matched in angle already
 * @param largestRstd of a uniform scene (Eq. 1)
 * @param largestZenith degrees
 */
public record Comparison(
        Band band, Map<String, ViewAngle> viewAngles, SpectralMatch match, double largestRstd, double largestZenith) {
    /** Why a pair is screened whose numbers cannot be right. */
    public static final String IMPOSSIBLE = "impossible temperature or bias";

    private static final double COLDEST = 150;
    private static final double HOTTEST = 400;
    private static final double LARGEST_BIAS = 20;

    /**
     * A compared pair. Biases are monitored less reference (Eq. 9), in kelvin.
     *
     * @param expected the reference's radiance at the monitored angle and in the monitored band
     * @param kelvin its temperature
     * @param uncorrected the bias without the view-angle correction
     * @param atmosphereK the range of the bias over the atmospheres
     * @param daylight the pair's, which is costly to find
     * @param screened why the pair is left out; blank if it counts
     */
    public record Matchup(
            Pair pair,
            double expected,
            double kelvin,
            double bias,
            double uncorrected,
            double atmosphereK,
            String daylight,
            String screened) {
        public boolean kept() {
            return screened.isEmpty();
        }

        public Matchup screenedAs(String reason) {
            return new Matchup(pair, expected, kelvin, bias, uncorrected, atmosphereK, daylight, reason);
        }
    }

    public Matchup compare(Pair pair) {
        ViewAngle angle = viewAngles.isEmpty() ? null : viewAngles.get(pair.model());
        double expected = angle == null && !viewAngles.isEmpty() ? Double.NaN : expected(pair, angle);
        double monitored = band.temperature(pair.monitoredRadiance());
        double kelvin = band.temperature(expected);

        String screened = "";
        if (pair.monitoredRstd() >= largestRstd || pair.referenceRstd() >= largestRstd) {
            screened = "not uniform";
        } else if (pair.referenceZenith() > largestZenith || pair.monitoredZenith() > largestZenith) {
            screened = "zenith angle too large";
        } else if (angle == null && !viewAngles.isEmpty()) {
            screened = "no view-angle coefficients for its atmosphere";
        } else if (!(Math.min(kelvin, monitored) > COLDEST
                && Math.max(kelvin, monitored) < HOTTEST
                && Math.abs(monitored - kelvin) < LARGEST_BIAS)) {
            screened = IMPOSSIBLE;
        }
        return new Matchup(
                pair,
                expected,
                kelvin,
                monitored - kelvin,
                viewAngles.isEmpty() ? monitored - kelvin : monitored - band.temperature(expected(pair, null)),
                viewAngles.isEmpty() ? 0 : range(pair) / band.slope(kelvin),
                pair.daylight(),
                screened);
    }

    /** Of the expected radiance over the atmospheres. */
    private double range(Pair pair) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        viewAngles.values().forEach(angle -> all.accept(expected(pair, angle)));
        return all.getMax() - all.getMin();
    }

    private double expected(Pair pair, @Nullable ViewAngle angle) {
        return match.apply(pair.referenceRadiance()
                * (angle == null ? 1 : angle.factor(pair.referenceZenith(), pair.monitoredZenith())));
    }

    /** Also screens pairs whose bias lies far off the others' line against temperature, as under a cloud that has moved. */
    public List<Matchup> compareRobustly(List<Pair> pairs) {
        List<Matchup> all = new ArrayList<>(pairs.stream().map(this::compare).toList());
        int[] rows =
                IntStream.range(0, all.size()).filter(i -> all.get(i).kept()).toArray();
        int[] kept = Outliers.keep(
                Arrays.stream(rows)
                        .mapToObj(i -> new double[] {1, all.get(i).kelvin})
                        .toArray(double[][]::new),
                Arrays.stream(rows).mapToDouble(i -> all.get(i).bias).toArray(),
                i -> 0.2);
        for (int r = 0; r < rows.length; r++) {
            if (Arrays.binarySearch(kept, r) < 0) {
                all.set(rows[r], all.get(rows[r]).screenedAs("outlier"));
            }
        }
        return all;
    }
}
