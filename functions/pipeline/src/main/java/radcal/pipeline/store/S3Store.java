package radcal.pipeline.store;

import static radcal.pipeline.store.S3Calls.CONDITION_FAILED;
import static radcal.pipeline.store.S3Calls.CONFLICT;
import static radcal.pipeline.store.S3Calls.NOT_FOUND;
import static radcal.pipeline.store.S3Calls.PART_BYTES;
import static radcal.pipeline.store.S3Calls.must;
import static radcal.pipeline.store.S3Calls.unless;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Scratch;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/** A store in an S3 bucket. Versions and tags are ETags, and claims are leases. */
final class S3Store implements Store {

    private final Bucket bucket;
    private final S3Client s3 = Aws.s3();

    private final Map<Path, Multipart> prepared = new ConcurrentHashMap<>();
    private @Nullable Topic topic;

    S3Store(Bucket bucket) {
        this.bucket = bucket;
    }

    private String full(String key) {
        return bucket.prefix() + Store.checked(key);
    }

    @Override
    public void check() {
        must(() -> s3.listObjectsV2(request ->
                request.bucket(bucket.name()).prefix(bucket.prefix() + "in/").maxKeys(1)));
    }

    @Override
    public String location(String key) {
        return "s3://" + bucket.name() + "/" + bucket.prefix() + key;
    }

    @Override
    public Scratch scratch() {
        return new Scratch();
    }

    @Override
    public Optional<Entry> head(String key) {
        return unless(
                        () -> s3.headObject(
                                request -> request.bucket(bucket.name()).key(full(key))),
                        NOT_FOUND)
                .map(found -> new Entry(key, found.contentLength(), found.eTag(), found.lastModified()));
    }

    @Override
    public Optional<Blob> read(String key) {
        Optional<ResponseBytes<GetObjectResponse>> found = unless(
                () -> s3.getObjectAsBytes(
                        request -> request.bucket(bucket.name()).key(full(key))),
                NOT_FOUND);
        return found.map(
                object -> new Blob(object.asByteArrayUnsafe(), object.response().eTag()));
    }

    @Override
    public Optional<String> tag(String key) {
        return head(key).map(Entry::version);
    }

    @Override
    public Optional<Path> fetch(Entry entry, Scratch scratch) {
        try {
            return startFetching(entry, scratch).map(Copy::whole);
        } catch (Replaced e) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<Copy> startFetching(Entry entry, Scratch scratch) {
        Limit.FILE_BYTES.check((double) entry.size());
        try {
            return Optional.of(new Download(s3, bucket.name(), full(entry.key()), entry, scratch.newFile()).start());
        } catch (Replaced e) {
            return Optional.empty();
        }
    }

    private PutObjectRequest.Builder put(String key) {
        return PutObjectRequest.builder().bucket(bucket.name()).key(full(key)).contentType(ContentTypes.of(key));
    }

    @Override
    public void write(String key, byte[] bytes) {
        must(() -> s3.putObject(put(key).build(), RequestBody.fromBytes(bytes)));
    }

    @Override
    public void write(String key, Path file) {
        long size = file.toFile().length();
        if (size <= PART_BYTES) {
            must(() -> s3.putObject(put(key).build(), RequestBody.fromFile(file)));
            return;
        }
        Multipart begun = prepared.remove(file);
        (begun != null ? begun : new Multipart(s3, bucket.name(), full(key), file)).complete();
    }

    @Override
    public Runnable prepare(String key, Path file) {
        if (file.toFile().length() > PART_BYTES) {
            prepared.put(file, new Multipart(s3, bucket.name(), full(key), file));
        }
        return () -> Optional.ofNullable(prepared.remove(file)).ifPresent(Multipart::abandon);
    }

    @Override
    public boolean swap(String key, byte[] bytes, @Nullable String tag) {
        return unless(
                        () -> s3.putObject(
                                (tag == null ? put(key).ifNoneMatch("*") : put(key).ifMatch(tag)).build(),
                                RequestBody.fromBytes(bytes)),
                        CONDITION_FAILED,
                        CONFLICT,
                        NOT_FOUND)
                .isPresent();
    }

    @Override
    public void delete(String key) {
        must(() -> s3.deleteObject(request -> request.bucket(bucket.name()).key(full(key))));
    }

    @Override
    public boolean delete(String key, String tag) {
        return unless(
                        () -> s3.deleteObject(request ->
                                request.bucket(bucket.name()).key(full(key)).ifMatch(tag)),
                        CONDITION_FAILED,
                        CONFLICT,
                        NOT_FOUND)
                .isPresent();
    }

    private Stream<ListObjectsV2Response> pages(String prefix, Consumer<ListObjectsV2Request.Builder> more) {
        Function<@Nullable String, ListObjectsV2Response> page =
                token -> must(() -> s3.listObjectsV2(request -> more.accept(request.bucket(bucket.name())
                        .prefix(bucket.prefix() + prefix)
                        .continuationToken(token)
                        .encodingType(EncodingType.URL))));
        return Stream.iterate(
                        Optional.of(page.apply(null)),
                        Optional::isPresent,
                        last -> last.map(ListObjectsV2Response::nextContinuationToken)
                                .map(page))
                .map(Optional::orElseThrow);
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        return pages(prefix, request -> request.startAfter(after.isEmpty() ? null : bucket.prefix() + after))
                .flatMap(page -> page.contents().stream())
                .map(object -> new Entry(
                        object.key().substring(bucket.prefix().length()),
                        object.size(),
                        object.eTag(),
                        object.lastModified()));
    }

    @Override
    public List<String> folders(String prefix) {
        return pages(prefix, request -> request.delimiter("/"))
                .flatMap(page -> page.commonPrefixes().stream())
                .map(folder -> folder.prefix()
                        .substring(
                                bucket.prefix().length() + prefix.length(),
                                folder.prefix().length() - 1))
                .sorted()
                .toList();
    }

    @Override
    public synchronized boolean announce(String subject, String message) {
        if (topic == null && Aws.snsBesideS3()) {
            topic = new Topic(bucket);
        }
        return topic != null && topic.publish(subject, message);
    }

    @Override
    public Optional<Claim> claim(String key) {
        return Lease.take(this, "state/claims/" + Digest.of(key));
    }
}
