package radcal.pipeline.job;

import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * An upload that is taken out of all coefficients and series. It keeps the upload's entries by ledger, so that it can be
 * restored after the file itself has expired.
 */
public record Withdrawal(String key, SortedMap<String, Tree> entries) {

    public static String markerOf(String upload) {
        return Keys.WITHDRAWAL.of(Digest.of(upload));
    }

    /** A second mark beside the upload's products, which outlasts the loss of the first. */
    public static String copyOf(Upload upload) {
        return upload.product("withdrawn");
    }

    public static boolean holds(Store store, String upload) {
        return store.head(markerOf(upload)).isPresent();
    }

    /** The same for any upload, from one listing. */
    public static Predicate<Upload> all(Store store) {
        Set<String> markers =
                store.list(Keys.WITHDRAWAL.folder()).map(Store.Entry::key).collect(Collectors.toSet());
        return upload -> !markers.isEmpty() && markers.contains(markerOf(upload.key()));
    }
}
