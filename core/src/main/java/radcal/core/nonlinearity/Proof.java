package radcal.core.nonlinearity;

import java.util.Collection;
import radcal.core.statistics.Moments;

/**
 * What a campaign has shown of one detector beside its terms.
 *
 * @param modulation the height of the blackbody's burst over its DC level; NaN unless the records showed both
 * @param closureK what the terms left of the sources
 * @param disagreement the part of μ's uncertainty that is owed to the fit in the band and the artefacts disagreeing
 * @param artefactMu with {@code artefactNu}, the terms that the blackbody's artefacts gave, as they will for as long as the detector does not
 *     age; NaN where there were none
 */
public record Proof(
        double modulation,
        double closureK,
        double disagreement,
        double artefactMu,
        double artefactNu,
        double artefactNuUncertainty) {
    /** The mean over some campaigns' files. */
    static Proof mean(Collection<Proof> all) {
        return new Proof(
                Moments.of(all, Proof::modulation).mean(),
                Moments.of(all, Proof::closureK).rms(),
                Moments.of(all, Proof::disagreement).rms(),
                Moments.of(all, Proof::artefactMu).mean(),
                Moments.of(all, Proof::artefactNu).mean(),
                Moments.of(all, Proof::artefactNuUncertainty).rms());
    }
}
