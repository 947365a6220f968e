package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.Moto;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Upload;

/** The emulator answers one call at a time, so this starts early, beside tests that keep the other core busy. */
@Order(1)
class WorkersIT {
    private static final String LAB = "in/lab/fy4b-giirs/lw-campaign.nc";

    @TempDir
    Path folder;

    private static void assertSameAs(TestStore local, Cloud cloud) {
        List<String> keys = Stream.concat(
                        local.published().keySet().stream(),
                        local.keys("products/").stream()
                                .filter(key -> !key.endsWith("result.json") && !key.endsWith(".html")))
                .toList();
        keys.forEach(key -> assertThat(Digest.of(cloud.store
                        .read(key)
                        .orElseThrow(() -> new AssertionError(key))
                        .bytes()))
                .as(key)
                .isEqualTo(local.store.tag(key).orElseThrow()));
    }

    @Test
    void theSamplesGiveTheFolderStoresNumbersThroughEveryFault() throws Exception {
        TestStore local = new TestStore(folder.resolve("local"))
                .copy(Outside.shared("samples"), "in/", "config/")
                .put("in/ebb/fy2c-vissr/青海 é+1 %20.csv", Outside.TEST_DATA.resolve("in/ebb/fy2c-vissr/telemetry.csv"))
                .drain();
        List<String> keys = local.keys("in/");
        try (Cloud cloud = Cloud.of("faults", 20);
                Radcal doomed = new Radcal(folder, cloud.as("doomed", 5), cloud.location)) {
            Random random = new Random(1);
            AtomicInteger writes = new AtomicInteger();
            AtomicBoolean fitted = new AtomicBoolean();
            cloud.proxy.plan = call -> {
                // The others may publish all there is, and it is then killed over the granules that have waited for
                // them.
                if (call.method().equals("PUT") && call.caller().equals("doomed")) {
                    if (call.path().contains("/coefficients/") ? writes.incrementAndGet() == 3 : fitted.get()) {
                        doomed.close();
                    }
                } else if (call.method().equals("PUT") && call.path().contains("/nonlinearity-")) {
                    fitted.set(true);
                }
                FaultProxy.Fault fault =
                        FaultProxy.Fault.values()[random.nextInt(100) < 12 ? 1 + random.nextInt(7) : 0];
                return fault == FaultProxy.Fault.CONFLICT_409 && !call.method().equals("PUT")
                        ? FaultProxy.Fault.NONE
                        : fault;
            };
            try (Radcal second = new Radcal(folder, cloud.as("second", 5), cloud.location);
                    Radcal third = new Radcal(folder, cloud.as("third", 5), cloud.location)) {
                cloud.aws("s3", "cp", "--recursive", local.root.resolve("config"), cloud.location + "/config");
                // The campaigns come last, so that the granules wait for them.
                cloud.aws(
                        "s3",
                        "cp",
                        "--recursive",
                        "--exclude",
                        "lab/*",
                        local.root.resolve("in"),
                        cloud.location + "/in");
                cloud.aws("s3", "cp", "--recursive", local.root.resolve("in/lab"), cloud.location + "/in/lab");
                List<String> again = new ArrayList<>(keys);
                Collections.shuffle(again, random);
                again.forEach(key -> cloud.queues.send(Upload.of(key).orElseThrow()));
                Outside.await("every upload is done", () -> {
                    cloud.store
                            .list("products/")
                            .filter(entry -> entry.key().endsWith(".nc"))
                            .forEach(entry -> assertThat(entry.size())
                                    .as("a whole %s", entry.key())
                                    .isCloseTo(
                                            local.store
                                                    .head(entry.key())
                                                    .orElseThrow()
                                                    .size(),
                                            within(64L)));
                    Thread.sleep(500);
                    return keys.stream().allMatch(key -> cloud.status(key).equals("done"));
                });
                assertThat(second.log() + third.log()).contains("\"status\":\"done\"");
                assertThat(second.get("/runs").body()).contains("lw-quiet.nc");
                assertThat(third.get("/instrument?name=fy4b-giirs").body()).contains("nonlinearity-lw");
            }
            assertThat(doomed.process.isAlive())
                    .as("a worker was killed in mid-run")
                    .isFalse();
            assertThat(cloud.proxy.injected.get()).isGreaterThan(50);
            assertThat(cloud.json("coefficients/fy4b-giirs/nonlinearity-lw/latest.json")
                            .path("conditions"))
                    .hasSize(3);
            Outside.Ended redone = Radcal.run(folder, cloud.as("cli", 5), "reprocess", "--store", cloud.location);
            assertThat(redone.status()).as(redone.err()).isZero();
            assertSameAs(local, cloud);
        }
    }

