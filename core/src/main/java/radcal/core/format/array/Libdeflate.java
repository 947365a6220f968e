package radcal.core.format.array;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import radcal.core.format.Region;

/** Inflates with the native library libdeflate, at over twice the speed of Java's zlib, on the systems for which it is bundled. */
final class Libdeflate {
    /** It works on whole chunks, and each thread keeps room for the largest that it has met. */
    static final int LARGEST = 8 << 20;

    private static final ThreadLocal<ByteBuffer[]> ROOM =
            ThreadLocal.withInitial(() -> new ByteBuffer[] {ByteBuffer.allocate(0), ByteBuffer.allocate(0)});
    private static final boolean LOADED = load();

    private Libdeflate() {}

    private static boolean load() {
        try {
            new LibdeflateDecompressor().close();
            return true;
        } catch (LinkageError | RuntimeException unavailable) {
            return false;
        }
    }

    /**
     * A zlib stream's content, until the thread's next call. It is empty if the library cannot take the stream, or if its length or
     * checksum is wrong, and Java's zlib can then say why.
     */
    static Optional<ByteBuffer> inflate(Region file, long position, int length, long unpacked) throws IOException {
        if (!LOADED || unpacked > LARGEST) {
            return Optional.empty();
        }
        ByteBuffer whole = room(1, (int) unpacked).slice(0, (int) unpacked);
        return inflate(file, position, length, whole) ? Optional.of(whole) : Optional.empty();
    }

    /** The same into a direct buffer of the content's size. */
    static boolean inflate(Region file, long position, int length, ByteBuffer whole) throws IOException {
        if (!LOADED || length <= 0 || length > LARGEST) {
            return false;
        }
        ByteBuffer packed = room(0, length);
        file.copy(position, length, packed);
        try (LibdeflateDecompressor inflater = new LibdeflateDecompressor()) {
            inflater.zlibDecompress(packed.flip(), whole.clear(), whole.capacity());
            whole.clear();
            return true;
        } catch (LibdeflateException damaged) {
            return false;
        }
    }

    private static ByteBuffer room(int which, int length) {
        ByteBuffer[] room = ROOM.get();
        if (room[which].capacity() < length) {
            room[which] = ByteBuffer.allocateDirect(Integer.highestOneBit(2 * length - 1));
        }
        return room[which].clear();
    }
}
