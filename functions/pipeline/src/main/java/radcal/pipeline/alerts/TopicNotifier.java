package radcal.pipeline.alerts;

import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Supplier;
import radcal.core.Once;
import radcal.core.format.bufr.Message;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.s3.Aws;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Endpoints;
import software.amazon.awssdk.services.sns.SnsClient;

/** The SNS topic of an S3 store's alerts: the one that {@code RADCAL_ALERT_TOPIC} names, or else {@code <bucket>-alerts}. */
final class TopicNotifier implements Notifier {
    private static final int LONGEST_SUBJECT = 99;

    private final Supplier<SnsClient> sns = new Once<>(Aws::sns);
    private final Bucket bucket;

    TopicNotifier(Bucket bucket) {
        this.bucket = bucket;
    }

    @Override
    public String name() {
        return "sns";
    }

    @Override
    public boolean send(Message message) {
        String subject = message.subject();
        // SNS takes a subject of printable ASCII only.
        String plain = subject.replaceAll("[^ -~]", "?").substring(0, Math.min(subject.length(), LONGEST_SUBJECT));
        return Aws.call(() -> Optional.ofNullable(System.getenv("RADCAL_ALERT_TOPIC"))
                .or(this::named)
                .map(arn -> sns.get()
                        .publish(request -> request.topicArn(arn).subject(plain).message(message.text())))
                .isPresent());
    }

    private Optional<String> named() {
        try {
            return Aws.call(() -> sns.get().listTopicsPaginator().topics().stream()
                    .map(topic -> topic.topicArn())
                    .filter(arn -> arn.endsWith(":" + bucket.queue("alerts")))
                    .findFirst());
        } catch (UncheckedIOException e) {
            if (Endpoints.absent("SNS", e)) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
