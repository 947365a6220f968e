package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Upload;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.MessageSystemAttributeName;
import software.amazon.awssdk.services.sqs.model.QueueAttributeName;
import software.amazon.awssdk.services.sqs.model.QueueDoesNotExistException;

/** A bucket's queues, {@code <bucket>-<function>}, each with a dead-letter queue {@code <bucket>-<function>-dlq}. */
public final class Queues {
    private static final int VISIBILITY_SECONDS = (int) (2 * Lease.SECONDS);
    /** With the queues' 16 tries, the waits add up to 67 minutes. */
    private static final int LONGEST_RETRY_SECONDS = 600;

    private static final int POLL_SECONDS = 5;
    private static final int PEEK = 10;
    private static final String DEAD = "-dlq";
    private final Bucket bucket;
    private final SqsClient sqs = Aws.sqs();
    private final Map<String, String> urls = new ConcurrentHashMap<>();

    /** How many messages a dead-letter queue holds, with the keys of some. */
    public record DeadLetters(String queue, int count, List<String> keys) {}

    public Queues(Bucket bucket) {
        this.bucket = bucket;
    }

    /** A bucket's queues, if the user has pointed radcal at an SQS that has any for those functions. */
    public static Optional<Queues> find(Bucket bucket, List<String> functions) {
        return Optional.of(bucket)
                .filter(unused -> Endpoints.besideS3("SQS"))
                .map(Queues::new)
                .filter(queues -> functions.stream().anyMatch(queues::has));
    }

    private boolean has(String function) {
        try {
            return !url(bucket.queue(function)).isEmpty();
        } catch (UncheckedIOException e) {
            if (requireNonNull(e.getCause()).getCause() instanceof QueueDoesNotExistException
                    || Endpoints.absent("SQS", e)) {
                return false;
            }
            throw e;
        }
    }

    public Bucket bucket() {
        return bucket;
    }

    /** The address of a queue by its whole name. */
    public String url(String queue) {
        return urls.computeIfAbsent(
                queue,
                name -> Objects.toString(
                        Aws.call(() -> sqs.getQueueUrl(request -> request.queueName(name)))
                                .queueUrl(),
                        ""));
    }

    /** Sends the event for an upload to its function's queue. */
    public void send(Upload upload) {
        Aws.call(() -> sqs.sendMessage(request ->
                request.queueUrl(url(bucket.queue(upload.function()))).messageBody(bucket.event(upload.key()))));
    }

    /** Waits a few seconds for one message, which stays hidden from others until it is finished or handed back. */
    public Optional<Held> receive(String url) {
        return take(url, 1, POLL_SECONDS, VISIBILITY_SECONDS).stream()
                .findFirst()
                .map(message -> new Held(url, message));
    }

    private List<Message> take(String url, int most, int waitSeconds, int hideSeconds) {
        return Aws.call(() -> sqs.receiveMessage(request -> request.queueUrl(url)
                        .maxNumberOfMessages(most)
                        .waitTimeSeconds(waitSeconds)
                        .visibilityTimeout(hideSeconds)
                        .messageSystemAttributeNames(MessageSystemAttributeName.APPROXIMATE_RECEIVE_COUNT)))
                .messages();
    }

    /** Makes a received message visible again after some seconds. If that fails, its timeout does it later. */
    public void showAfter(String url, String receipt, int seconds) {
        Aws.tidy(() -> sqs.changeMessageVisibility(
                request -> request.queueUrl(url).receiptHandle(receipt).visibilityTimeout(seconds)));
    }

    /** The wait before a message that has failed so many times is tried again. */
    public static int retrySeconds(int receives) {
        return Math.min(LONGEST_RETRY_SECONDS, 1 << Math.min(10, receives - 1));
    }

