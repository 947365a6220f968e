package radcal.service;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import radcal.pipeline.store.Upload;

/** The uploads that are due in this process, by function, for a store without queues. */
public final class Backlog {
    private final Map<Upload, Long> due = new LinkedHashMap<>();

    public synchronized void add(Upload upload, Duration delay) {
        due.merge(upload, System.nanoTime() + delay.toNanos(), Math::min);
        notifyAll();
    }

    /** Adds an upload, unless it is already waiting for its next try. */
    public synchronized void offer(Upload upload) {
        due.putIfAbsent(upload, System.nanoTime());
        notifyAll();
    }

    /** The first few that are due now in an upload's folder. */
    synchronized List<Upload> beside(Upload upload, int most) {
        long now = System.nanoTime();
        return due.entrySet().stream()
                .filter(entry -> entry.getValue() <= now)
                .map(Map.Entry::getKey)
                .filter(other -> !other.equals(upload)
                        && other.function().equals(upload.function())
                        && other.instrument().equals(upload.instrument()))
                .limit(most)
                .toList();
    }

    /** Takes an upload out of turn; false if it is not there. */
    synchronized boolean remove(Upload upload) {
        return due.remove(upload) != null;
    }

    /** Waits for a function's next upload. */
    public synchronized Upload take(String function) throws InterruptedException {
        while (true) {
            for (Map.Entry<Upload, Long> entry : due.entrySet()) {
                if (Deployment.functionOf(entry.getKey()).equals(function) && entry.getValue() <= System.nanoTime()) {
                    Upload upload = entry.getKey();
                    due.remove(upload);
                    return upload;
                }
            }
            wait(1000);
        }
    }
}
