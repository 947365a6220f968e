package radcal.core.nonlinearity.model;

import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Terms;

/**
 * What a sweep is calibrated with.
 *
 * @param terms null for a detector without them
 * @param baseline of the campaign behind the terms
 */
public record Known(@Nullable Terms terms, Baseline baseline) {
    /** For terms that no campaign has proved. */
    public static Known of(@Nullable Terms terms) {
        return new Known(terms, Baseline.NONE);
    }
}
