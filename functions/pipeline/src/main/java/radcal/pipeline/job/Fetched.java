package radcal.pipeline.job;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Arrival;
import radcal.core.format.Scratch;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One version of an upload, fetched when it is first needed and hashed beside the work on it. */
public final class Fetched {

    final Upload upload;
    final Store.Entry entry;
    final Scratch scratch;

    private final Store store;
    private Store.@Nullable Copy copy;
    private @Nullable FileDigest digest;

    public Fetched(Store store, Upload upload, Store.Entry entry, Scratch scratch) {
        this.store = store;
        this.upload = upload;
        this.entry = entry;
        this.scratch = scratch;
    }

    /** A file that is not in the store, or none for work that reads no file. */
    public static Fetched local(Store store, Upload upload, Optional<Path> file, Scratch scratch) {
        Fetched fetched = new Fetched(store, upload, new Store.Entry(upload.key(), 0, "", Instant.EPOCH), scratch);
        fetched.copy = file.map(path -> new Store.Copy(path, Arrival.COMPLETE)).orElse(null);
        return fetched;
    }

    Store.Copy copy() {
        if (copy == null) {
            Limit.FILE_BYTES.check((double) entry.size());
            Store.Copy file = store.startFetching(entry, scratch).orElseThrow(Store.Replaced::new);
            digest = new FileDigest(file);
            copy = file;
        }
        return copy;
    }

    /** Blank unless the content was fetched. It waits for the last of it, and fails if that does not come. */
    public String digest() {
        return digest == null ? "" : digest.get();
    }

    /** Whether a record is of this content, though the object may have been touched or copied since. */
    public boolean isInputOf(RunRecord record) {
        if (record.input().version().equals(entry.version())) {
            return true;
        }
        if (record.input().size() != entry.size() || record.input().digest().isEmpty()) {
            return false;
        }
        copy();
        return record.input().digest().equals(digest());
    }

    public Upload upload() {
        return upload;
    }

    public Store.Entry entry() {
        return entry;
    }
}
