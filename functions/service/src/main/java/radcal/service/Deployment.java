package radcal.service;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Bucket;
import radcal.pipeline.store.Queues;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The store that this process serves, and the way that uploads in it are announced. */
@Singleton
public class Deployment {
    private final Store store;
    private final Optional<Queues> queues;
    private final Pipeline pipeline;
    private final Backlog backlog = new Backlog();

    Deployment(@ConfigProperty(name = "radcal.store") String location) {
        store = Store.open(location);
        queues = location.startsWith("s3://") ? Optional.of(new Queues(Bucket.of(location))) : Optional.empty();
        pipeline = Functions.pipeline(
                store,
                upload ->
                        queues.ifPresentOrElse(found -> found.send(upload), () -> backlog.add(upload, Duration.ZERO)));
    }

    /** The function that takes an upload. One in no function's folder goes to the first, to be rejected there. */
    static String functionOf(Upload upload) {
        return Functions.NAMES.contains(upload.function()) ? upload.function() : Functions.NAMES.get(0);
    }

    Store store() {
        return store;
    }

    Pipeline pipeline() {
        return pipeline;
    }

    Backlog backlog() {
        return backlog;
    }

    /** The queues of an S3 store; empty for a folder. */
    public Optional<Queues> queues() {
        return queues;
    }

    /** The requests in a message: an S3 event from a queue, or a key from the folder's watcher. */
    public List<Request> requests(String message) {
        return queues.map(found -> found.bucket().created(message)).orElse(List.of(message)).stream()
                .filter(key -> Upload.of(key).isPresent())
                .map(Request::of)
                .toList();
    }
}
