package radcal.pipeline.job;

import java.time.Instant;
import java.util.function.BiConsumer;
import radcal.core.InputException;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * The note of a ledger whose coefficients may lag it by too little to matter. They are brought up to date once its uploads pause, so
 * that they never depend on the order of those.
 *
 * @param behind whether they lag now
 * @param upload the key of the one that wrote the note
 * @param mark what the function needs to tell how far they lag
 */
public record Postponed(String ledger, boolean behind, String upload, Tree mark) {

    static String key(String ledger) {
        return Keys.POSTPONED.of(Digest.of(ledger));
    }

    /** Publishes what has been postponed no later than some time. */
    public static void settle(Store store, Instant latest, BiConsumer<Upload, String> publish) {
        for (Store.Entry entry : store.list(Keys.POSTPONED.folder())
                .filter(one -> !one.modified().isAfter(latest))
                .toList()) {
            try {
                store.read(entry.key()).ifPresent(blob -> {
                    Postponed note = Tree.stored(entry.key(), blob.bytes(), Postponed.class);
                    Upload.of(note.upload)
                            .filter(unused -> note.behind)
                            .ifPresent(upload -> publish.accept(upload, note.ledger));
                    store.delete(entry.key(), blob.tag());
                });
            } catch (InputException | Damaged e) {
                System.getLogger(Postponed.class.getName())
                        .log(
                                System.Logger.Level.WARNING,
                                "postponed coefficients are not yet published: " + e.getMessage());
            }
        }
    }
}
