package radcal.service.trigger;

import static java.util.Objects.requireNonNull;

import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;
import radcal.pipeline.store.Upload;
import radcal.service.Deployment;
import radcal.service.EbbFunction;
import radcal.service.LabFunction;
import radcal.service.MatchupFunction;
import radcal.service.OrbitFunction;
import radcal.service.Request;

/** Feeds each function from its channel. A message is acknowledged once its uploads have a record, whatever their status. */
@ApplicationScoped
class Channels {
    private static final Logger LOG = Logger.getLogger(Channels.class);
    private static final String POOL = "runs";
    private final Deployment deployment;
    private final LabFunction lab;
    private final OrbitFunction orbit;
    private final EbbFunction ebb;
    private final MatchupFunction matchup;

    Channels(Deployment deployment, LabFunction lab, OrbitFunction orbit, EbbFunction ebb, MatchupFunction matchup) {
        this.deployment = deployment;
        this.lab = lab;
        this.orbit = orbit;
        this.ebb = ebb;
        this.matchup = matchup;
    }

    @Incoming("lab")
    @Blocking(value = POOL, ordered = false)
    CompletionStage<Void> lab(Message<String> message) {
        return deliver(message, lab::lab);
    }

    @Incoming("orbit")
    @Blocking(value = POOL, ordered = false)
    CompletionStage<Void> orbit(Message<String> message) {
        return deliver(message, orbit::orbit);
    }

    @Incoming("ebb")
    @Blocking(value = POOL, ordered = false)
    CompletionStage<Void> ebb(Message<String> message) {
        return deliver(message, ebb::ebb);
    }

    @Incoming("matchup")
    @Blocking(value = POOL, ordered = false)
    CompletionStage<Void> matchup(Message<String> message) {
        return deliver(message, matchup::matchup);
    }

    /** A topic has the events of all functions. An upload that fails is noted and retried apart, so that it holds up no other. */
    @Incoming("events")
    @Blocking(POOL)
    CompletionStage<Void> events(Message<String> message) {
        Map<String, Consumer<Request>> functions =
                Map.of("lab", lab::lab, "orbit", orbit::orbit, "ebb", ebb::ebb, "matchup", matchup::matchup);
        for (Upload upload : deployment
                .uploads(Objects.toString(message.getPayload(), ""), "kafka")
                .orElse(List.of())) {
            try {
                requireNonNull(functions.get(Deployment.functionOf(upload))).accept(Request.of(upload.key()));
            } catch (RuntimeException failure) {
                try {
                    deployment.wake(upload);
                } catch (RuntimeException e) {
                    // The store is out of reach. Should this process die too, the next listing finds the upload.
                    deployment.backlog().offer(upload);
                }
            }
        }
        return message.ack();
    }

    private CompletionStage<Void> deliver(Message<String> message, Consumer<Request> function) {
        try {
            deployment.requests(message.getPayload()).forEach(function);
            return message.ack();
        } catch (RuntimeException e) {
            LOG.debug("the message goes back", e);
            return message.nack(e);
        }
    }
}
