package radcal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Upload;

/** Runs an upload for a function, counts it, logs it in one line of JSON, and knows what is in hand. */
@Singleton
public class Runs {
    private static final Logger LOG = Logger.getLogger(Runs.class);
    private static final Duration TO_UNWIND = Duration.ofSeconds(4);
    private static final Duration BACK_TO_BACK = Duration.ofSeconds(2);

    /** By function, the folder of its last run, and when that ended. */
    private final Map<String, Map.Entry<String, Long>> lastRun = new ConcurrentHashMap<>();

    private final Deployment deployment;
    private final Pipeline pipeline;
    private final MeterRegistry meters;
    private final Set<Thread> busy = new HashSet<>();
    private long lastEnd = System.nanoTime();
    private boolean stopping;

    Runs(Deployment deployment, MeterRegistry meters) {
        this.deployment = deployment;
        pipeline = deployment.pipeline();
        this.meters = meters;
        meters.gauge("radcal.runs.active", this, Runs::active);
    }

    /** The upload's result, as {@code result.json} has it; its status is {@code absent} if there is no such upload. */
    JsonNode process(String function, @Nullable Request request) {
        Upload upload = (request == null ? new Request(null, null, null) : request).upload(function);
        long start = System.nanoTime();
        enter();
        try {
            String folder = Keys.UPLOAD.folder(upload.function(), upload.instrument());
            Consumer<RunRecord> ran = record -> {
                note(record.upload(), record.status(), record.message(), start);
                lastRun.put(function, Map.entry(folder, System.nanoTime()));
            };
            new Companions(deployment, upload, ran)
                    .run(Optional.ofNullable(lastRun.get(function))
                            .filter(last ->
                                    last.getKey().equals(folder) && start - last.getValue() < BACK_TO_BACK.toNanos())
                            .isPresent());
            Optional<Pipeline.Outcome> outcome = pipeline.process(upload, false);
            outcome.filter(Pipeline.Outcome::ran).map(Pipeline.Outcome::record).ifPresent(ran);
            return outcome.map(found -> Json.parse(Json.bytes(found.record())))
                    .orElseGet(() -> Json.object()
                            .put("status", "absent")
                            .put("message", "There is no " + upload.key() + " in the store."));
        } catch (RuntimeException | OutOfMemoryError | InternalError e) {
            note(upload, Thread.currentThread().isInterrupted() ? "handed_back" : "fault", Failures.describe(e), start);
            LOG.debug("the fault in full", e);
            throw new UncheckedIOException(new IOException(Failures.describe(e), e));
        } finally {
            leave();
        }
    }

    private void note(Upload upload, String status, String message, long start) {
        long nanos = System.nanoTime() - start;
        meters.counter("radcal.runs", "function", Deployment.functionOf(upload), "status", status)
                .increment();
        meters.timer("radcal.run", "function", Deployment.functionOf(upload)).record(Duration.ofNanos(nanos));
        LOG.info(new String(
                Json.bytes(Json.object()
                        .put("time", Instant.now().toString())
                        .put("function", upload.function())
                        .put("instrument", upload.instrument())
                        .put("key", upload.key())
                        .put("status", status)
                        .put("seconds", Math.rint((double) nanos / 1e6) / 1e3)
                        .put("message", message)),
                UTF_8));
    }

    /** Whether no run is in hand, and none has ended for some time. */
    synchronized boolean idleFor(Duration time) {
        return busy.isEmpty() && System.nanoTime() - lastEnd >= time.toNanos();
    }

    private synchronized double active() {
        return busy.size();
    }

    private synchronized void enter() {
        if (stopping) {
            throw new CancellationException("the service is stopping");
        }
        busy.add(Thread.currentThread());
    }

    private synchronized void leave() {
        busy.remove(Thread.currentThread());
        lastEnd = System.nanoTime();
        // The thread goes back to a pool, and must not take an interrupt with it.
        if (stopping) {
            Thread.interrupted();
        }
        notifyAll();
    }

    /** Takes no more work, gives what is in hand some time, and then interrupts it. */
    public synchronized void stop(Duration grace) throws InterruptedException {
        stopping = true;
        awaitIdle(grace);
        busy.forEach(Thread::interrupt);
        awaitIdle(TO_UNWIND);
    }

    private synchronized void awaitIdle(Duration most) throws InterruptedException {
        long end = System.nanoTime() + most.toNanos();
        while (!busy.isEmpty() && System.nanoTime() < end) {
            wait(100);
        }
    }
}