    @Test
    void anAssumedRoleSignsInAndAFailureIsOneSentence() throws Exception {
        try (Cloud cloud = Cloud.of("roles", 5)) {
            Path config = Files.writeString(folder.resolve("aws-config"), """
                    [profile keys]
                    aws_access_key_id = test
                    aws_secret_access_key = test
                    [profile role]
                    role_arn = arn:aws:iam::123456789012:role/worker
                    source_profile = keys
                    """);
            String url = Moto.shared().url;
            Function<String, Outside.Ended> as = profile -> Radcal.run(
                    folder,
                    Map.of(
                            "AWS_ENDPOINT_URL",
                            url,
                            "AWS_ACCESS_KEY_ID",
                            "",
                            "AWS_SECRET_ACCESS_KEY",
                            "",
                            "AWS_CONFIG_FILE",
                            config.toString(),
                            "AWS_PROFILE",
                            profile),
                    "prune",
                    "--dry-run",
                    "--store",
                    cloud.location);
            assertThat(as.apply("role").out()).contains("would remove 0 objects");
            assertThat(as.apply("nobody").err().lines())
                    .singleElement()
                    .asString()
                    .startsWith("radcal: could not sign in to AWS");
        }
    }

    @Test
    void anUploadThatKeepsFailingIsDeadLetteredAndARejectedOneIsNot() throws Exception {
        String bad = "in/lab/fy4b-giirs/bad.nc";
        try (Cloud cloud = Cloud.of("letters", 100);
                Radcal worker = new Radcal(folder, cloud.as("worker", 5), cloud.location)) {
            // The script brings queues that exist to its own settings.
            cloud.runScript(2);
            cloud.proxy.plan = call ->
                    call.path().endsWith(LAB) && call.method().equals("GET")
                            ? FaultProxy.Fault.FORBIDDEN
                            : FaultProxy.Fault.NONE;
            cloud.store.write(bad, new byte[9]);
            cloud.store.write(LAB, Files.readAllBytes(Outside.TEST_DATA.resolve(LAB)));
            Outside.await(
                    "a dead letter",
                    () -> cloud.queues.deadLetters("lab").orElseThrow().count() > 0);
            assertThat(Radcal.call(cloud, "status").out())
                    .contains("rejected " + bad, "letters-lab-dlq has 1 dead letter, among them " + LAB + ".");
            assertThat(worker.get("/q/metrics").body()).contains("status=\"fault\"");
            cloud.proxy.plan = call -> FaultProxy.Fault.NONE;
            assertThat(Radcal.call(cloud, "redrive").out()).contains("lab: 1 message");
            Outside.await("the upload is done", () -> cloud.status(LAB).equals("done"));
            assertThat(Radcal.run(folder, cloud.as("cli", 5), "drain", "--store", "s3://no-such-bucket")
                            .status())
                    .isEqualTo(3);
        }
    }

    @Test
    void aLongJobKeepsItsMessageAndSigtermHandsItBack() throws Exception {
        try (Cloud cloud = Cloud.of("patient", 5);
                Radcal slow = new Radcal(folder, cloud.as("slow", 2), cloud.location)) {
            // The worker keeps losing its swap, so the job goes on until it is stopped.
            cloud.proxy.plan = call -> call.caller().equals("slow")
                            && call.method().equals("PUT")
                            && call.path().contains("/ledgers/")
                    ? FaultProxy.Fault.CONFLICT_409
                    : FaultProxy.Fault.NONE;
            cloud.store.write(LAB, Files.readAllBytes(Outside.TEST_DATA.resolve(LAB)));
            Outside.await(
                    "the job has outlasted its first timeout",
                    () -> cloud.proxy.calls.stream()
                                    .filter(call -> call.action().equals("ChangeMessageVisibility"))
                                    .count()
                            >= 5);
            try (Radcal other = new Radcal(folder, cloud.as("other", 2), cloud.location)) {
                assertThat(cloud.proxy.calls)
                        .noneMatch(call ->
                                call.caller().equals("other") && call.path().endsWith(LAB));
                slow.process.destroy();
                Outside.await(
                        "the other worker has finished it",
                        () -> other.log().contains("\"status\":\"done\"") && !slow.process.isAlive());
            }
            assertThat(slow.log()).contains("handed_back");
            assertThat(cloud.proxy.calls)
                    .anyMatch(
                            call -> call.caller().equals("slow") && call.body().contains("\"VisibilityTimeout\":0"));
        }
    }
}
