package radcal.core.nonlinearity.model;

/**
 * What a sweep is calibrated with.
 *
 * @param terms null for a detector without them
 * @param baseline of the campaign behind the terms
 */
public record Known(@Nullable Terms terms, Baseline baseline) {
/** For terms that no campaign has proved. */
public static Known of(@Nullable Terms terms) { return new Known(terms, Baseline.NONE); }
}
