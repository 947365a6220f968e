package radcal.pipeline.engine;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radcal.core.Parallel;
import radcal.pipeline.job.Stage;
import radcal.pipeline.store.Upload;

/**
 * The queue of a drain. Its uploads run one after another, except that a large one lets the next of its folder follow a stage behind,
 * on another thread. One is then fetched and hashed, and one written, flushed and merged, while a third computes.
 */
public final class StagedQueue {
    private static final int FAULTS_IN_A_ROW = 5;

    private final Set<Upload> queue = new LinkedHashSet<>();
    private final Map<Upload, Stage> running = new HashMap<>();
    private int faults;
    private boolean stopped;

    synchronized void add(Upload upload) {
        queue.add(upload);
        notifyAll();
    }

    /** The uploads that have not been started. */
    synchronized List<Upload> waiting() {
        return List.copyOf(queue);
    }

    /** The first few of those that are in an upload's folder. */
    synchronized List<Upload> beside(Upload upload, int most) {
        return queue.stream()
                .takeWhile(other -> other.function().equals(upload.function()))
                .filter(other -> follows(other, upload))
                .limit(most)
                .toList();
    }

    /** Takes an upload out of turn; false if it is not queued. */
    synchronized boolean remove(Upload upload) {
        return queue.remove(upload);
    }

    synchronized int size() {
        return queue.size();
    }

    /** Runs uploads until none is left, or until several steps in a row have returned false. */
    void run(Predicate<Upload> step) {
        synchronized (this) {
            faults = 0;
            stopped = false;
        }
        Thread caller = Thread.currentThread();
        int threads = Stage.values().length;
        Parallel.forEach(threads, threads, () -> caller.equals(Thread.currentThread()), (leads, unused) -> {
            try {
                for (Upload upload = take(leads); upload != null; upload = take(leads)) {
                    boolean well = false;
                    try {
                        well = step.test(upload);
                    } finally {
                        ended(upload, well);
                    }
                }
            } finally {
                stop();
            }
        });
    }

    /** The other threads take an upload only beside one that is running. */
    private synchronized @Nullable Upload take(boolean leads) {
        while (!stopped) {
            Upload next = queue.isEmpty() || faults >= FAULTS_IN_A_ROW
                    ? null
                    : queue.iterator().next();
            if (running.isEmpty() && next == null) {
                return null;
            }
            if (next != null
                    && !running.containsValue(Stage.OPENING)
                    && (leads || !running.isEmpty())
                    && running.keySet().stream().allMatch(before -> follows(next, before))) {
                queue.remove(next);
                running.put(next, Stage.OPENING);
                return next;
            }
            await();
        }
        return null;
    }

    /** An upload of another folder may need what a running one is about to publish. */
    private static boolean follows(Upload next, Upload before) {
        return !next.equals(before)
                && next.function().equals(before.function())
                && next.instrument().equals(before.instrument());
    }

    /** Moves a run on to a stage, as fast as those before it make room. */
    synchronized void enter(Upload upload, Stage stage) {
        for (Stage next : Stage.values()) {
            if (next.compareTo(running.getOrDefault(upload, stage)) > 0 && next.compareTo(stage) <= 0) {
                while (running.containsValue(next)) {
                    await();
                }
                running.put(upload, next);
                notifyAll();
            }
        }
    }

    private synchronized void ended(Upload upload, boolean well) {
        running.remove(upload);
        faults = well ? 0 : faults + 1;
        notifyAll();
    }

    private synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    @SuppressWarnings("WaitNotInLoop")
    private synchronized void await() {
        try {
            wait();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
    }
}
