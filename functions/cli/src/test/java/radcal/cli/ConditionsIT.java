package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import radcal.core.Outside;
import radcal.pipeline.Moto;
import radcal.pipeline.Uploads;
import radcal.pipeline.document.Json;
import software.amazon.awssdk.services.sqs.SqsClient;

/** Servers that answer conditions otherwise than AWS, imitated in front of the emulator. */
class ConditionsIT {
    private static final String EBB = "in/ebb/fy2c-vissr/";

    @TempDir
    Path folder;

    private String succeed(Map<String, String> environment, Cloud cloud, Object... words) {
        Outside.Ended ended = Radcal.run(
                folder,
                environment,
                Stream.concat(Stream.of(words), Stream.of("--store", cloud.location))
                        .toArray());
        assertThat(ended.status()).as(ended.err()).isZero();
        return ended.out();
    }

    private static int siteRows(Cloud cloud) {
        return cloud.json("coefficients/fy2c-vissr/ebb-ir1/latest.json")
                .path("points")
                .size();
    }

    @ParameterizedTest
    @EnumSource(names = {"LOCALSTACK", "CEPH"})
    void theRecipeWithdrawsRestoresAndPrunes(FaultProxy.Imitation server) throws Exception {
        try (Cloud cloud = Cloud.byScript(server.name().toLowerCase(Locale.ROOT), 5)) {
            cloud.proxy.imitation = server;
            // A claim that is not given back would outlast the test.
            Map<String, String> user = cloud.as("user", 3600);
            try (Radcal worker = new Radcal(folder, user, cloud.location)) {
                List<String> keys = List.of(EBB + "a.csv", EBB + "b.csv", "in/matchup/sdgsat1-tis/pairs.csv");
                cloud.store.write(keys.get(0), Uploads.telemetry(1, true));
                cloud.store.write(keys.get(1), Uploads.telemetry(2, true));
                cloud.store.write(keys.get(2), Uploads.pairs(1));
                Outside.await(
                        "all are done",
                        () -> keys.stream().allMatch(key -> cloud.status(key).equals("done"))
                                && cloud.store.list("state/claims/").findAny().isEmpty());
                assertThat(siteRows(cloud)).isEqualTo(2);
                succeed(user, cloud, "withdraw", keys.get(1), keys.get(2));
                assertThat(siteRows(cloud)).isEqualTo(1);
                assertThat(cloud.store.list("state/ledgers/sdgsat1-tis/")).isEmpty();
                succeed(user, cloud, "restore", keys.get(1), keys.get(2));
                Outside.await(
                        "both count again",
                        () -> siteRows(cloud) == 2
                                && cloud.store
                                        .list("state/ledgers/sdgsat1-tis/")
                                        .findAny()
                                        .isPresent());
                assertThat(worker.log()).doesNotContain("\"status\":\"fault\"");
            }
            assertThat(succeed(user, cloud, "prune")).contains("emoved");
            assertThat(succeed(user, cloud, "rebuild", "--dry-run")).doesNotContain("state/");
        }
    }

    @Test
    void aServerThatIgnoresConditionsIsRefusedUnlessOneWorkerIsPromised() throws Exception {
        try (Cloud cloud = Cloud.of("careless", 5)) {
            cloud.proxy.imitation = FaultProxy.Imitation.CARELESS;
            cloud.store.write(EBB + "a.csv", Uploads.telemetry(1, true));
            Map<String, String> user = new HashMap<>(cloud.as("user", 5));
            for (String command : List.of("drain", "serve")) {
                Outside.Ended refused = Radcal.run(folder, user, command, "--store", cloud.location);
                assertThat(refused.status()).isNotZero();
                assertThat(refused.err()).contains("If-Match", "RADCAL_SINGLE_WORKER");
            }
            assertThat(cloud.store.list("products/")).isEmpty();
            user.put("RADCAL_SINGLE_WORKER", "true");
            succeed(user, cloud, "drain");
            assertThat(siteRows(cloud)).isEqualTo(1);
        }
    }

    @Test
    void envelopesRunAndAnUnknownBodyIsLoggedAndCounted() throws Exception {
        try (Cloud cloud = Cloud.of("envelopes", 5);
                SqsClient sqs = SqsClient.builder()
                        .endpointOverride(URI.create(Moto.shared().url))
                        .build()) {
            cloud.store.write(EBB + "sns.csv", Uploads.telemetry(1, true));
            cloud.store.write(EBB + "bridge.csv", Uploads.telemetry(2, true));
            String queue = cloud.queues.url("envelopes-ebb");
            sqs.purgeQueue(request -> request.queueUrl(queue));
            String event =
                    "{\"Records\": [{\"eventSource\": \"aws:s3\", \"eventName\": \"ObjectCreated:Put\", \"s3\": {\"bucket\": {\"name\": \"envelopes\"}, \"object\": {\"key\": \""
                            + EBB + "sns.csv\"}}}]}";
            Stream.of(
                            new String(
                                    Json.bytes(Map.of("Type", "Notification", "Message", event)),
                                    StandardCharsets.UTF_8),
                            "{\"source\": \"aws.s3\", \"detail-type\": \"Object Created\", \"detail\": {\"bucket\": {\"name\": \"envelopes\"}, \"object\": {\"key\": \""
                                    + EBB + "bridge.csv\"}}}",
                            "{\"weather\": \"fine\"}")
                    .forEach(body ->
                            sqs.sendMessage(request -> request.queueUrl(queue).messageBody(body)));
            try (Radcal worker = new Radcal(folder, cloud.as("worker", 5), cloud.location)) {
                Outside.await(
                        "both have run",
                        () -> Stream.of("sns.csv", "bridge.csv")
                                        .allMatch(
                                                name -> cloud.status(EBB + name).equals("done"))
                                && worker.log().contains("unknown_event"));
                assertThat(worker.log()).contains("weather");
                assertThat(worker.get("/q/metrics").body())
                        .containsPattern("radcal_events_total\\{known=\"false\".*\\} [1-9]");
            }
        }
    }
}
