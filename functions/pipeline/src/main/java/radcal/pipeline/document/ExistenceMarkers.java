package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/**
 * Tells a document that has been lost from one that never was. Ledgers, series and timelines are added to, so starting one anew
 * would silently drop all that it held. Each has a marker for as long as it exists: a small object with its key.
 */
public record ExistenceMarkers(Store store) {

    private static String marker(String key) {
        return Keys.EXISTENCE_MARKER.of(Digest.of(key));
    }

    /** A document; one that has been lost is {@link Damaged}. */
    Optional<Store.Blob> read(String key) {
        Optional<Store.Blob> blob = store.read(key);
        // Another worker may be making or removing it just now.
        for (int look = 0;
                blob.isEmpty()
                        && Keys.is(key, Keys.Trait.MARKED)
                        && store.head(marker(key)).isPresent();
                look++) {
            if (look == 2) {
                throw Damaged.missing(key);
            }
            blob = store.read(key);
        }
        return blob;
    }

    /** Comes before a document is removed. */
    public void forget(String key) {
        if (Keys.is(key, Keys.Trait.MARKED)) {
            store.delete(marker(key));
        }
    }

    /** Comes after a document was made, or after a try to remove it. */
    public void settle(String key, boolean likely) {
        for (boolean exists = likely; Keys.is(key, Keys.Trait.MARKED); exists = !exists) {
            if (exists) {
                store.write(marker(key), key.getBytes(UTF_8));
            } else {
                store.delete(marker(key));
            }
            if (store.head(key).isPresent() == exists) {
                return;
            }
        }
    }

    /** The keys of the documents that have been lost, given those that are there. A marker that is itself damaged is removed. */
    public List<String> lost(Set<String> present) {
        Set<String> accounted = present.stream().map(ExistenceMarkers::marker).collect(Collectors.toSet());
        List<String> lost = new ArrayList<>();
        store.list(Keys.EXISTENCE_MARKER.folder())
                .map(Store.Entry::key)
                .filter(name -> !accounted.contains(name))
                .toList()
                .forEach(name -> store.read(name)
                        .map(blob -> new String(blob.bytes(), UTF_8))
                        .filter(key -> marker(key).equals(name))
                        .ifPresentOrElse(lost::add, () -> store.delete(name)));
        return lost;
    }

    /** Gives a marker to those of some documents that lack one, as those of an earlier release do. */
    public void complete(Set<String> present) {
        Set<String> known =
                store.list(Keys.EXISTENCE_MARKER.folder()).map(Store.Entry::key).collect(Collectors.toSet());
        present.stream().filter(key -> !known.contains(marker(key))).forEach(key -> settle(key, true));
    }
}
