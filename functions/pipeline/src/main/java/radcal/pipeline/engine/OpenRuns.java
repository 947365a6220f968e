package radcal.pipeline.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Markers of the uploads that are waiting or rejected, so that one listing finds them among any number of results. */
final class OpenRuns {

    private OpenRuns() {}

    private static String marker(RunRecord record) {
        return Keys.OPEN_RUN.of(Digest.of(record.input().key()), record.status());
    }

    private static boolean open(RunRecord record) {
        return !record.status().equals(RunRecord.DONE);
    }

    /** Comes before a record is committed, so that no open one lacks its marker. */
    static void mark(Store store, RunRecord record) {
        if (open(record)) {
            store.write(marker(record), new byte[0]);
        }
    }

    /** Comes after a record has replaced another. */
    static void unmark(Store store, RunRecord old, RunRecord record) {
        if (open(old) && !old.status().equals(record.status())) {
            store.delete(marker(old));
        }
        // A replaced upload that was obstructed is marked as rejected, though its record is not.
        if (!old.input().digest().equals(record.input().digest())
                && !record.status().equals(RunRecord.REJECTED)) {
            store.delete(Keys.OPEN_RUN.of(Digest.of(record.input().key()), RunRecord.REJECTED));
        }
    }

    /** The status of each marked upload, from one listing; blank for the others. */
    static Function<Upload, String> all(Store store) {
        Map<String, String> statuses = new HashMap<>();
        store.list(Keys.OPEN_RUN.folder())
                .map(entry ->
                        entry.key().substring(Keys.OPEN_RUN.folder().length()).split("\\.", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> statuses.put(parts[0], parts[1]));
        return upload -> statuses.isEmpty() ? "" : statuses.getOrDefault(Digest.of(upload.key()), "");
    }

    /** Mends an upload's markers, which the first release did not write and a crash may leave behind. */
    static void mend(Store store, Upload upload) {
        store.claim(upload.key()).ifPresent(claim -> {
            try (claim) {
                RunRecord.read(store, upload).ifPresent(record -> {
                    mark(store, record);
                    Stream.of(RunRecord.WAITING, RunRecord.REJECTED)
                            .filter(status -> !status.equals(record.status()))
                            .forEach(status -> store.delete(Keys.OPEN_RUN.of(Digest.of(upload.key()), status)));
                });
            }
        });
    }
}
