package radcal.core.format.array.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OffHeapTest {
    /** In megabytes: a laptop, a small heap, a low limit, a container with some room, and one that the heap fills. */
    @ParameterizedTest
    @CsvSource({
        "4096, 4096, 16384, 256",
        "384, 384, 16384, 192",
        "10, 384, 16384, 5",
        "384, 384, 700, 60",
        "870, 870, 1024, 0"
    })
    void theCacheTakesOnlyWhatIsToSpare(long allowed, long heap, long machine, long cache) {
        OffHeap memory = new OffHeap(allowed << 20, heap << 20, machine << 20);
        assertThat(memory.forCache()).isEqualTo(cache << 20);
        assertThat(memory.forCache() + memory.forInflating()).isLessThan(memory.allowed());
    }

    @Test
    void thisJavaTellsItsLimits() {
        assertThat(OffHeap.HERE.machine()).isPositive();
        assertThat(OffHeap.HERE.allowed()).isEqualTo(Runtime.getRuntime().maxMemory());
    }
}
