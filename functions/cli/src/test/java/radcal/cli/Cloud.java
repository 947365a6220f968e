package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.Moto;
import radcal.pipeline.Stores;
import radcal.pipeline.document.Json;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Queues;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.Event;
import software.amazon.awssdk.services.s3.model.FilterRule;
import software.amazon.awssdk.services.s3.model.QueueConfiguration;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.QueueAttributeName;

/** A bucket with its queues on the emulator, behind a proxy. */
final class Cloud implements AutoCloseable {
    final FaultProxy proxy;
    final String location;
    final Store store;
    final Queues queues;

    private final String bucket;
    private final Moto moto = Moto.shared();

    private Cloud(String bucket) throws Exception {
        this.bucket = bucket;
        location = "s3://" + bucket;
        proxy = new FaultProxy(moto.url);
        store = Moto.at(moto.url, () -> Stores.open(location));
        queues = Moto.at(moto.url, () -> new Queues(Bucket.of(location)));
    }

    /** Set up by the script, as a user would. */
    static Cloud byScript(String bucket, int receives, String... options) throws Exception {
        Cloud cloud = new Cloud(bucket);
        cloud.runScript(receives, options);
        return cloud;
    }

    /** The same through the SDK, since each of the script's calls takes most of a second. */
    static Cloud of(String bucket, int receives) throws Exception {
        Cloud cloud = new Cloud(bucket);
        URI endpoint = URI.create(cloud.moto.url);
        try (S3Client s3 = S3Client.builder()
                        .endpointOverride(endpoint)
                        .forcePathStyle(true)
                        .build();
                SqsClient sqs = SqsClient.builder().endpointOverride(endpoint).build()) {
            s3.createBucket(request -> request.bucket(bucket));
            List<QueueConfiguration> rules = new ArrayList<>();
            for (String function : Functions.NAMES) {
                String name = bucket + "-" + function;
                String url = sqs.createQueue(request -> request.queueName(name + "-dlq"))
                        .queueUrl();
                String dead = sqs.getQueueAttributes(
                                request -> request.queueUrl(url).attributeNames(QueueAttributeName.QUEUE_ARN))
                        .attributes()
                        .get(QueueAttributeName.QUEUE_ARN);
                sqs.createQueue(request -> request.queueName(name)
                        .attributes(Map.of(
                                QueueAttributeName.REDRIVE_POLICY,
                                Text.of(
                                        "{\"deadLetterTargetArn\": \"{}\", \"maxReceiveCount\": \"{}\"}",
                                        dead,
                                        receives))));
                FilterRule prefix = FilterRule.builder()
                        .name("prefix")
                        .value("in/" + function + "/")
                        .build();
                rules.add(QueueConfiguration.builder()
                        .id(function)
                        .queueArn(dead.replaceFirst("-dlq$", ""))
                        .events(Event.S3_OBJECT_CREATED)
                        .filter(filter -> filter.key(key -> key.filterRules(prefix)))
                        .build());
            }
            s3.putBucketNotificationConfiguration(
                    request -> request.bucket(bucket).notificationConfiguration(all -> all.queueConfigurations(rules)));
        }
        return cloud;
    }

    void runScript(int receives, String... options) {
        Outside.program("aws");
        Outside.Ended ended = Outside.run(
                Outside.ROOT,
                Map.of("AWS_ENDPOINT_URL", moto.url, "MAX_RECEIVES", Integer.toString(receives)),
                Stream.concat(Stream.of("localstack/setup.sh", bucket), Stream.of(options))
                        .toArray());
        assertThat(ended.status()).as(ended.err()).isZero();
    }

    String aws(Object... words) {
        Outside.Ended ended = Outside.run(
                Outside.ROOT,
                Map.of("AWS_ENDPOINT_URL", moto.url, "AWS_DEFAULT_REGION", "us-east-1"),
                Stream.concat(Stream.of(Outside.program("aws"), "--endpoint-url", moto.url), Stream.of(words))
                        .toArray());
        assertThat(ended.status()).as(ended.err()).isZero();
        return ended.out();
    }

    /** The environment of a process that signs as {@code caller}, with leases of so many seconds. */
    Map<String, String> as(String caller, int leaseSeconds) {
        return Map.of(
                "AWS_ENDPOINT_URL",
                proxy.url,
                "AWS_ACCESS_KEY_ID",
                caller,
                "RADCAL_JAVA_OPTS",
                "-Dradcal.grace=1s -Dradcal.lease-seconds=" + leaseSeconds);
    }

    String status(String key) {
        return RunRecord.read(store, Upload.of(key).orElseThrow())
                .map(RunRecord::status)
                .orElse("new");
    }

    JsonNode json(String key) {
        return Json.parse(store.read(key).orElseThrow().bytes());
    }

    @Override
    public void close() {
        proxy.close();
    }
}
