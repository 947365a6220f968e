package radcal.pipeline.engine;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radcal.core.Parallel;
import radcal.pipeline.store.Upload;

/**
 * The queue of a drain. Its uploads run one after another, except that a run which has computed a large product lets the next one of
 * its folder start, on a second thread. One then writes, flushes and merges while the other computes, and they end in their order.
 */
final class Relay {
    private static final int FAULTS_IN_A_ROW = 5;

    private final Set<Upload> queue = new LinkedHashSet<>();
    private @Nullable Upload computing;
    private @Nullable Upload finishing;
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
        Parallel.forEach(2, 2, () -> caller.equals(Thread.currentThread()), (leads, unused) -> {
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

    /** The second thread takes an upload only beside one that is finishing. */
    private synchronized @Nullable Upload take(boolean leads) {
        while (!stopped) {
            Upload next = queue.isEmpty() || faults >= FAULTS_IN_A_ROW
                    ? null
                    : queue.iterator().next();
            if (computing == null && finishing == null && next == null) {
                return null;
            }
            if (computing == null && next != null && (finishing == null ? leads : follows(next, finishing))) {
                queue.remove(next);
                computing = next;
                return next;
            }
            await();
        }
        return null;
    }

    /** An upload of another folder may need what the finishing one is about to publish. */
    private static boolean follows(Upload next, Upload before) {
        return !next.equals(before)
                && next.function().equals(before.function())
                && next.instrument().equals(before.instrument());
    }

    /** Waits until the run before has ended, and lets the next start. */
    synchronized void computed(Upload upload) {
        if (upload.equals(computing)) {
            while (finishing != null) {
                await();
            }
            finishing = upload;
            computing = null;
            notifyAll();
        }
    }

    private synchronized void ended(Upload upload, boolean well) {
        computing = upload.equals(computing) ? null : computing;
        finishing = upload.equals(finishing) ? null : finishing;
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
