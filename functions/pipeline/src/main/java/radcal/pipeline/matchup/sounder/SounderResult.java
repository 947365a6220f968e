package radcal.pipeline.matchup.sounder;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.omb.Alert;
import radcal.core.omb.Sounding;
import radcal.pipeline.document.Inline;
import radcal.pipeline.series.OmbSeries;

/**
 * The figures of a granule that was compared with its background.
 *
 * @param screened how many footprints each test removed
 * @param statistics absent where no footprint is clear
 */
record SounderResult(
        int clear, Map<String, Integer> screened, @Inline Optional<SounderResult.Statistics> statistics) {
    /** What is known of a granule before its background. */
    record Read(
            String layout,
            int footprints,
            int channels,
            SortedMap<String, Sounding.Removed> flagged,
            SortedMap<String, String> variables) {}

    record Uncertainty(Map<String, Double> budgetK) {}

    /** The channels that screened cloud. */
    record Window(double[] windowChannelsCm) {}

    /** With {@code fovBiasK} each FOV's bias against the centre one. */
    record Statistics(
            OmbSeries.KeyChannel[] keyChannels,
            Map<Integer, Double> fovBiasK,
            List<Alert> alerts,
            Optional<OmbSeries.MeanDifference> doubleDifference) {}
}
