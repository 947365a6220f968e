package radcal.core;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A loop over all cores that ends only when every thread has left it, even when it fails or is interrupted. */
public final class Parallel {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "radcal-compute");
        thread.setDaemon(true);
        return thread;
    });

    private Parallel() {}

    /** Calls {@code step} for 0 to {@code count - 1}. */
    public static void forEach(int count, IntConsumer step) {
        forEach(count, () -> step, IntConsumer::accept);
    }

    /** Calls {@code step} for 0 to {@code count - 1}, each thread with a workspace of its own. */
    public static <W> void forEach(int count, Supplier<W> workspace, ObjIntConsumer<W> step) {
        forEach(count, Runtime.getRuntime().availableProcessors(), workspace, step);
    }

    /** The same on so many threads, for steps that mostly wait. */
    public static <W> void forEach(int count, int most, Supplier<W> workspace, ObjIntConsumer<W> step) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        int threads = Math.max(1, Math.min(count, most));
        Semaphore finished = new Semaphore(0);
        Runnable loop = () -> {
            try {
                W own = workspace.get();
                for (int i = next.getAndIncrement(); i < count && failure.get() == null; i = next.getAndIncrement()) {
                    if (Thread.currentThread().isInterrupted()) {
                        throw new CancellationException("interrupted");
                    }
                    step.accept(own, i);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            } finally {
                finished.release();
            }
        };
        for (int t = 1; t < threads; t++) {
            THREADS.execute(loop);
        }
        loop.run();
        finished.acquireUninterruptibly(threads);
        Throwable thrown = failure.get();
        if (thrown instanceof RuntimeException e) {
            throw e;
        }
        if (thrown instanceof Error e) {
            throw e;
        }
    }
}
