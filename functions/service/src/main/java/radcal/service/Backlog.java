package radcal.service;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import radcal.pipeline.store.Upload;

/** The uploads of a folder store that are due, by function: what its queues are to a bucket. */
final class Backlog {
    private final Map<Upload, Long> due = new LinkedHashMap<>();

    synchronized void add(Upload upload, Duration delay) {
        due.merge(upload, System.nanoTime() + delay.toNanos(), Math::min);
        notifyAll();
    }

    /** Waits for a function's next upload. */
    synchronized Upload take(String function) throws InterruptedException {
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
