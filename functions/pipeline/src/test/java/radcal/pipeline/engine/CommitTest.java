package radcal.pipeline.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;

/** The write of a run's record can be refused with no rival at work. */
class CommitTest {
    private static final String LAKE = "in/ebb/fy2c-vissr/lake.csv";
    private TestStore local;

    @BeforeEach
    void upload(@TempDir Path folder) throws IOException {
        local = new TestStore(folder).copy(Outside.TEST_DATA, "config/", LAKE);
    }

    /** The faults of a drain whose first writes of the record are answered with a refusal, whatever they did. */
    private Collection<String> faults(int refusals, BiConsumer<String, Supplier<?>> instead) {
        AtomicInteger left = new AtomicInteger(refusals);
        Store store = new Forwarding(local.store) {
            @Override
            @SuppressWarnings("unchecked")
            protected <T> T call(String name, String key, Supplier<T> work) {
                if (name.equals("swap") && key.endsWith(RunRecord.FILE) && left.getAndDecrement() > 0) {
                    instead.accept(key, work);
                    return (T) Boolean.FALSE;
                }
                return work.get();
            }
        };
        return Functions.drain(store, null, (upload, queued) -> {})
                .all(false)
                .faults()
                .values();
    }

    @Test
    void aWriteThatLosesToItsOwnFirstTryStands() {
        assertThat(faults(1, (key, write) -> write.get())).isEmpty();
        local.expect(LAKE, RunRecord.DONE);
    }

    @Test
    void aWriteThatTheStoreAsksForAgainIsRepeated() {
        assertThat(faults(2, (key, write) -> {})).isEmpty();
        local.expect(LAKE, RunRecord.DONE);
    }

    @Test
    void aStoreThatKeepsRefusingIsAFault() {
        assertThat(faults(Integer.MAX_VALUE, (key, write) -> {}))
                .singleElement()
                .asString()
                .contains("keeps refusing");
        local.drain().expect(LAKE, RunRecord.DONE);
    }

    @Test
    void aRivalsRecordIsNotLeftOverTheseProducts() {
        assertThat(faults(1, (key, write) -> local.store.write(key, "{}".getBytes(UTF_8))))
                .containsExactly("another worker has committed " + LAKE);
        assertThat(local.keys("products/")).noneMatch(key -> key.endsWith(RunRecord.FILE));
        local.drain().expect(LAKE, RunRecord.DONE);
    }
}
