package radcal.pipeline.store.s3;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import radcal.pipeline.store.Pause;
import software.amazon.awssdk.services.s3.model.NoSuchBucketException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Requests to S3, with its answers sorted into results, absences and faults. */
final class S3Calls {
    static final int BAD_REQUEST = 400;
    static final int NOT_IMPLEMENTED = 501;
    static final int NOT_FOUND = 404;
    static final int CONFLICT = 409;
    static final int CONDITION_FAILED = 412;
    static final int RANGE_BEYOND_END = 416;

    /** One connection to S3 gives under 100 MB/s, and several add up. */
    static final int CONNECTIONS = Integer.getInteger("radcal.connections", 16);

    static final long PART_BYTES = 8L << 20;
    static final int BUFFER_BYTES = 1 << 17;

    private static final int TRIES = 5;

    private S3Calls() {}

    /** A request whose answer is empty for some statuses. */
    static <T> Optional<T> unless(Supplier<T> request, Integer... statuses) {
        return Aws.call(() -> {
            for (int attempt = 1; ; attempt++) {
                try {
                    return Optional.of(request.get());
                } catch (S3Exception e) {
                    if (List.of(statuses).contains(e.statusCode()) && !(e instanceof NoSuchBucketException)) {
                        return Optional.<T>empty();
                    }
                    // The SDK retries faults and cut connections itself, but not a conflict with another request.
                    if (e.statusCode() != CONFLICT || attempt == TRIES) {
                        throw e;
                    }
                    Pause.backOff(attempt);
                }
            }
        });
    }

    static <T> T must(Supplier<T> request) {
        return unless(request).orElseThrow();
    }
}
