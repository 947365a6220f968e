package radcal.pipeline.engine;

import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/**
 * A change by hand that has begun. It is noted first and removed when all that follows from it is done, so the next command or
 * worker completes one that was killed. Doing it twice is harmless.
 *
 * @param subject an upload's key, an instrument, or an instrument and a kind of coefficients with a slash between them
 */
public record Action(String verb, String subject) {
    public static final String WITHDRAW = "withdraw";
    public static final String RESTORE = "restore";

    /** An import, a pin or their end, each of which is one swap of the timeline and then what follows from that. */
    public static final String CHOOSE = "choose";

    /** A date that is listed under an instrument's events or taken off, after which all that it has published is drawn anew. */
    public static final String EVENT = "event";

    /** A later action on the same subject replaces an earlier one. */
    String key() {
        return Keys.ACTION.of(Digest.of(subject));
    }
}
