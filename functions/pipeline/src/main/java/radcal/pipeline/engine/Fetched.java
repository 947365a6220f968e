package radcal.pipeline.engine;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Scratch;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One version of an upload, fetched when it is first needed and hashed beside the work on it. */
final class Fetched {
    private static final Executor BACKGROUND = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "radcal-digest");
        thread.setDaemon(true);
        return thread;
    });

    final Upload upload;
    final Store.Entry entry;
    final Scratch scratch;

    private final Store store;
    private @Nullable Path path;
    private @Nullable CompletableFuture<String> digest;

    /** An upload was replaced while it was in hand. */
    static final class Replaced extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Fetched(Store store, Upload upload, Store.Entry entry, Scratch scratch) {
        this.store = store;
        this.upload = upload;
        this.entry = entry;
        this.scratch = scratch;
    }

    /** A file that is not in the store, or none for work that reads no file. */
    static Fetched local(Store store, Upload upload, Optional<Path> file, Scratch scratch) {
        Fetched fetched = new Fetched(store, upload, new Store.Entry(upload.key(), 0, "", Instant.EPOCH), scratch);
        fetched.path = file.orElse(null);
        return fetched;
    }

    Path path() {
        if (path == null) {
            Limit.FILE_BYTES.check((double) entry.size());
            Path file = store.fetch(entry, scratch).orElseThrow(Replaced::new);
            digest = CompletableFuture.supplyAsync(() -> Digest.of(file), BACKGROUND);
            path = file;
        }
        return path;
    }

    /** Blank unless the content was fetched. */
    String digest() {
        try {
            return digest == null ? "" : digest.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Whether a record is of this content, though the object may have been touched or copied since. */
    boolean isInputOf(RunRecord record) {
        if (record.input().version().equals(entry.version())) {
            return true;
        }
        if (record.input().size() != entry.size() || record.input().digest().isEmpty()) {
            return false;
        }
        path();
        return record.input().digest().equals(digest());
    }
}
