package radcal.core.nonlinearity;

import java.util.Map;

/**
 * What is known of a band's detectors, by number.
 *
 * @param mus from the laboratory; a detector without one is flagged and left uncorrected
 * @param baselines from the same campaign, where there was one
 * @param tracked for the mode tracked; a detector without them takes the granule's own estimate
 * @param cubics the square and cubic terms that serve in place of μ, where the campaign showed a cubic one
 * @param held whether the terms are used as they are, even if a detector has changed
 * @param unseen the share of μ by which a detector may have aged, for where no artefact shows whether it has
 */
public record Detectors(
        Map<Integer, Mu> mus,
        Map<Integer, Baseline> baselines,
        Map<Integer, Terms> tracked,
        Map<Integer, Terms> cubics,
        boolean held,
        double unseen) {
    /** Terms that give way to a detector's own once it has aged. */
    public Detectors(
            Map<Integer, Mu> mus,
            Map<Integer, Baseline> baselines,
            Map<Integer, Terms> tracked,
            Map<Integer, Terms> cubics) {
        this(mus, baselines, tracked, cubics, false, 0);
    }

    /** With μ alone. */
    public static Detectors of(Map<Integer, Mu> mus) {
        return new Detectors(mus, Map.of(), Map.of(), Map.of());
    }
}
