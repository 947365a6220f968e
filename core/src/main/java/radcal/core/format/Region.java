package radcal.core.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file read at any position from any thread. Short reads go through a memory map, long ones through the system. */
public final class Region implements AutoCloseable {
    private static final int SHORT_READ = 2048;
    private static final int SEGMENT_BITS = 30;
    private final FileChannel channel;
    private final Arrival arrival;
    private final long size;
    private final @Nullable ByteBuffer[] segments;

    public Region(Path path) throws IOException {
        this(path, Arrival.COMPLETE);
    }

    Region(Path path, Arrival arrival) throws IOException {
        this.arrival = arrival;
        channel = FileChannel.open(path);
        size = channel.size();
        segments = new ByteBuffer[(int) (size >> SEGMENT_BITS) + 1];
    }

    public long size() {
        return size;
    }

    /** Refuses a stretch that is not inside the file. */
    public void require(long position, long length) throws EOFException {
        if (position < 0 || length < 0 || position > size - length) {
            throw new EOFException(length + " bytes at " + position + " of " + size);
        }
    }

    /** Appends bytes to a buffer. */
    public void copy(long position, int length, ByteBuffer out) throws IOException {
        require(position, length);
        arrival.await(position, length);
        int end = out.position() + length;
        if (length < SHORT_READ) {
            out.put(
                            out.position(),
                            segment((int) (position >> SEGMENT_BITS)),
                            (int) (position & ((1 << SEGMENT_BITS) - 1)),
                            length)
                    .position(end);
            return;
        }
        int limit = out.limit();
        out.limit(end);
        while (out.hasRemaining()) {
            if (channel.read(out, position + length - out.remaining()) < 0) {
                throw new EOFException();
            }
        }
        out.limit(limit);
    }

    public byte[] bytes(long position, int length) throws IOException {
        require(position, length);
        ByteBuffer out = ByteBuffer.allocate(length);
        copy(position, length, out);
        return out.array();
    }

    /** Up to so many of the first bytes, without a copy. */
    public ByteBuffer start(int most) throws IOException {
        arrival.await(0, most);
        return channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(most, size));
    }

    /** A stretch as a stream. */
    public InputStream stream(long position, long length) throws IOException {
        require(position, length);
        return new InputStream() {
            private long done;

            @Override
            public int read() throws IOException {
                return done < length ? bytes(position + done++, 1)[0] & 0xff : -1;
            }

            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                int count = (int) Math.min(most, length - done);
                if (count == 0 && most > 0) {
                    return -1;
                }
                copy(position + done, count, ByteBuffer.wrap(into, offset, count));
                done += count;
                return count;
            }
        };
    }

    /** Writes all of a buffer at a position. */
    public static void write(FileChannel to, ByteBuffer bytes, long position) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += to.write(bytes, at);
        }
    }

    private ByteBuffer segment(int index) throws IOException {
        ByteBuffer mapped = segments[index];
        return mapped != null ? mapped : map(index);
    }

    private synchronized ByteBuffer map(int index) throws IOException {
        long from = (long) index << SEGMENT_BITS;
        ByteBuffer mapped = channel.map(
                FileChannel.MapMode.READ_ONLY, from, Math.min(size - from, (1L << SEGMENT_BITS) + SHORT_READ));
        VarHandle.releaseFence();
        segments[index] = mapped;
        return mapped;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
