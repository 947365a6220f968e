package radcal.pipeline.coefficients;

import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Tree;

/**
 * One immutable set of coefficients.
 *
 * @param id the hash of its content
 * @param document as it is stored, with the id, instrument and kind
 */
public record Version<T>(String id, T content, Origin origin, Tree document) {
    /** What a stored version starts with. */
    record Head(int format, String version, String instrument, String kind) {}

    /** {@link Period#FITTED} or {@link Period#IMPORTED}. */
    public String source() {
        return origin().source().orElse(Period.FITTED);
    }

    /** From the version that is stored under a key. */
    public static <T> Version<T> parse(String key, byte[] bytes, Class<T> type) {
        Tree document = Tree.stored(key, bytes, Tree.class);
        return Damaged.unless(
                key,
                () -> new Version<>(
                        document.as(Head.class).version, document.as(type), document.as(Origin.class), document));
    }
}
