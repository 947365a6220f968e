package radcal.pipeline.engine;

import java.util.Optional;
import radcal.core.format.Scratch;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Store;

/**
 * A key that a run read, or looked for.
 *
 * @param version the store's, for an upload; it saves reading one that is untouched
 * @param digest of its content then; blank if it was absent
 * @param partner whether a change runs the upload again, and does not just make it stale
 */
public record Dependency(String key, String version, String digest, boolean partner) {
    /** Whether the key's content is no longer what it was. */
    boolean changed(Store store) {
        if (!key.startsWith("in/")) {
            return !store.read(key)
                    .map(blob -> Digest.of(blob.bytes()))
                    .orElse("")
                    .equals(digest);
        }
        Optional<Store.Entry> entry = store.head(key);
        if (entry.map(Store.Entry::version).orElse("").equals(version)) {
            return false;
        }
        try (Scratch scratch = store.scratch()) {
            return digest.isEmpty()
                    || !entry.flatMap(found -> store.fetch(found, scratch))
                            .map(Digest::of)
                            .orElse("")
                            .equals(digest);
        }
    }
}
