package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * Workers on one queue, of which one runs at a time. At every call to the store a seeded draw says who goes on, and whether
 * the call fails, loses its answer, or kills its worker. A message that was not finished returns to the queue.
 */
public final class Scheduler {
    final AtomicLong calls = new AtomicLong();
    int mishaps;

    private final Store store;
    private final Random random;
    private final double chance;
    private final List<Semaphore> turns = new ArrayList<>();
    private final Deque<Runnable> arrivals = new ArrayDeque<>();
    private final Deque<Upload> queue = new ArrayDeque<>();

    /** With some chance of a mishap in each call. */
    public Scheduler(Store store, long seed, double chance) {
        this.store = store;
        this.random = new Random(seed);
        this.chance = chance;
    }

    /** Queues an upload's arrival, with so many events for it. */
    public Scheduler upload(String key, byte[] bytes, int events) {
        arrivals.add(() -> {
            store.write(key, bytes);
            queue.addAll(Collections.nCopies(events, Upload.of(key).orElseThrow()));
        });
        return this;
    }

    public void run(int workers) throws Exception {
        List<Worker> all = Stream.generate(Worker::new).limit(workers).toList();
        all.forEach(worker -> turns.add(worker.turn));
        turns.get(0).release();
        ExecutorService threads = Executors.newFixedThreadPool(workers);
        try {
            for (Future<Void> done : threads.invokeAll(all)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private void handOver() {
        if (!turns.isEmpty()) {
            turns.get(random.nextInt(turns.size())).release();
        }
    }

    private final class Worker extends Forwarding implements Callable<Void> {
        final Semaphore turn = new Semaphore(0);
        private volatile boolean killed;
        private Thread thread;

        Worker() {
            super(store);
        }

        /** The pool that fans calls out is shared by all workers, so its threads must not wait for a turn. */
        private void pause() {
            if (Thread.currentThread() == thread) {
                handOver();
                turn.acquireUninterruptibly();
            }
        }

        @Override
        protected <T> T call(String name, String key, Supplier<T> work) {
            pause();
            calls.incrementAndGet();
            int mishap = random.nextDouble() < chance ? random.nextInt(3) : -1;
            mishaps += mishap < 0 ? 0 : 1;
            killed |= mishap == 0;
            T answer = killed || mishap == 1 || (mishap == 2 && name.equals("claim")) ? null : work.get();
            if (killed || mishap > 0) {
                throw new UncheckedIOException(new IOException("a planned mishap"));
            }
            return answer;
        }

        /** The wait between two tries stands for 20 calls of each other worker, which is half a second at S3's pace. */
        @Override
        public Claim awaitClaim(String key) {
            for (Optional<Claim> claim = claim(key); ; claim = claim(key)) {
                if (claim.isPresent()) {
                    return claim.get();
                }
                IntStream.range(0, 20).forEach(unused -> pause());
            }
        }

        @Override
        public Void call() {
            thread = Thread.currentThread();
            turn.acquireUninterruptibly();
            try {
                Pipeline pipeline = Functions.pipeline(this, queue::add);
                while (!queue.isEmpty() || !arrivals.isEmpty()) {
                    if (queue.isEmpty()) {
                        arrivals.remove().run();
                    }
                    Upload upload = queue.remove();
                    killed = false;
                    try {
                        pipeline.process(upload, false);
                    } catch (UncheckedIOException e) {
                        assertThat(e).hasMessageContaining("a planned mishap");
                        queue.add(upload);
                    }
                }
                return null;
            } finally {
                turns.remove(turn);
                handOver();
            }
        }
    }
}
