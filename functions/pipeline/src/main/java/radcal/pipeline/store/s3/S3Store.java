package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static radcal.pipeline.store.s3.S3Calls.CONDITION_FAILED;
import static radcal.pipeline.store.s3.S3Calls.CONFLICT;
import static radcal.pipeline.store.s3.S3Calls.NOT_FOUND;
import static radcal.pipeline.store.s3.S3Calls.PART_BYTES;
import static radcal.pipeline.store.s3.S3Calls.must;
import static radcal.pipeline.store.s3.S3Calls.unless;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Scratch;
import radcal.pipeline.store.ContentTypes;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * A store in an S3 bucket. Versions and tags are ETags, and claims are leases. Where the server cannot delete on a condition, such
 * a delete swaps in a small marker instead, which every read and listing here takes for absence.
 */
public final class S3Store implements Store {
    /** Its length is that of no other object that radcal writes, so that a listing seldom has to read one to tell. */
    private static final byte[] DELETED = "{\"deleted\":\"radcal\"}\n\n\n".getBytes(UTF_8);

    private final boolean elsewhere = Endpoints.elsewhere();
    private final boolean alone =
            Boolean.parseBoolean(System.getProperty("radcal.single-worker", System.getenv("RADCAL_SINGLE_WORKER")));
    private final Object probing = new Object();
    private @Nullable ConditionalSupport conditionalSupport;

    private final Bucket bucket;
    private final S3Client s3 = Aws.s3();

    private final Map<Path, Multipart> prepared = new ConcurrentHashMap<>();
    private final List<Notifier> notifiers;

    public S3Store(Bucket bucket, List<Notifier> notifiers) {
        this.notifiers = notifiers;
        this.bucket = bucket;
    }

    private String full(String key) {
        return bucket.prefix() + Store.checked(key);
    }

    @Override
    public void check() {
        must(() -> s3.listObjectsV2(request -> request.bucket(bucket.name())
                .prefix(bucket.prefix() + Keys.UPLOAD.folder())
                .maxKeys(1)));
    }

    @Override
    public void checkShared() {
        conditionalSupport();
    }

    @Override
    public int threads() {
        return 16;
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
                .map(found -> new Entry(key, found.contentLength(), found.eTag(), found.lastModified()))
                .filter(this::live);
    }

    private boolean live(Entry entry) {
        return entry.size() != DELETED.length || read(entry.key()).isPresent();
    }

    @Override
    public Optional<Blob> read(String key) {
        return stored(key).filter(blob -> !Arrays.equals(blob.bytes(), DELETED));
    }

    private Optional<Blob> stored(String key) {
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

    /** They are found out once, at the first use of a condition. */
    private ConditionalSupport conditionalSupport() {
        synchronized (probing) {
            if (conditionalSupport == null) {
                conditionalSupport = elsewhere
                        ? ConditionalSupport.of(
                                s3,
                                bucket.name(),
                                full(Keys.PROBE.of(Long.toHexString(
                                        ThreadLocalRandom.current().nextLong()))))
                        : ConditionalSupport.AWS;
            }
            if (!conditionalSupport.swaps() && !alone) {
                throw new UncheckedIOException(
                        new IOException(
                                "the server of " + location("")
                                        + " ignores or refuses If-Match and If-None-Match on PUT, so two workers would overwrite each other's results unnoticed. Use a server that honours them, or set RADCAL_SINGLE_WORKER=true to promise that only one radcal process writes to this store at a time."));
            }
            return conditionalSupport;
        }
    }

    @Override
    public boolean swap(String key, byte[] bytes, @Nullable String tag) {
        ConditionalSupport server = conditionalSupport();
        if (!server.swaps()) {
            return ifTagged(key, tag, () -> write(key, bytes));
        }
        if (tag != null) {
            return put(put(key).ifMatch(server.spelt(tag)), bytes);
        }
        return put(put(key).ifNoneMatch("*"), bytes)
                || stored(key)
                        .filter(blob -> Arrays.equals(blob.bytes(), DELETED) && swap(key, bytes, blob.tag()))
                        .isPresent();
    }

    private boolean put(PutObjectRequest.Builder request, byte[] bytes) {
        return unless(
                        () -> s3.putObject(request.build(), RequestBody.fromBytes(bytes)),
                        CONDITION_FAILED,
                        CONFLICT,
                        NOT_FOUND)
                .isPresent();
    }

    /** For a single worker, whose threads take turns. */
    private boolean ifTagged(String key, @Nullable String tag, Runnable change) {
        synchronized (probing) {
            boolean unchanged = tag(key).equals(Optional.ofNullable(tag));
            if (unchanged) {
                change.run();
            }
            return unchanged;
        }
    }

    @Override
    public void delete(String key) {
        must(() -> s3.deleteObject(request -> request.bucket(bucket.name()).key(full(key))));
    }

    @Override
    public boolean delete(String key, String tag) {
        ConditionalSupport server = conditionalSupport();
        if (server.deletes()) {
            return unless(
                            () -> s3.deleteObject(request ->
                                    request.bucket(bucket.name()).key(full(key)).ifMatch(server.spelt(tag))),
                            CONDITION_FAILED,
                            NOT_FOUND)
                    .isPresent();
        }
        // Nobody but its holder changes a lease before it ends, and a marker for each would pile up.
        if (Keys.CLAIM.isAbove(key)) {
            delete(key);
            return true;
        }
        return server.swaps() ? swap(key, DELETED, tag) : ifTagged(key, tag, () -> delete(key));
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
                .flatMap(page -> page.contents().stream().sorted(Comparator.comparing(S3Object::key)))
                .map(object -> new Entry(
                        object.key().substring(bucket.prefix().length()),
                        object.size(),
                        object.eTag(),
                        object.lastModified()))
                .filter(this::live);
    }

    /** One request lists as many objects as a few hundred uploads have. */
    @Override
    public Map<String, Entry> heads(String prefix, List<String> keys) {
        Set<String> wanted = new HashSet<>(keys);
        return list(prefix)
                .filter(entry -> wanted.contains(entry.key()))
                .collect(Collectors.toMap(Entry::key, entry -> entry));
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
    public List<Notifier> notifiers() {
        return notifiers;
    }

    @Override
    public Optional<Claim> claim(String key) {
        return Lease.take(this, Keys.CLAIM.of(Digest.of(key)));
    }
}
