package radcal.cli;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.core.InputException;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.s3.Queues;

@Command(
        description =
                "Watch a folder store, or a bucket by its queues, by polling or by Kafka, and show the dashboard.")
final class ServeCommand extends StoreCommand {
    @Option(names = "--port", paramLabel = "N", description = "Default: 8080; 0 takes a free one.")
    int port = 8080;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Default: 127.0.0.1. Any other needs RADCAL_TOKEN.")
    String host = "127.0.0.1";

    @Option(
            names = "--actions",
            description = "Let the dashboard acknowledge, mark events, withdraw, restore, reprocess and upload.")
    boolean actions;

    enum Trigger {
        SQS,
        POLL,
        KAFKA
    }

    @Option(
            names = "--trigger",
            paramLabel = "TRIGGER",
            description =
                    "For a bucket: sqs, poll or kafka. Default: RADCAL_TRIGGER, or sqs where there are queues and else poll.",
            defaultValue = "${env:RADCAL_TRIGGER}")
    @Nullable
    Trigger trigger;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (trigger != null && trigger != Trigger.POLL && !location().startsWith("s3://")) {
            throw InputException.of(
                    "a folder is watched, and has no such trigger. Leave --trigger out, or name a bucket with --store.");
        }
        if (trigger == Trigger.KAFKA
                && System.getenv().getOrDefault("KAFKA_BOOTSTRAP_SERVERS", "").isBlank()) {
            throw InputException.of(
                    "the trigger kafka needs a broker. Set KAFKA_BOOTSTRAP_SERVERS to its host and port.");
        }

        Service.prepareLog();
        Store opened = open(true);
        Optional<Queues> queues = trigger == null || trigger == Trigger.SQS ? queues() : Optional.empty();
        if (trigger == Trigger.SQS && queues.isEmpty()) {
            throw InputException.of(
                    "the bucket has no queues. Make them as the manual's page on deployment says and set AWS_ENDPOINT_URL_SQS if they are not on AWS, or use --trigger poll.");
        }
        opened.checkShared();
        if (actions) {
            System.setProperty("radcal.actions", "true");
            System.setProperty("quarkus.http.limits.max-body-size", "64G");
        }
        err().println("Serving " + opened.location("") + " at "
                + Service.start(location(), queues, trigger == Trigger.KAFKA, host, port));
        // The service ends the process, on a signal.
        Thread.currentThread().join();
        return 0;
    }
}
