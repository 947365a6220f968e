package radcal.service.trigger;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.store.FolderStore;
import radcal.service.Deployment;
import radcal.service.Runs;
import radcal.service.Trigger;

/** Starts the folder's watcher or the bucket's poller; on SIGTERM, finishes the work in hand or hands it back. */
@Singleton
class Lifecycle {
    private final Duration grace;
    private @Nullable Thread watcher;

    Lifecycle(@ConfigProperty(name = "radcal.grace") Duration grace) {
        this.grace = grace;
    }

    void start(
            @Observes StartupEvent event,
            Deployment deployment,
            @ConfigProperty(name = "radcal.consume") boolean consume,
            @ConfigProperty(name = "radcal.settle") Duration settle,
            @ConfigProperty(name = "radcal.poll") Duration poll,
            @ConfigProperty(name = "radcal.sweep") Duration sweep,
            Webhook webhook) {
        if (consume && deployment.trigger() != Trigger.SQS) {
            watcher = new Thread(
                    deployment.store() instanceof FolderStore folder
                            ? new FolderWatcher(folder, deployment::announce, settle)
                            : new BucketPoller(deployment, poll, sweep, webhook::last),
                    "radcal-watcher");
            watcher.setDaemon(true);
            watcher.start();
        }
    }

    void stop(@Observes ShutdownEvent event, Runs runs, PatientSqsClient sqs) throws InterruptedException {
        if (watcher != null) {
            watcher.interrupt();
        }
        sqs.stopReceiving();
        runs.stop(grace);
        sqs.finish();
    }
}