    private Optional<String> deadUrl(String function) {
        try {
            String policy = Aws.call(
                            () -> sqs.getQueueAttributes(request -> request.queueUrl(url(bucket.queue(function)))
                                    .attributeNames(QueueAttributeName.REDRIVE_POLICY)))
                    .attributes()
                    .get(QueueAttributeName.REDRIVE_POLICY);
            return Optional.of(url(
                    policy == null
                            ? bucket.queue(function) + DEAD
                            : Json.parse(policy.getBytes(UTF_8))
                                    .path("deadLetterTargetArn")
                                    .asText()
                                    .replaceFirst(".*:", "")));
        } catch (UncheckedIOException e) {
            if (e.getCause() != null && e.getCause().getCause() instanceof QueueDoesNotExistException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** A function's dead letters; empty if it has no such queue. */
    public Optional<DeadLetters> deadLetters(String function) {
        return deadUrl(function).map(url -> {
            int count = Aws.call(() -> sqs.getQueueAttributes(request -> request.queueUrl(url)
                            .attributeNames(
                                    QueueAttributeName.APPROXIMATE_NUMBER_OF_MESSAGES,
                                    QueueAttributeName.APPROXIMATE_NUMBER_OF_MESSAGES_NOT_VISIBLE)))
                    .attributes()
                    .values()
                    .stream()
                    .mapToInt(Integer::parseInt)
                    .sum();
            List<Message> some = count == 0 ? List.of() : take(url, PEEK, 0, 1);
            some.forEach(message -> showAfter(url, message.receiptHandle(), 0));
            return new DeadLetters(
                    url.substring(url.lastIndexOf('/') + 1),
                    count,
                    some.stream().flatMap(this::keys).distinct().sorted().toList());
        });
    }

    private Stream<String> keys(Message message) {
        return new Events(bucket).created(message.body()).orElse(List.of("(not an S3 event)")).stream();
    }

    /** Moves a function's dead letters back to its queue, and counts them. */
    public int redrive(String function) {
        int most = deadLetters(function).map(DeadLetters::count).orElse(0);
        int moved = 0;
        while (moved < most) {
            String url = deadUrl(function).orElseThrow();
            List<Message> messages = take(url, PEEK, 1, VISIBILITY_SECONDS);
            if (messages.isEmpty()) {
                break;
            }
            for (Message message : messages) {
                Aws.call(() -> sqs.sendMessage(
                        request -> request.queueUrl(url(bucket.queue(function))).messageBody(message.body())));
                Aws.call(() ->
                        sqs.deleteMessage(request -> request.queueUrl(url).receiptHandle(message.receiptHandle())));
                moved++;
            }
        }
        return moved;
    }

    /** A message in hand, whose visibility timeout is kept from running out. */
    public final class Held {
        private final String url;
        private final Message message;
        private final Future<?> renewal;
        private boolean open = true;

        private Held(String url, Message message) {
            this.url = url;
            this.message = message;
            long period = 1000L * VISIBILITY_SECONDS / 4;
            renewal = Aws.HEARTBEAT.scheduleWithFixedDelay(this::renew, period, period, TimeUnit.MILLISECONDS);
        }

        public Message message() {
            return message;
        }

        private synchronized void renew() {
            if (open) {
                showAfter(url, message.receiptHandle(), VISIBILITY_SECONDS);
            }
        }

        private synchronized boolean end() {
            boolean was = open;
            open = false;
            renewal.cancel(false);
            return was;
        }

        /** Deletes the message. */
        public void finish() {
            if (end()) {
                Aws.tidy(() ->
                        sqs.deleteMessage(request -> request.queueUrl(url).receiptHandle(message.receiptHandle())));
            }
        }

        /** Returns the message to its queue: at once, or after a failure, later the more often it has failed. */
        public void handBack(boolean failed) {
            if (end()) {
                showAfter(
                        url,
                        message.receiptHandle(),
                        failed
                                ? retrySeconds(Integer.parseInt(message.attributes()
                                        .getOrDefault(MessageSystemAttributeName.APPROXIMATE_RECEIVE_COUNT, "1")))
                                : 0);
            }
        }
    }
}
