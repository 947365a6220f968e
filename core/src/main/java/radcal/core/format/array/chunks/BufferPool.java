package radcal.core.format.array.chunks;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Buffers outside the heap, up to some bytes in all, however many threads ask. They are used again, since
 * new pages cost the system half as much time as inflating does.
 */
final class BufferPool {
    private final long most;
    private long lent;

    /** The collector takes these from a process that has no more use for them. */
    private SoftReference<Deque<ByteBuffer>> spare = new SoftReference<>(null);

    BufferPool(long most) {
        this.most = most;
    }

    long most() {
        return most;
    }

    /** A cleared buffer of just that capacity; null if there is no room for it. */
    synchronized @Nullable ByteBuffer take(int capacity) {
        if (lent + capacity > most) {
            return null;
        }
        Deque<ByteBuffer> free = spare();
        long others = 0;
        for (Iterator<ByteBuffer> each = free.iterator(); each.hasNext(); ) {
            ByteBuffer buffer = each.next();
            if (buffer.capacity() == capacity) {
                each.remove();
                lent += capacity;
                return buffer.clear();
            }
            others += buffer.capacity();
        }
        while (lent + others + capacity > most) {
            others -= free.removeLast().capacity();
        }
        ByteBuffer buffer = ByteBuffer.allocateDirect(capacity);
        lent += capacity;
        return buffer;
    }

    /** Takes back what {@link #take} gave. */
    synchronized void give(@Nullable ByteBuffer buffer) {
        if (buffer != null) {
            lent -= buffer.capacity();
            spare().push(buffer);
        }
    }

    private Deque<ByteBuffer> spare() {
        Deque<ByteBuffer> free = spare.get();
        if (free == null) {
            free = new ArrayDeque<>();
            spare = new SoftReference<>(free);
        }
        return free;
    }
}
