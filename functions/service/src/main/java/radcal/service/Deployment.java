package radcal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import radcal.pipeline.Functions;
import radcal.pipeline.Stores;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.DueNotes;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Events;
import radcal.pipeline.store.s3.Queues;

/** The store that this process serves, the way that uploads in it are announced, and where those go that are woken. */
@Singleton
public class Deployment {
    private static final Logger LOG = Logger.getLogger(Deployment.class);
    private static final int SHOWN_CHARACTERS = 300;
    private static final int FEW = 20;

    private final Store store;
    private final Trigger trigger;
    private final Optional<Events> events;
    private final Optional<Queues> queues;
    private final Pipeline pipeline;
    private final Backlog backlog = new Backlog();
    private final MeterRegistry meters;

    Deployment(
            @ConfigProperty(name = "radcal.store") String location,
            @ConfigProperty(name = "radcal.trigger") Trigger trigger,
            MeterRegistry meters) {
        this.trigger = trigger;
        this.meters = meters;
        store = Stores.open(location);
        Optional<Bucket> bucket =
                Optional.of(location).filter(place -> place.startsWith("s3://")).map(Bucket::of);
        events = bucket.map(Events::new);
        queues = bucket.filter(unused -> trigger == Trigger.SQS).map(Queues::new);
        pipeline = Functions.pipeline(store, this::wake);
    }

    /** The function that takes an upload. One in no function's folder goes to the first, to be rejected there. */
    public static String functionOf(Upload upload) {
        return Functions.NAMES.contains(upload.function()) ? upload.function() : Functions.NAMES.get(0);
    }

    public Store store() {
        return store;
    }

    public Trigger trigger() {
        return trigger;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public Backlog backlog() {
        return backlog;
    }

    /** Empty unless the trigger is SQS. */
    public Optional<Queues> queues() {
        return queues;
    }

    /** Puts those of some objects that are due in the backlog. Many, as after a start, are looked through in the background, so that new ones need not wait. */
    public void announce(List<Store.Entry> entries) {
        if (entries.size() <= FEW) {
            entries.forEach(entry -> Upload.of(entry.key())
                    .filter(upload -> trigger == Trigger.FOLDER || pipeline.isDue(upload))
                    .ifPresent(upload -> backlog.add(upload, Duration.ZERO)));
            return;
        }
        Thread sifting = new Thread(
                () -> {
                    try {
                        pipeline.survey().sift(entries, due -> due.forEach(backlog::offer));
                    } catch (RuntimeException e) {
                        LOG.warnf(
                                "The uploads could not be looked through together, so each is tried: %s",
                                Failures.describe(e));
                        entries.forEach(entry -> Upload.of(entry.key()).ifPresent(backlog::offer));
                    }
                },
                "radcal-sift");
        sifting.setDaemon(true);
        sifting.start();
    }

    /** Has an upload looked at soon. On a bucket, that holds even if this process dies first. */
    public void wake(Upload upload) {
        if (queues.isPresent()) {
            queues.get().send(upload);
            return;
        }
        if (trigger != Trigger.FOLDER) {
            new DueNotes(store).add(upload);
        }
        backlog.add(upload, Duration.ZERO);
    }

    /** The uploads that an event from some source names; empty for a body that is no known event, which is logged and counted. */
    public Optional<List<Upload>> uploads(String body, String source) {
        Optional<List<String>> keys = events.flatMap(decoder -> decoder.created(body));
        meters.counter("radcal.events", "source", source, "known", Boolean.toString(keys.isPresent()))
                .increment();
        if (keys.isEmpty()) {
            LOG.warn(new String(
                    Json.bytes(Json.object()
                            .put("time", Instant.now().toString())
                            .put("status", "unknown_event")
                            .put("source", source)
                            .put("body", body.substring(0, Math.min(body.length(), SHOWN_CHARACTERS)))),
                    UTF_8));
        }
        return keys.map(
                all -> all.stream().flatMap(key -> Upload.of(key).stream()).toList());
    }

    /** The requests in a message of a function's channel. A queue's that is no known event fails, and so ends as a dead letter. */
    public List<Request> requests(String message) {
        return queues.isEmpty()
                ? List.of(Request.of(message))
                : uploads(message, "sqs").orElseThrow(() -> new IllegalArgumentException("not a known event")).stream()
                        .map(upload -> Request.of(upload.key()))
                        .toList();
    }
}
