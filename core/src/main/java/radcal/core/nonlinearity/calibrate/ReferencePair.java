package radcal.core.nonlinearity.calibrate;

import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.spectrum.Spectrum;

/** The two sources as a linear detector would have seen them at one time. */
public record ReferencePair(ReferencePair.Reference hot, ReferencePair.Reference cold) {
    /**
     * One of them.
     *
     * @param excess its DC count above the cold view's total
     * @param share the variance of its spectrum, in units of one view's
     * @param flags the faults of the views that it is made from, if it had no clean one
     */
    public record Reference(Spectrum spectrum, double excess, SourceRadiance source, double share, int flags) {}
}
