package radcal.service.trigger;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;
import radcal.pipeline.engine.DueNotes;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;
import radcal.service.Deployment;
import radcal.service.Trigger;

/**
 * Announces a bucket's new and changed uploads by listing them, and those that some worker has noted as due. An idle round costs one
 * request for the notes and one for each thousand uploads. The listing is made less often while events arrive, or if it is long.
 */
public final class BucketPoller implements Runnable {
    private static final Logger LOG = Logger.getLogger(BucketPoller.class);

    /** A listing waits one period for each so many uploads, which are ten requests. */
    private static final int UPLOADS_PER_PERIOD = 10_000;

    private final Deployment deployment;
    private final Duration period;
    private final Duration behindEvents;
    private final LongSupplier lastEvent;
    private Map<String, String> seen = new HashMap<>();

    /** With {@code lastEvent} the time in milliseconds since 1970 at which the webhook was last called. */
    public BucketPoller(Deployment deployment, Duration period, Duration behindEvents, LongSupplier lastEvent) {
        this.deployment = deployment;
        this.period = period;
        this.behindEvents = behindEvents;
        this.lastEvent = lastEvent;
    }

    @Override
    public void run() {
        boolean failing = false;
        for (long listed = 0; !Thread.currentThread().isInterrupted(); ) {
            try {
                long now = System.currentTimeMillis();
                boolean events =
                        deployment.trigger() == Trigger.KAFKA || now - lastEvent.getAsLong() < behindEvents.toMillis();
                if (now - listed
                        >= Math.max(
                                events ? behindEvents.toMillis() : 0,
                                period.toMillis() * (seen.size() / UPLOADS_PER_PERIOD))) {
                    list();
                    listed = now;
                }
                announce(new DueNotes(deployment.store()).collect(deployment.pipeline()::isDue));
                failing = false;
            } catch (RuntimeException e) {
                if (!failing && !Thread.currentThread().isInterrupted()) {
                    LOG.warnf(
                            "cannot list %s, and will keep trying: %s",
                            deployment.store().location("in"), Failures.describe(e));
                }
                failing = true;
            }
            LockSupport.parkNanos(period.toNanos());
        }
    }

    private void list() {
        Map<String, String> now = new HashMap<>();
        List<Store.Entry> changed = new ArrayList<>();
        deployment.store().list(Keys.UPLOAD.folder()).forEach(entry -> {
            now.put(entry.key(), entry.version());
            if (!entry.version().equals(seen.get(entry.key()))) {
                changed.add(entry);
            }
        });
        deployment.announce(changed);
        seen = now;
    }

    /** Each worker takes them in an order of its own, so that two seldom wait for the same one. */
    private void announce(Collection<Upload> uploads) {
        List<Upload> shuffled = new ArrayList<>(uploads);
        Collections.shuffle(shuffled);
        shuffled.forEach(deployment.backlog()::offer);
    }
}
