package radcal.service.trigger;

import static java.util.Objects.requireNonNull;

import io.quarkus.arc.Unremovable;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.s3.Queues;
import radcal.service.Deployment;
import software.amazon.awssdk.services.sqs.SqsAsyncClient;
import software.amazon.awssdk.services.sqs.model.ChangeMessageVisibilityRequest;
import software.amazon.awssdk.services.sqs.model.ChangeMessageVisibilityResponse;
import software.amazon.awssdk.services.sqs.model.DeleteMessageRequest;
import software.amazon.awssdk.services.sqs.model.DeleteMessageResponse;
import software.amazon.awssdk.services.sqs.model.GetQueueUrlRequest;
import software.amazon.awssdk.services.sqs.model.GetQueueUrlResponse;
import software.amazon.awssdk.services.sqs.model.ReceiveMessageRequest;
import software.amazon.awssdk.services.sqs.model.ReceiveMessageResponse;

/**
 * The client that the SmallRye SQS connector is given. Left to itself the connector fetches ahead, never extends a
 * message's visibility, and ends its stream on an error. This one holds one message a queue, keeps it hidden for as long as
 * it is in hand, and outlasts errors.
 */
@Singleton
@Unremovable
public class PatientSqsClient implements SqsAsyncClient {
    private static final Logger LOG = Logger.getLogger(PatientSqsClient.class);
    private static final long RETRY_MILLIS = 2000;
    private static final long LAST_POLL_SECONDS = 7;
    private final Deployment deployment;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Semaphore> room = new ConcurrentHashMap<>();
    private final Map<String, Queues.Held> inHand = new ConcurrentHashMap<>();
    private final Set<String> failing = ConcurrentHashMap.newKeySet();
    private volatile boolean stopping;

    PatientSqsClient(Deployment deployment) {
        this.deployment = deployment;
    }

    /** The queues whose last receive failed. */
    public Set<String> failing() {
        return Set.copyOf(failing);
    }

    @Override
    public CompletableFuture<GetQueueUrlResponse> getQueueUrl(GetQueueUrlRequest request) {
        return CompletableFuture.supplyAsync(
                () -> GetQueueUrlResponse.builder()
                        .queueUrl(deployment.queues().orElseThrow().url(request.queueName()))
                        .build(),
                threads);
    }

    @Override
    public CompletableFuture<ReceiveMessageResponse> receiveMessage(ReceiveMessageRequest request) {
        return stopping
                ? new CompletableFuture<>()
                : CompletableFuture.supplyAsync(
                        () -> ReceiveMessageResponse.builder()
                                .messages(next(request.queueUrl()).map(Queues.Held::message).stream()
                                        .toList())
                                .build(),
                        threads);
    }

    private Optional<Queues.Held> next(String url) {
        Semaphore free = room.computeIfAbsent(url, unused -> new Semaphore(1));
        free.acquireUninterruptibly();
        while (!stopping) {
            try {
                Optional<Queues.Held> held = deployment.queues().orElseThrow().receive(url);
                failing.remove(url);
                if (held.isPresent()) {
                    inHand.put(url, held.get());
                    if (!stopping) {
                        return held;
                    }
                    settle(url, late -> late.handBack(false));
                }
            } catch (UncheckedIOException e) {
                if (failing.add(url)) {
                    LOG.warnf("cannot receive from %s, and will keep trying: %s", url, Failures.describe(e));
                }
                Pause.millis(RETRY_MILLIS);
            }
        }
        free.release();
        return Optional.empty();
    }

    private void settle(String url, Consumer<Queues.Held> how) {
        Queues.Held held = inHand.remove(url);
        if (held != null) {
            how.accept(held);
            requireNonNull(room.get(url)).release();
        }
    }

    @Override
    public CompletableFuture<DeleteMessageResponse> deleteMessage(DeleteMessageRequest request) {
        return CompletableFuture.runAsync(() -> settle(request.queueUrl(), Queues.Held::finish), threads)
                .thenApply(unused -> DeleteMessageResponse.builder().build());
    }

    @Override
    public CompletableFuture<ChangeMessageVisibilityResponse> changeMessageVisibility(
            ChangeMessageVisibilityRequest request) {
        return CompletableFuture.runAsync(() -> settle(request.queueUrl(), held -> held.handBack(!stopping)), threads)
                .thenApply(unused -> ChangeMessageVisibilityResponse.builder().build());
    }

    public void stopReceiving() {
        stopping = true;
    }

    /** Hands back whatever is still held, and lets the last polls end so that nothing they get stays hidden. */
    public void finish() throws InterruptedException {
        for (int tick = 0; tick < 10 && !inHand.isEmpty(); tick++) {
            Thread.sleep(100);
        }
        inHand.keySet().forEach(url -> settle(url, held -> held.handBack(false)));
        threads.shutdown();
        if (!threads.awaitTermination(LAST_POLL_SECONDS, TimeUnit.SECONDS)) {
            LOG.debug("a poll is left to time out");
        }
    }

    @Override
    public String serviceName() {
        return SERVICE_NAME;
    }

    @Override
    public void close() {
        stopReceiving();
    }
}
