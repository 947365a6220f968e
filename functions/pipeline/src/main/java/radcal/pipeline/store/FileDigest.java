package radcal.pipeline.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Arrival;

/**
 * The hash of a file's length and of the CRC-32C of each 256 KiB. It tells changed content from unchanged at the speed of
 * memory, where SHA-256 of it all would take as long as the calibration; it is no defence against forgery. It is made in the
 * background as the file arrives, and the thread that asks for it helps.
 */
public final class FileDigest {
    private static final int BLOCK = 1 << 18;
    private static final ThreadLocal<ByteBuffer> BLOCKS =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(BLOCK));

    private final Store.Copy file;
    private final int blocks;
    private final ByteBuffer sums;
    private final AtomicInteger next = new AtomicInteger();
    private final CompletableFuture<Void> background;
    private volatile @Nullable RuntimeException failure;

    public FileDigest(Store.Copy file) {
        this.file = file;
        long size = Io.of(() -> Files.size(file.path()));
        Limit.FILE_BYTES.check((double) size);
        blocks = (int) (size / BLOCK + 1);
        sums = ByteBuffer.allocate(Long.BYTES + Integer.BYTES * blocks).putLong(size);
        background = Background.start(this::sum);
    }

    public static String of(Path file) {
        return new FileDigest(new Store.Copy(file, Arrival.COMPLETE)).get();
    }

    /** The hash, which also means that all of the file has arrived. */
    public synchronized String get() {
        sum();
        Background.finish(background);
        if (failure != null) {
            throw failure;
        }
        return Digest.of(sums.array());
    }

    private void sum() {
        if (next.get() >= blocks) {
            return;
        }
        try (FileChannel channel = FileChannel.open(file.path())) {
            for (int block = next.getAndIncrement(); block < blocks; block = next.getAndIncrement()) {
                sums.putInt(Long.BYTES + Integer.BYTES * block, sum(channel, (long) block * BLOCK));
            }
        } catch (IOException e) {
            failure = new UncheckedIOException(e);
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private int sum(FileChannel channel, long position) throws IOException {
        file.arrival().await(position, BLOCK);
        ByteBuffer block = BLOCKS.get().clear();
        for (int read = 0; read >= 0 && block.hasRemaining(); ) {
            read = channel.read(block, position + block.position());
        }
        CRC32C crc = new CRC32C();
        crc.update(block.flip());
        return (int) crc.getValue();
    }
}
