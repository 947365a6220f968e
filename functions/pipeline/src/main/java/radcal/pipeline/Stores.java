package radcal.pipeline;

import java.nio.file.Path;
import radcal.pipeline.alerts.Notifiers;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.S3Store;

/** Opens stores, with the notifiers that the environment names. */
public final class Stores {
    private Stores() {}

    /** The store at a folder or at {@code s3://bucket[/prefix]}. */
    public static Store open(String location) {
        if (!location.startsWith("s3://")) {
            return new FolderStore(Path.of(location), Notifiers.of(System.getenv()));
        }
        Bucket bucket = Bucket.of(location);
        return new S3Store(bucket, Notifiers.of(System.getenv(), bucket));
    }
}
