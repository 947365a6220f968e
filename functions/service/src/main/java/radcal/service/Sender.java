package radcal.service;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import radcal.pipeline.Functions;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Store;

/** Sends the alerts on a thread of its own, once this worker's uploads pause, so that a backlog gives one message for each. */
@Singleton
class Sender {
    private static final Logger LOG = Logger.getLogger(Sender.class);
    /** Uploads that follow each other more closely are one backlog. */
    private static final Duration PAUSE = Duration.ofMillis(1500);
    /** Uploads that never pause hold news back for no longer. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

    private static final long TICK_MILLIS = 250;

    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "radcal-sender");
        thread.setDaemon(true);
        return thread;
    });
    private long changes;
    private long looked = System.nanoTime();
    private boolean first = true;

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
    void start(
            @Observes StartupEvent event,
            Deployment deployment,
            Runs runs,
            @ConfigProperty(name = "radcal.consume") boolean consume,
            @ConfigProperty(name = "radcal.patrol") Duration every) {
        if (consume) {
            clock.scheduleWithFixedDelay(
                    () -> look(deployment.store(), runs, every), PAUSE.toMillis(), TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void look(Store store, Runs runs, Duration every) {
        long waited = System.nanoTime() - looked;
        if ((first || changes != AlertBook.changes() || waited > every.toNanos())
                && (runs.idleFor(PAUSE) || waited > LONGEST_WAIT.toNanos())) {
            first = false;
            changes = AlertBook.changes();
            looked = System.nanoTime();
            try {
                Functions.announce(store, true);
            } catch (RuntimeException e) {
                LOG.warnf("The alerts could not be sent, and will be tried again: %s", Failures.describe(e));
            }
        }
    }

    void stop(@Observes ShutdownEvent event) {
        clock.shutdownNow();
    }
}
