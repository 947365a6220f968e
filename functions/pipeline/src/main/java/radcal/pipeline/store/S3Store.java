package radcal.pipeline.store;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.format.Region;
import radcal.core.format.Scratch;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchBucketException;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** A store in an S3 bucket. Versions and tags are ETags, and claims are leases. */
final class S3Store implements Store {
    private static final long PART_BYTES = 8L << 20;

    /** One connection to S3 gives under 100 MB/s, and several add up. */
    private static final int CONNECTIONS = Integer.getInteger("radcal.connections", 16);

    private static final int BUFFER_BYTES = 1 << 17;
    private static final int MOST_PARTS = 10_000;
    private static final int NOT_FOUND = 404;
    private static final int CONFLICT = 409;
    private static final int CONDITION_FAILED = 412;
    private static final int RANGE_BEYOND_END = 416;
    private static final int TRIES = 5;
    private final Bucket bucket;
    private final S3Client s3 = Aws.s3();

    private @Nullable Topic topic;

    S3Store(Bucket bucket) {
        this.bucket = bucket;
    }

    private String full(String key) {
        return bucket.prefix() + Store.checked(key);
    }

    /** A request whose answer is empty for some statuses. */
    private static <T> Optional<T> unless(Supplier<T> request, Integer... statuses) {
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

    private static <T> T must(Supplier<T> request) {
        return unless(request).orElseThrow();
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
        Limit.FILE_BYTES.check((double) entry.size());
        Path file = scratch.newFile();
        AtomicBoolean replaced = new AtomicBoolean();
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            Parallel.forEach(
                    (int) Math.max(1, (entry.size() + PART_BYTES - 1) / PART_BYTES),
                    CONNECTIONS,
                    () -> new byte[BUFFER_BYTES],
                    (buffer, part) -> {
                        if (!replaced.get() && !range(entry, part * PART_BYTES, buffer, out)) {
                            replaced.set(true);
                        }
                    });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Optional.of(file).filter(unused -> !replaced.get());
    }

    /** Fetches one part into its place. Each asks for the same version, so false means that the object has changed. */
    private boolean range(Entry entry, long from, byte[] buffer, FileChannel out) {
        long end = Math.min(entry.size(), from + PART_BYTES);
        return unless(
                        () -> s3.getObject(
                                request -> request.bucket(bucket.name())
                                        .key(full(entry.key()))
                                        .ifMatch(entry.version())
                                        .range(entry.size() > PART_BYTES ? "bytes=" + from + "-" + (end - 1) : null),
                                (response, body) -> {
                                    long at = from;
                                    for (int count = 1; count > 0 && at <= end; at += count) {
                                        count = body.readNBytes(buffer, 0, buffer.length);
                                        Region.write(out, ByteBuffer.wrap(buffer, 0, count), at);
                                    }
                                    if (at != end) {
                                        throw new IOException(
                                                "the server did not send the range that was asked of " + entry.key());
                                    }
                                    return at;
                                }),
                        NOT_FOUND,
                        CONDITION_FAILED,
                        RANGE_BEYOND_END)
                .isPresent();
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
        String id = must(() -> s3.createMultipartUpload(request -> request.bucket(bucket.name())
                        .key(full(key))
                        .contentType(ContentTypes.of(key))
                        .checksumAlgorithm(ChecksumAlgorithm.CRC32)))
                .uploadId();
        long partBytes = Math.max(PART_BYTES, size / MOST_PARTS + 1);
        CompletedPart[] parts = new CompletedPart[(int) ((size + partBytes - 1) / partBytes)];
        try (Region source = new Region(file)) {
            Parallel.forEach(
                    parts.length,
                    CONNECTIONS,
                    () -> source,
                    (own, p) -> parts[p] =
                            part(key, id, p + 1, own, p * partBytes, Math.min(partBytes, size - p * partBytes)));
            must(() -> s3.completeMultipartUpload(request -> request.bucket(bucket.name())
                    .key(full(key))
                    .uploadId(id)
                    .multipartUpload(upload -> upload.parts(parts))));
        } catch (IOException | RuntimeException e) {
            Aws.tidy(() -> s3.abortMultipartUpload(
                    request -> request.bucket(bucket.name()).key(full(key)).uploadId(id)));
            throw e instanceof IOException failure ? new UncheckedIOException(failure) : (RuntimeException) e;
        }
    }

    /** A part is read twice, for its checksum and to send it, so that none is held in memory. */
    private CompletedPart part(String key, String id, int number, Region source, long from, long length) {
        Supplier<InputStream> bytes = () -> {
            try {
                return new BufferedInputStream(source.stream(from, length), BUFFER_BYTES);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        CRC32 crc = new CRC32();
        try (InputStream in = new CheckedInputStream(bytes.get(), crc)) {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String checksum = Base64.getEncoder()
                .encodeToString(
                        ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
        String tag = must(() -> s3.uploadPart(
                        request -> request.bucket(bucket.name())
                                .key(full(key))
                                .uploadId(id)
                                .partNumber(number)
                                .checksumCRC32(checksum),
                        RequestBody.fromContentProvider(bytes::get, length, "application/octet-stream")))
                .eTag();
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(tag)
                .checksumCRC32(checksum)
                .build();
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
