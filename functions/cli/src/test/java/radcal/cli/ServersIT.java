package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import radcal.core.Outside;
import radcal.pipeline.TestStore;
import radcal.pipeline.Uploads;
import radcal.pipeline.document.Json;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Upload;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.Event;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Two workers on a real server, one of them killed, must end as a serial run on a folder does. The profile "servers" runs these. */
@Tag("servers")
@Execution(ExecutionMode.SAME_THREAD)
class ServersIT {
    private static final String BUCKET = "centre";
    private static final String LOCATION = "s3://" + BUCKET;
    private static final String TOKEN = "a-token-for-the-webhook-of-this-test";

    @TempDir
    Path folder;

    enum Way {
        MINIO_POLLED,
        SEAWEEDFS_POLLED,
        MINIO_WEBHOOK,
        MINIO_KAFKA
    }

    private static SortedMap<String, byte[]> uploads() {
        SortedMap<String, byte[]> uploads = Uploads.mixed(24);
        uploads.put("in/ebb/fy2c-vissr/青海 é+1 %20.csv", Uploads.telemetry(500, true));
        return uploads;
    }

    private static Map<String, String> downloaded(S3Client s3, Path copy) throws IOException {
        for (S3Object object :
                s3.listObjectsV2Paginator(request -> request.bucket(BUCKET)).contents()) {
            Path file = copy.resolve(object.key());
            if (object.key().matches("(products|monitor|coefficients)/.*[^/]")) {
                Files.createDirectories(file.getParent());
                Files.write(
                        file,
                        s3.getObjectAsBytes(request -> request.bucket(BUCKET).key(object.key()))
                                .asByteArray());
            }
        }
        return hashes(new TestStore(copy));
    }

    private static Map<String, String> hashes(TestStore store) {
        return Stream.concat(
                        store.published().keySet().stream(),
                        store.keys("products/").stream().filter(key -> !key.matches(".*(result\\.json|\\.html)")))
                .collect(
                        Collectors.toMap(key -> key, key -> store.store.tag(key).orElseThrow()));
    }

