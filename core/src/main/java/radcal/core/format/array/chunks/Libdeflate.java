package radcal.core.format.array.chunks;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import radcal.core.format.Region;

/** Inflates with the native library libdeflate, at over twice the speed of Java's zlib, on the systems for which it is bundled. */
final class Libdeflate {
    /** It works on whole chunks, which take room. The netCDF library makes none larger unasked. */
    static final int LARGEST = 16 << 20;

    private static final BufferPool ROOM = new BufferPool(OffHeap.HERE.forInflating());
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
     * Hands on a zlib stream's content. It is false if the library cannot take the stream, if other threads have all the room, or if the
     * length or checksum is wrong, and Java's zlib can then say why.
     */
    static boolean inflate(Region file, long position, int length, long unpacked, ChunkFilters.Parts parts)
            throws IOException {
        ByteBuffer whole = LOADED && unpacked <= LARGEST ? ROOM.take((int) unpacked) : null;
        try {
            if (whole == null || !inflate(file, position, length, whole)) {
                return false;
            }
            parts.take(whole, 0);
            return true;
        } finally {
            ROOM.give(whole);
        }
    }

    /** The same into a direct buffer of the content's size. */
    static boolean inflate(Region file, long position, int length, ByteBuffer whole) throws IOException {
        // Sizes are rounded up, so that a buffer fits the next chunk too.
        ByteBuffer packed =
                LOADED && length > 0 && length <= LARGEST ? ROOM.take(Integer.highestOneBit(2 * length - 1)) : null;
        if (packed == null) {
            return false;
        }
        try (LibdeflateDecompressor inflater = new LibdeflateDecompressor()) {
            file.copy(position, length, packed);
            inflater.zlibDecompress(packed.flip(), whole.clear(), whole.capacity());
            whole.clear();
            return true;
        } catch (LibdeflateException damaged) {
            return false;
        } finally {
            ROOM.give(packed);
        }
    }
}
