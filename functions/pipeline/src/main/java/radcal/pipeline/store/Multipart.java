package radcal.pipeline.store;
import java.util.zip.CRC32;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.io.BufferedInputStream;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import radcal.core.format.Region;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import java.io.UncheckedIOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.io.OutputStream;
import java.io.IOException;
import software.amazon.awssdk.services.s3.S3Client;
import java.util.zip.CheckedInputStream;
import java.util.Base64;
import software.amazon.awssdk.core.sync.RequestBody;
import radcal.core.Parallel;

import static radcal.pipeline.store.S3Calls.BUFFER_BYTES;
import static radcal.pipeline.store.S3Calls.CONNECTIONS;
import static radcal.pipeline.store.S3Calls.PART_BYTES;
import static radcal.pipeline.store.S3Calls.must;

/** A large file on its way to S3, in parts over several connections. */
final class Multipart {
    private static final int MOST_PARTS = 10_000;

    private final S3Client s3;
    private final String bucket;
    private final String key;

    /** With the key as the bucket has it. */
    Multipart(S3Client s3, String bucket, String key) {
        this.s3 = s3;
        this.bucket = bucket;
        this.key = key;
    }

    void write(Path file) {
        long size = file.toFile().length();
        String id = must(() -> s3.createMultipartUpload(request -> request.bucket(bucket)
                .key(key).contentType(ContentTypes.of(key)).checksumAlgorithm(ChecksumAlgorithm.CRC32))).uploadId();
        long partBytes = Math.max(PART_BYTES, size / MOST_PARTS + 1);
        CompletedPart[] parts = new CompletedPart[(int) ((size + partBytes - 1) / partBytes)];
        try (Region source = new Region(file)) {
            Parallel.forEach(parts.length, CONNECTIONS, () -> source,
                    (own, p) -> parts[p] = part(id, p + 1, own, p * partBytes, Math.min(partBytes, size - p * partBytes)));
            must(() -> s3.completeMultipartUpload(request -> request.bucket(bucket)
                    .key(key).uploadId(id).multipartUpload(upload -> upload.parts(parts))));
        } catch (IOException | RuntimeException e) {
            Aws.tidy(() -> s3.abortMultipartUpload(request -> request.bucket(bucket).key(key).uploadId(id)));
            throw e instanceof IOException failure ? new UncheckedIOException(failure) : (RuntimeException) e;
        }
    }

    /** A part is read twice, for its checksum and to send it, so that none is held in memory. */
    private CompletedPart part(String id, int number, Region source, long from, long length) {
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
        String checksum = Base64.getEncoder().encodeToString(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
        String tag = must(() -> s3.uploadPart(
                        request -> request.bucket(bucket).key(key).uploadId(id).partNumber(number).checksumCRC32(checksum),
                        RequestBody.fromContentProvider(bytes::get, length, "application/octet-stream")))
                .eTag();
        return CompletedPart.builder().partNumber(number).eTag(tag).checksumCRC32(checksum).build();
    }
}
