package radcal.pipeline.store;

import java.io.UncheckedIOException;
import java.util.Optional;
import software.amazon.awssdk.services.sns.SnsClient;

/** The SNS topic of an S3 store's alerts: the one that {@code RADCAL_ALERT_TOPIC} names, or else {@code <bucket>-alerts}. */
final class Topic {
    private static final int LONGEST_SUBJECT = 99;

    private final SnsClient sns = Aws.sns();
    private final Bucket bucket;

    Topic(Bucket bucket) {
        this.bucket = bucket;
    }

    /** False if there is no topic. */
    boolean publish(String subject, String message) {
        // SNS takes a subject of printable ASCII only.
        String plain = subject.replaceAll("[^ -~]", "?").substring(0, Math.min(subject.length(), LONGEST_SUBJECT));
        return Aws.call(() -> Optional.ofNullable(System.getenv("RADCAL_ALERT_TOPIC"))
                .or(this::named)
                .map(arn -> sns.publish(
                        request -> request.topicArn(arn).subject(plain).message(message)))
                .isPresent());
    }

    private Optional<String> named() {
        try {
            return Aws.call(() -> sns.listTopicsPaginator().topics().stream()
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
