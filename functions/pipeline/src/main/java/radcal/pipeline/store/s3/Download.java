package radcal.pipeline.store.s3;

import static radcal.pipeline.store.s3.S3Calls.BUFFER_BYTES;
import static radcal.pipeline.store.s3.S3Calls.CONDITION_FAILED;
import static radcal.pipeline.store.s3.S3Calls.CONNECTIONS;
import static radcal.pipeline.store.s3.S3Calls.NOT_FOUND;
import static radcal.pipeline.store.s3.S3Calls.PART_BYTES;
import static radcal.pipeline.store.s3.S3Calls.RANGE_BEYOND_END;
import static radcal.pipeline.store.s3.S3Calls.unless;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import radcal.core.Parallel;
import radcal.core.format.Arrival;
import radcal.core.format.Region;
import radcal.pipeline.store.Background;
import radcal.pipeline.store.Io;
import radcal.pipeline.store.Store;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * One version of an object on its way from S3 into a file, in parts over several connections. Parts come in order, except that
 * one which a reader waits for goes next. It stops when the file is deleted.
 */
final class Download implements Arrival {
    /** With fewer parts, all would be under way at once, and end at once. */
    private static final int WANTED_PARTS = 64;

    private static final long LEAST_PART_BYTES = 2L << 20;

    private final S3Client s3;
    private final String bucket;
    private final String key;
    private final Store.Entry entry;
    private final Path file;
    private final long partBytes;
    private final int parts;
    private final BitSet started = new BitSet();
    private final BitSet wanted = new BitSet();
    private final BitSet arrived = new BitSet();
    private @Nullable Throwable failure;
    private volatile boolean complete;

    /** With the key as the bucket has it. */
    Download(S3Client s3, String bucket, String key, Store.Entry entry, Path file) {
        this.s3 = s3;
        this.bucket = bucket;
        this.key = key;
        this.entry = entry;
        this.file = file;
        partBytes = Math.min(PART_BYTES, Math.max(LEAST_PART_BYTES, entry.size() / WANTED_PARTS + 1));
        parts = (int) Math.max(1, (entry.size() + partBytes - 1) / partBytes);
    }

    /** Returns once the first part is there. */
    Store.Copy start() {
        Io.of(() -> {
            try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                return entry.size() == 0 ? 0 : out.write(ByteBuffer.allocate(1), entry.size() - 1);
            }
        });
        // A container's index often stands at its end.
        wanted.set(0);
        wanted.set(parts - 1);
        Background.run(this::fetchAll);
        awaitParts(0, 1);
        return new Store.Copy(file, complete ? Arrival.COMPLETE : this);
    }

    private void fetchAll() {
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
            Parallel.forEach(parts, CONNECTIONS, () -> new byte[BUFFER_BYTES], (buffer, unused) -> {
                int part = next();
                fetch(part * partBytes, buffer, out);
                arrived(part);
            });
        } catch (IOException e) {
            failed(new UncheckedIOException(e));
        } catch (RuntimeException | Error e) {
            failed(e);
        }
    }

    private synchronized int next() {
        wanted.andNot(started);
        int part = wanted.isEmpty() ? started.nextClearBit(0) : wanted.nextSetBit(0);
        started.set(part);
        return part;
    }

    private synchronized void arrived(int part) {
        arrived.set(part);
        complete = arrived.nextClearBit(0) == parts;
        notifyAll();
    }

    private synchronized void failed(Throwable cause) {
        failure = cause;
        notifyAll();
    }

    /** Every part asks for the same version, so no two versions are ever mixed. */
    private void fetch(long from, byte[] buffer, FileChannel out) {
        if (!Files.exists(file)) {
            throw new CancellationException("no longer needed");
        }
        long end = Math.min(entry.size(), from + partBytes);
        Optional<Long> copied = unless(
                () -> s3.getObject(
                        request -> request.bucket(bucket)
                                .key(key)
                                .ifMatch(entry.version())
                                .range(parts > 1 ? "bytes=" + from + "-" + (end - 1) : null),
                        (response, body) -> copy(body, buffer, out, from, end)),
                NOT_FOUND,
                CONDITION_FAILED,
                RANGE_BEYOND_END);
        if (copied.isEmpty()) {
            throw new Store.Replaced();
        }
    }

    /** An answer that is too long must not reach the next part, which may be in use already. */
    private long copy(InputStream body, byte[] buffer, FileChannel out, long from, long end) throws IOException {
        long at = from;
        for (int count = 1; count > 0 && at < end; at += count) {
            count = body.readNBytes(buffer, 0, (int) Math.min(buffer.length, end - at));
            Region.write(out, ByteBuffer.wrap(buffer, 0, count), at);
        }
        if (at != end || body.read() >= 0) {
            throw new IOException("the server did not send the range that was asked of " + entry.key());
        }
        return at;
    }

    @Override
    public void await(long position, long length) {
        long count = Math.min(length, entry.size() - position);
        if (!complete && count > 0) {
            awaitParts((int) (position / partBytes), (int) ((position + count - 1) / partBytes) + 1);
        }
    }

    private synchronized void awaitParts(int from, int to) {
        wanted.set(from, to);
        while (arrived.nextClearBit(from) < to) {
            if (failure != null) {
                throw Background.unchecked(failure);
            }
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted");
            }
        }
    }
}
