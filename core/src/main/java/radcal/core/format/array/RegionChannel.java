package radcal.core.format.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import radcal.core.format.Region;

/** A region as the channel that jHDF reads from. Closing it leaves the region open. */
final class RegionChannel implements SeekableByteChannel {
    private final Region region;
    private long position;

    RegionChannel(Region region) {
        this.region = region;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (position >= region.size()) {
            return -1;
        }
        int count = (int) Math.min(into.remaining(), region.size() - position);
        region.copy(position, count, into);
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long to) {
        position = to;
        return this;
    }

    @Override
    public long size() {
        return region.size();
    }

    @Override
    public int write(ByteBuffer bytes) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {}
}
