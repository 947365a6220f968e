package radcal.pipeline.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import radcal.pipeline.job.Stage;
import radcal.pipeline.store.Upload;

@Timeout(60)
class StagedQueueTest {
    private final StagedQueue queue = new StagedQueue();
    private final List<String> log = new CopyOnWriteArrayList<>();

    private void add(String instrument, String... names) {
        Stream.of(names).forEach(name -> queue.add(Upload.of("orbit", instrument, name)));
    }

    @Test
    void theNextUploadComputesWhileTheOneBeforeFinishesAndTheyEndInOrder() {
        add("a", "0", "1", "2", "3");
        List<Semaphore> started =
                Stream.generate(() -> new Semaphore(0)).limit(4).toList();
        queue.run(upload -> {
            int number = Integer.parseInt(upload.name());
            started.get(number).release();
            queue.enter(upload, Stage.FINISHING);
            if (number < 3) {
                started.get(number + 1).acquireUninterruptibly();
            }
            return log.add(upload.name());
        });
        assertThat(log).containsExactly("0", "1", "2", "3");
    }

    @Test
    void theNextUploadIsOpenedWhileOneComputesAndOnlyOneComputesAtATime() {
        add("a", "0", "1", "2", "3");
        List<Semaphore> opened =
                Stream.generate(() -> new Semaphore(0)).limit(4).toList();
        queue.run(upload -> {
            int number = Integer.parseInt(upload.name());
            opened.get(number).release();
            queue.enter(upload, Stage.COMPUTING);
            log.add("start " + number);
            if (number < 3) {
                opened.get(number + 1).acquireUninterruptibly();
            }
            LockSupport.parkNanos(10_000_000);
            log.add("end " + number);
            queue.enter(upload, Stage.FINISHING);
            // A run that is repeated does not go back.
            queue.enter(upload, Stage.COMPUTING);
            return true;
        });
        assertThat(String.join(", ", log)).isEqualTo("start 0, end 0, start 1, end 1, start 2, end 2, start 3, end 3");
    }

    @Test
    void anotherInstrumentAndASmallProductWaitForTheEnd() {
        add("a", "large");
        add("b", "small", "next");
        queue.run(upload -> {
            log.add("start " + upload.name());
            if (upload.name().equals("large")) {
                queue.enter(upload, Stage.FINISHING);
            }
            LockSupport.parkNanos(30_000_000);
            return log.add("end " + upload.name());
        });
        assertThat(log)
                .containsExactly("start large", "end large", "start small", "end small", "start next", "end next");
    }

    @Test
    void whatAFinishingRunWakesIsStillRun() {
        add("a", "first");
        queue.run(upload -> {
            queue.enter(upload, Stage.FINISHING);
            log.add(upload.name());
            if (log.size() == 1) {
                add("a", "first", "woken");
            }
            return true;
        });
        assertThat(log).containsExactly("first", "first", "woken");
    }

    @Test
    void fiveFaultsInARowLeaveTheRestWaiting() {
        add("a", "0", "1", "2", "3", "4", "5", "6", "7", "8");
        queue.run(upload -> upload.name().equals("1"));
        assertThat(queue.waiting()).extracting(Upload::name).containsExactly("7", "8");
    }

    @Test
    void anErrorOnEitherThreadReachesTheCaller() {
        for (String failing : List.of("0", "1")) {
            StagedQueue own = new StagedQueue();
            Stream.of("0", "1", "2").forEach(name -> own.add(Upload.of("orbit", "a", name)));
            assertThatThrownBy(() -> own.run(upload -> {
                        own.enter(upload, Stage.FINISHING);
                        LockSupport.parkNanos(30_000_000);
                        if (upload.name().equals(failing)) {
                            throw new IllegalStateException("planted");
                        }
                        return true;
                    }))
                    .hasMessage("planted");
        }
    }
}