    @ParameterizedTest
    @EnumSource
    void twoWorkersOfWhichOneIsKilledEndAsASerialRun(Way way) throws Exception {
        SortedMap<String, byte[]> uploads = uploads();
        TestStore serial = new TestStore(folder.resolve("serial"));
        uploads.forEach(serial::put);
        serial.drain();
        // Products took the coefficients of their moment, so on both sides they are made again with the last.
        List<String> telemetry = serial.keys("products/ebb/").stream()
                .filter(key -> key.endsWith("/result.json"))
                .toList();
        telemetry.forEach(serial.store::delete);
        assertThat(Radcal.call(serial.root, "drain").status()).isZero();
        assertThat(Radcal.call(serial.root, "reprocess").status()).isZero();

        int port = Servers.freePort();
        try (Servers servers = new Servers(folder)) {
            String broker = way == Way.MINIO_KAFKA ? servers.kafka() : "";
            String url = start(servers, way, port, broker);
            // Only S3 is pointed anywhere. Where events come, the listing behind them is too rare to help.
            Map<String, String> environment = Map.of(
                    "AWS_ENDPOINT_URL_S3",
                    url,
                    "AWS_ACCESS_KEY_ID",
                    Servers.KEY,
                    "AWS_SECRET_ACCESS_KEY",
                    Servers.SECRET,
                    "KAFKA_BOOTSTRAP_SERVERS",
                    broker,
                    "RADCAL_TRIGGER",
                    broker.isEmpty() ? "poll" : "kafka",
                    "RADCAL_TOKEN",
                    TOKEN,
                    "RADCAL_JAVA_OPTS",
                    "-Dradcal.lease-seconds=5 -Dradcal.poll=1s -Dradcal.sweep=1h -Dmp.messaging.incoming.events.session.timeout.ms=6000 -Dmp.messaging.incoming.events.heartbeat.interval.ms=1000");
            try (S3Client s3 = S3Client.builder()
                    .endpointOverride(URI.create(url))
                    .forcePathStyle(true)
                    .credentialsProvider(
                            StaticCredentialsProvider.create(AwsBasicCredentials.create(Servers.KEY, Servers.SECRET)))
                    .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                    .build()) {
                Outside.await("the bucket is made", () -> made(s3));
                Consumer<String> upload = key -> s3.putObject(
                        request -> request.bucket(BUCKET).key(key), RequestBody.fromBytes(uploads.get(key)));
                uploads.keySet().stream().filter(key -> !key.startsWith("in/")).forEach(upload);
                try (Radcal doomed = new Radcal(folder, environment, LOCATION);
                        Radcal survivor = new Radcal(
                                folder,
                                environment,
                                List.of(Radcal.BIN, "serve", "--store", LOCATION, "--port", port))) {
                    String source = way == Way.MINIO_KAFKA ? "kafka" : way == Way.MINIO_WEBHOOK ? "webhook" : "";
                    if (!source.isEmpty()) {
                        s3.putBucketNotificationConfiguration(request -> request.bucket(BUCKET)
                                .notificationConfiguration(all ->
                                        all.queueConfigurations(queue -> queue.queueArn("arn:minio:sqs::A:" + source)
                                                .events(Event.S3_OBJECT_CREATED)
                                                .filter(filter -> filter.key(key -> key.filterRules(rule ->
                                                        rule.name("prefix").value("in/")))))));
                    }
                    List<String> keys = uploads.keySet().stream()
                            .filter(key -> key.startsWith("in/"))
                            .toList();
                    keys.forEach(upload);
                    // The other one may get all of the work first, as when it alone has joined Kafka's group in time.
                    Outside.await(
                            "the first worker is at work, or none is left",
                            () -> doomed.log().contains("\"status\":")
                                    || keys.stream().allMatch(key -> isDone(s3, key)));
                    doomed.close();
                    Outside.await("every upload is done", () -> keys.stream().allMatch(key -> isDone(s3, key)));
                    assertThat(survivor.get("/runs", "Authorization", "Bearer " + TOKEN)
                                    .body())
                            .contains("青海");
                    if (!source.isEmpty()) {
                        assertThat(survivor.get("/q/metrics", "Authorization", "Bearer " + TOKEN)
                                        .body())
                                .containsPattern("radcal_events_total\\{.*" + source + ".*\\} [1-9]");
                    }
                    assertThat(survivor.log()).doesNotContain("unknown_event");
                }
                telemetry.forEach(
                        key -> s3.deleteObject(request -> request.bucket(BUCKET).key(key)));
                for (String command : List.of("drain", "reprocess", "status")) {
                    Outside.Ended ended = Radcal.run(folder, environment, command, "--store", LOCATION);
                    assertThat(ended.status()).as(ended.err()).isZero();
                }
                assertThat(downloaded(s3, folder.resolve("copy"))).containsExactlyInAnyOrderEntriesOf(hashes(serial));
            }
        }
    }

    /** Returns the address of the S3 server, whose events go to a worker's port or to a broker. */
    private static String start(Servers servers, Way way, int port, String broker) throws Exception {
        return switch (way) {
            case SEAWEEDFS_POLLED -> servers.seaweed();
            case MINIO_POLLED -> servers.minio(Map.of());
            case MINIO_WEBHOOK ->
                servers.minio(Map.of(
                        "MINIO_NOTIFY_WEBHOOK_ENABLE_A",
                        "on",
                        "MINIO_NOTIFY_WEBHOOK_ENDPOINT_A",
                        "http://127.0.0.1:" + port + "/events",
                        "MINIO_NOTIFY_WEBHOOK_AUTH_TOKEN_A",
                        TOKEN));
            case MINIO_KAFKA ->
                servers.minio(Map.of(
                        "MINIO_NOTIFY_KAFKA_ENABLE_A",
                        "on",
                        "MINIO_NOTIFY_KAFKA_BROKERS_A",
                        broker,
                        "MINIO_NOTIFY_KAFKA_TOPIC_A",
                        BUCKET));
        };
    }

    private static boolean made(S3Client s3) {
        try {
            s3.createBucket(request -> request.bucket(BUCKET));
            return true;
        } catch (SdkException notYet) {
            return false;
        }
    }

    private static boolean isDone(S3Client s3, String key) {
        try {
            return Json.parse(s3.getObjectAsBytes(request -> request.bucket(BUCKET)
                                    .key(Upload.of(key).orElseThrow().product(RunRecord.FILE)))
                            .asByteArray())
                    .path("status")
                    .asText()
                    .equals("done");
        } catch (NoSuchKeyException notYet) {
            return false;
        }
    }
}
