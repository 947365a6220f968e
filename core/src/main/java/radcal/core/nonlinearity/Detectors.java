package radcal.core.nonlinearity;

import java.util.Map;

/**
 * What is known of a band's detectors, by number.
 *
 * @param mus from the laboratory; a detector without one is flagged and left uncorrected
 * @param baselines from the same campaign, where there was one
 * @param tracked for the mode tracked; a detector without them takes the granule's own estimate
 */
public record Detectors(Map<Integer, Mu> mus, Map<Integer, Baseline> baselines, Map<Integer, Terms> tracked) {}
