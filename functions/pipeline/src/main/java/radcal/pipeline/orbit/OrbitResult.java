package radcal.pipeline.orbit;

import java.util.Map;

/**
 * The figures of a granule's result.
 *
 * @param flags how many spectra have each flag
 * @param externalBlackbodyRmsK the error on the external blackbody's views, by mode
 * @param budgetK the terms of the uncertainty
 */
public record OrbitResult(
        String mode,
        int scenes,
        int detectors,
        int goodSpectra,
        double medianNedn,
        boolean dcEstimated,
        Map<String, Integer> flags,
        Map<String, Double> externalBlackbodyRmsK,
        Map<String, Double> budgetK) {}
