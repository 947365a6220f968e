package radcal.service;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import radcal.pipeline.Functions;
import radcal.pipeline.dashboard.Silence;
import radcal.pipeline.store.Failures;

/** Completes unfinished changes by hand and postponed coefficients, wakes the rejected uploads whose settings have changed, and looks for data that has stopped, every so often while the service consumes uploads. */
@Singleton
class Patrol {
    private static final Logger LOG = Logger.getLogger(Patrol.class);

    /** Granules of one day come closer together than this. */
    private static final Duration PAUSE = Duration.ofHours(1);

    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "radcal-patrol");
        thread.setDaemon(true);
        return thread;
    });

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
    void start(
            @Observes StartupEvent event,
            Deployment deployment,
            @ConfigProperty(name = "radcal.consume") boolean consume,
            @ConfigProperty(name = "radcal.patrol") Duration every) {
        if (consume) {
            clock.scheduleWithFixedDelay(() -> patrol(deployment), 0, every.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private static void patrol(Deployment deployment) {
        try {
            Functions.drain(deployment.store(), null, (upload, queued) -> {}).resume();
            deployment.pipeline().publishPostponed(Instant.now().minus(PAUSE));
            deployment.pipeline().index();
            deployment.pipeline().upgrade();
            Silence.patrol(deployment.store(), deployment.pipeline(), Instant.now());
            // No event tells of a mended profile.
            deployment.pipeline().rejected().stream()
                    .filter(deployment.pipeline()::isDue)
                    .forEach(deployment::wake);
        } catch (RuntimeException e) {
            LOG.warnf("The check for missing data failed, and will be repeated: %s", Failures.describe(e));
        }
    }

    void stop(@Observes ShutdownEvent event) {
        clock.shutdownNow();
    }
}
