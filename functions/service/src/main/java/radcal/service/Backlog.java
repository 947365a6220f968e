package radcal.service;

import java.time.Duration;
import java.util.LinkedHashMap;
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
