package radcal.service.trigger;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.MultiEmitter;
import io.smallrye.reactive.messaging.connector.InboundConnector;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.Semaphore;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;
import radcal.pipeline.store.Upload;
import radcal.service.Backlog;
import radcal.service.Deployment;

/** Gives each channel its function's uploads from the backlog, one at a time. A fault is retried, ever later. */
@ApplicationScoped
@Connector("radcal-backlog")
class BacklogConnector implements InboundConnector {
    private static final int LONGEST_RETRY_SECONDS = 300;
    private final Backlog backlog;
    private final Map<Upload, Integer> delays = new ConcurrentHashMap<>();

    BacklogConnector(Deployment deployment) {
        backlog = deployment.backlog();
    }

    @Override
    public Flow.Publisher<? extends Message<?>> getPublisher(Config config) {
        String function = config.getValue("channel-name", String.class);
        return Multi.createFrom().<Message<String>>emitter(emitter -> {
            Thread thread = new Thread(() -> feed(function, emitter), "radcal-" + function);
            thread.setDaemon(true);
            emitter.onTermination(thread::interrupt);
            thread.start();
        });
    }

    private void feed(String function, MultiEmitter<? super Message<String>> emitter) {
        Semaphore settled = new Semaphore(0);
        try {
            while (!emitter.isCancelled()) {
                Upload upload = backlog.take(function);
                emitter.emit(Message.of(
                        upload.key(),
                        () -> {
                            delays.remove(upload);
                            return release(settled);
                        },
                        failure -> {
                            backlog.add(
                                    upload,
                                    Duration.ofSeconds(delays.merge(
                                            upload,
                                            1,
                                            (before, unused) -> Math.min(LONGEST_RETRY_SECONDS, 2 * before))));
                            return release(settled);
                        }));
                settled.acquire();
            }
        } catch (InterruptedException e) {
            emitter.complete();
        }
    }

    private static CompletionStage<Void> release(Semaphore settled) {
        settled.release();
        return CompletableFuture.allOf();
    }
}
