package radcal.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import radcal.pipeline.Functions;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.store.s3.Queues;
import radcal.service.Deployment;
import radcal.service.Request;

/** Works through a batch, and reports just the messages that failed or that there was no time for. */
@Singleton
class Batches {
    private static final Logger LOG = Logger.getLogger(Batches.class);
    private final Deployment deployment;
    private final long marginMillis;

    /** Nothing runs between invocations, so each ends by sending the news, and now and then by looking for what is still owed. */
    private static final Duration BETWEEN_LOOKS = Duration.ofMinutes(1);

    /** The first invocation looks too, since it may be the only one. */
    private long changes = -1;

    private long looked;

    /** With so much time before the deadline kept for handing work back. */
    Batches(Deployment deployment, @ConfigProperty(name = "radcal.hand-back") Duration margin) {
        this.deployment = deployment;
        marginMillis = margin.toMillis();
    }

    SQSBatchResponse handle(String name, Consumer<Request> function, SQSEvent event, Context context) {
        List<SQSBatchResponse.BatchItemFailure> failures = new ArrayList<>();
        long margin = Math.min(marginMillis, context.getRemainingTimeInMillis() / 2);
        for (SQSEvent.SQSMessage message :
                Objects.requireNonNullElse(event.getRecords(), List.<SQSEvent.SQSMessage>of())) {
            long time = context.getRemainingTimeInMillis() - margin;
            if (time < margin / 2
                    || !within(
                            time,
                            margin / 2,
                            () -> deployment.requests(message.getBody()).forEach(function))) {
                failures.add(new SQSBatchResponse.BatchItemFailure(message.getMessageId()));
                handBack(name, message);
            }
        }
        if (changes != AlertBook.changes() || System.nanoTime() - looked > BETWEEN_LOOKS.toNanos()) {
            changes = AlertBook.changes();
            looked = System.nanoTime();
            within(context.getRemainingTimeInMillis() - margin, margin / 2, () -> {
                deployment.pipeline().upgrade(name);
                Functions.announce(deployment.store(), true);
            });
        }
        return new SQSBatchResponse(failures);
    }

    /** Work that runs out of time is interrupted, which frees its claim and empties its part of /tmp. */
    private static boolean within(long millis, long toUnwind, Runnable work) {
        AtomicBoolean done = new AtomicBoolean();
        Thread thread = new Thread(
                () -> {
                    work.run();
                    done.set(true);
                },
                "radcal-run");
        thread.setUncaughtExceptionHandler((unused, failure) -> LOG.debug("the message goes back", failure));
        thread.start();
        try {
            thread.join(Math.max(1, millis));
            thread.interrupt();
            thread.join(Math.max(1, toUnwind));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return done.get();
    }

    /** Without this, the message would stay hidden for the queue's timeout, which is six times the function's. */
    private void handBack(String function, SQSEvent.SQSMessage message) {
        Queues queues = deployment.queues().orElseThrow();
        int receives = Integer.parseInt(Objects.requireNonNullElse(message.getAttributes(), Map.<String, String>of())
                .getOrDefault("ApproximateReceiveCount", "1"));
        try {
            queues.showAfter(
                    queues.url(queues.bucket().queue(function)),
                    message.getReceiptHandle(),
                    Queues.retrySeconds(receives));
        } catch (UncheckedIOException e) {
            LOG.debug("the message is left to time out", e);
        }
    }
}
