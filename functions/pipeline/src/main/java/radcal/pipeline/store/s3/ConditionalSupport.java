package radcal.pipeline.store.s3;

import static radcal.pipeline.store.s3.S3Calls.BAD_REQUEST;
import static radcal.pipeline.store.s3.S3Calls.CONDITION_FAILED;
import static radcal.pipeline.store.s3.S3Calls.NOT_FOUND;
import static radcal.pipeline.store.s3.S3Calls.NOT_IMPLEMENTED;
import static radcal.pipeline.store.s3.S3Calls.unless;

import java.util.Optional;
import java.util.function.Consumer;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/**
 * What an S3 server does with conditions. Servers differ, and some ignore a condition without saying so.
 *
 * @param swaps whether it writes only if an object is absent, or still has a tag
 * @param bareTags whether it wants that tag without its quotes, as Ceph did
 * @param deletes whether it deletes only if an object still has a tag, and then refuses a write that expects that tag. LocalStack
 *     answers the first with 501, and MinIO does neither.
 */
record ConditionalSupport(boolean swaps, boolean bareTags, boolean deletes) {
    static final ConditionalSupport AWS = new ConditionalSupport(true, false, true);
    private static final ConditionalSupport NONE = new ConditionalSupport(false, false, false);

    /** A tag as the server wants it in a condition. */
    String spelt(String tag) {
        return bareTags ? tag.replace("\"", "") : tag;
    }

    /** Tries each condition on an object of its own. */
    static ConditionalSupport of(S3Client s3, String bucket, String key) {
        try {
            return new Probe(s3, bucket, key).run();
        } finally {
            Aws.tidy(() -> s3.deleteObject(request -> request.bucket(bucket).key(key)));
        }
    }

    /** It judges by what the object then holds, since a request whose answer is lost is repeated and loses to itself. */
    private record Probe(S3Client s3, String bucket, String key) {
        ConditionalSupport run() {
            Optional<String> first = put("first", request -> request.ifNoneMatch("*"));
            if (first.isEmpty()
                    || put("second", request -> request.ifNoneMatch("*")).isPresent()) {
                return NONE;
            }
            Optional<String> quoted = put("third", request -> request.ifMatch(first.get()));
            ConditionalSupport spelling = new ConditionalSupport(true, quoted.isEmpty(), false);
            String stale = spelling.spelt(first.get());
            Optional<String> tag = quoted.or(() -> put("third", request -> request.ifMatch(stale)))
                    .map(spelling::spelt);
            if (tag.isEmpty()
                    || put("fourth", request -> request.ifMatch(stale)).isPresent()) {
                return NONE;
            }
            return new ConditionalSupport(
                    true,
                    spelling.bareTags,
                    !delete(stale)
                            && delete(tag.get())
                            && put("fifth", request -> request.ifMatch(tag.get()))
                                    .isEmpty());
        }

        private Optional<ResponseBytes<GetObjectResponse>> held() {
            return unless(
                    () -> s3.getObjectAsBytes(request -> request.bucket(bucket).key(key)), NOT_FOUND);
        }

        /** The object's tag, if it took the text. */
        private Optional<String> put(String text, Consumer<PutObjectRequest.Builder> condition) {
            unless(
                    () -> s3.putObject(
                            request -> condition.accept(request.bucket(bucket).key(key)), RequestBody.fromString(text)),
                    CONDITION_FAILED,
                    NOT_FOUND,
                    BAD_REQUEST,
                    NOT_IMPLEMENTED);
            return held().filter(object -> object.asUtf8String().equals(text))
                    .map(object -> object.response().eTag());
        }

        private boolean delete(String tag) {
            unless(
                    () -> s3.deleteObject(
                            request -> request.bucket(bucket).key(key).ifMatch(tag)),
                    CONDITION_FAILED,
                    NOT_FOUND,
                    BAD_REQUEST,
                    NOT_IMPLEMENTED);
            return held().isEmpty();
        }
    }
}
