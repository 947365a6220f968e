package radcal.core.format.array.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BufferPoolTest {
    @Test
    void aBufferThatCameBackIsUsedAgain() {
        BufferPool pool = new BufferPool(100);
        ByteBuffer first = pool.take(60).put((byte) 1);
        pool.give(first);
        assertThat(pool.take(60) == first).isTrue();
        assertThat(first.remaining()).isEqualTo(60);
    }

    @Test
    void itLendsWhateverFitsAndNoBufferTwice() {
        Random random = new Random(5);
        BufferPool pool = new BufferPool(100);
        List<ByteBuffer> lent = new ArrayList<>();
        for (int step = 0; step < 2000; step++) {
            if (!lent.isEmpty() && random.nextBoolean()) {
                pool.give(lent.remove(random.nextInt(lent.size())));
                continue;
            }
            int size = 10 * (1 + random.nextInt(11));
            ByteBuffer buffer = pool.take(size);
            assertThat(buffer != null)
                    .isEqualTo(lent.stream().mapToInt(ByteBuffer::capacity).sum() + size <= 100);
            if (buffer != null) {
                assertThat(buffer.capacity()).isEqualTo(size);
                assertThat(lent).noneMatch(other -> other == buffer);
                lent.add(buffer);
            }
        }
    }
}
