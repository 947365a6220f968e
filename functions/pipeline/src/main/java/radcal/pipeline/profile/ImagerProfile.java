package radcal.pipeline.profile;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.matchup.BandHistory;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.matchup.collocation.Criteria;

/**
 * An imager for the matchup function.
 *
 * @param platform what its files must name as their satellite; blank for any
 * @param perMicron whether radiance is in W/(m² sr µm), and not in mW/(m² sr cm⁻¹)
 * @param references instruments to collocate with; pairs that name none count against the first
 */
public record ImagerProfile(
        String platform,
        boolean perMicron,
        List<String> references,
        Map<String, String> columns,
        double largestRstd,
        double largestZenithDeg,
        double largestSeconds,
        double largestPathChange,
        double leastCoverage,
        int windowDays,
        int leastPairs,
        double leastRangeK,
        double noiseK,
        double utcOffsetH,
        List<LocalDate> events,
        double stepK,
        double driftK,
        double seasonK,
        double biasLimitK,
        double referenceNoiseShare,
        double dayErrorK,
        int reanalysisDays,
        String gsicsCentre,
        String gsicsCode,
        Map<String, ImagerProfile.Channel> bands)
        implements BandHistory.Settings {
    public ImagerProfile {
        Range.names("bands", bands.keySet());
        Range.names("references", references);
        Range.check("the number of references", references.size(), 0, 8);
        Range.check("day_error_k", dayErrorK, 0, 10);
        Range.check("reanalysis_days", reanalysisDays, 1, 3660);
        if (!gsicsCentre.matches("[A-Z]{2}(-[A-Za-z0-9]{1,30}){2}") || !gsicsCode.matches("[A-Z]{4}")) {
            throw InputException.of(
                    "gsics_centre is {} and gsics_code {}. Give a country, organisation and place such as XX-EUMETSAT-Darmstadt, and four capitals such as EUMG.",
                    Text.quote(gsicsCentre),
                    Text.quote(gsicsCode));
        }
        Range.check("largest_seconds", largestSeconds, 1, 7200);
        Range.check("largest_zenith_deg", largestZenithDeg, 0, 85);
        Range.check("least_coverage", leastCoverage, 0.5, 1);
        Range.check("window_days", windowDays, 1, 3660);
        Range.check("step_k", stepK, 0.01, 100);
        Range.check("drift_k", driftK, 0.01, 100);
        Range.check("season_k", seasonK, 0, 100);
        Range.optional("reference_noise_share", referenceNoiseShare, 0, 0.99);
        Range.check("bias_limit_k", biasLimitK, 0.001, 100);
        Range.check("noise_k", noiseK, 1e-3, 10);
    }

    /**
     * One band.
     *
     * @param number its place in a GeoTIFF, from 1
     * @param k1 with {@code k2}, converts radiance to temperature; without them the response does
     */
    public record Channel(
            double[] bandUm,
            int responseColumn,
            String variable,
            int number,
            double gain,
            double bias,
            double k1,
            double k2,
            double standardSceneK,
            String referenceBand,
            Map<String, ViewAngle> viewAngle,
            SpectralMatch match,
            Map<String, Double> budgetK) {
        public Channel {
            Range.pair("band_um", bandUm, 1, 100);
            Range.check("response_column", responseColumn, 0, 1000);
            Range.optional("k1", k1, 1, 1e7);
            if (!Double.isNaN(k1)) {
                Range.check("k2", k2, 100, 1e5);
            }
            Range.check("standard_scene_k", standardSceneK, 180, 340);
            Range.check("match.slope", match.slope(), 0.1, 10);
            viewAngle.values().forEach(angle -> Range.check("the view angle's R at 45°", angle.percent(45), -50, 50));
        }
    }

    public Criteria criteria() {
        return new Criteria(largestSeconds, largestPathChange);
    }

    /** A band that is known to be in the profile. */
    public Channel band(String name) {
        return requireNonNull(bands.get(name), name);
    }
}
