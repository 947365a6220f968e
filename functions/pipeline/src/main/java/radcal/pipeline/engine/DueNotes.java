package radcal.pipeline.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * Uploads that must be looked at, noted in the store. They are the wake queue of a store that has no queue: a note stays until
 * its upload is up to date, so a worker's death loses none.
 */
public record DueNotes(Store store) {

    /** Each note has a name of its own, so that one that comes during a run outlasts it. */
    public void add(Upload upload) {
        store.write(
                Keys.DUE.of(
                        Digest.of(upload.key()),
                        Long.toHexString(ThreadLocalRandom.current().nextLong())),
                upload.key().getBytes(UTF_8));
    }

    /** The noted uploads that are still due. The notes of the others are removed. */
    public Set<Upload> collect(Predicate<Upload> due) {
        Set<Upload> found = new LinkedHashSet<>();
        Set<String> open = new HashSet<>();
        for (Store.Entry note : store.list(Keys.DUE.folder()).toList()) {
            String name = note.key().replaceFirst("-\\w+$", "");
            if (!open.contains(name)) {
                store.read(note.key())
                        .flatMap(blob -> Upload.of(new String(blob.bytes(), UTF_8)))
                        .filter(due)
                        .ifPresentOrElse(
                                upload -> {
                                    found.add(upload);
                                    open.add(name);
                                },
                                () -> store.delete(note.key()));
            }
        }
        return found;
    }
}
