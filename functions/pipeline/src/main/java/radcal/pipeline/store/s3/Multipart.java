package radcal.pipeline.store.s3;

import static radcal.pipeline.store.s3.S3Calls.BUFFER_BYTES;
import static radcal.pipeline.store.s3.S3Calls.CONNECTIONS;
import static radcal.pipeline.store.s3.S3Calls.PART_BYTES;
import static radcal.pipeline.store.s3.S3Calls.must;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import radcal.core.Parallel;
import radcal.core.format.Region;
import radcal.pipeline.store.Background;
import radcal.pipeline.store.ContentTypes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** A large file on its way to S3, in parts over several connections. It becomes an object only when it is completed. */
final class Multipart {
    private static final int MOST_PARTS = 10_000;

    private final S3Client s3;
    private final String bucket;
    private final String key;
    private final String id;
    private final CompletedPart[] parts;
    private final CompletableFuture<Void> sending;
    private volatile boolean abandoned;

    /** Starts sending, with the key as the bucket has it. */
    Multipart(S3Client s3, String bucket, String key, Path file) {
        this.s3 = s3;
        this.bucket = bucket;
        this.key = key;
        id = must(() -> s3.createMultipartUpload(request -> request.bucket(bucket)
                        .key(key)
                        .contentType(ContentTypes.of(key))
                        .checksumAlgorithm(ChecksumAlgorithm.CRC32)))
                .uploadId();
        long size = file.toFile().length();
        long partBytes = Math.max(PART_BYTES, size / MOST_PARTS + 1);
        parts = new CompletedPart[(int) ((size + partBytes - 1) / partBytes)];
        sending = Background.start(() -> send(file, partBytes));
    }

    private void send(Path file, long partBytes) {
        try (Region source = new Region(file)) {
            Parallel.forEach(parts.length, CONNECTIONS, () -> source, (own, p) -> {
                if (abandoned) {
                    throw new CancellationException("no longer needed");
                }
                parts[p] = part(p + 1, own, p * partBytes, Math.min(partBytes, own.size() - p * partBytes));
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void complete() {
        try {
            Background.finish(sending);
            must(() -> s3.completeMultipartUpload(request ->
                    request.bucket(bucket).key(key).uploadId(id).multipartUpload(upload -> upload.parts(parts))));
        } catch (RuntimeException e) {
            abandon();
            throw e;
        }
    }

    /** Frees the parts, which S3 would otherwise keep and charge for. One that was still on its way would outlast that. */
    void abandon() {
        abandoned = true;
        if (!Thread.currentThread().isInterrupted()) {
            sending.handle((unused, failure) -> true).join();
        }
        Aws.tidy(() -> s3.abortMultipartUpload(
                request -> request.bucket(bucket).key(key).uploadId(id)));
    }

    /** A part is read twice, for its checksum and to send it, so that none is held in memory. */
    private CompletedPart part(int number, Region source, long from, long length) {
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
                        request -> request.bucket(bucket)
                                .key(key)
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
}
