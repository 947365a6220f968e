package radcal.pipeline.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import radcal.core.Limit;

/** Hashes for names, versions and the identity of uploads. */
public final class Digest {
    private static final int BLOCK = 1 << 18;
    private static final int DIGITS = 16;

    private static final ThreadLocal<ByteBuffer> BLOCKS =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(BLOCK));

    private Digest() {}

    /** The first 64 bits of SHA-256, in hexadecimal. */
    public static String of(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, DIGITS / 2);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String of(String text) {
        return of(text.getBytes(UTF_8));
    }

    /**
     * The hash of a file's length and of the CRC-32C of each 256 KiB. It tells changed content from unchanged at the speed of
     * memory, where SHA-256 of it all would take as long as the calibration; it is no defence against forgery.
     */
    public static String of(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            Limit.FILE_BYTES.check((double) size);
            ByteBuffer sums =
                    ByteBuffer.allocate(8 + 4 * (int) (size / BLOCK + 1)).putLong(size);
            ByteBuffer block = BLOCKS.get();
            CRC32C crc = new CRC32C();
            while (sums.hasRemaining()) {
                block.clear();
                for (int read = 0; read >= 0 && block.hasRemaining(); ) {
                    read = channel.read(block);
                }
                crc.reset();
                crc.update(block.flip());
                sums.putInt((int) crc.getValue());
            }
            return of(sums.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
