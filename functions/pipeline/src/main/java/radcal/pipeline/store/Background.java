package radcal.pipeline.store;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Work that goes on beside a run, on threads that do not keep the process alive. */
public final class Background {
    private static final Executor THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "radcal-background");
        thread.setDaemon(true);
        return thread;
    });

    private Background() {}

    /** For work that deals with its own failure. */
    public static void run(Runnable work) {
        THREADS.execute(work);
    }

    public static CompletableFuture<Void> start(Runnable work) {
        return CompletableFuture.runAsync(work, THREADS);
    }

    /** Waits for some work, and fails as it did. */
    public static void finish(CompletableFuture<Void> work) {
        try {
            work.get();
        } catch (ExecutionException e) {
            throw unchecked(Objects.requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
    }

    /** Another thread's failure, for this one to throw. */
    public static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException known ? known : new IllegalStateException(failure);
    }
}
