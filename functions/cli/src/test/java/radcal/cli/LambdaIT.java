package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Sounding;
import radcal.core.simulation.PolarOverpass;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Upload;
import radcal.pipeline.store.s3.Bucket;

@Order(2)
class LambdaIT {
    private static final Path ZIP = Outside.ROOT.resolve("functions/lambda/target/function.zip");
    private static final Path TEMPLATE = Outside.ROOT.resolve("infra/template.yaml");
    private static final long MINUTES = 600_000;
    private static JsonNode resources;

    @TempDir
    Path folder;

    @BeforeAll
    static void readTheTemplate() throws IOException {
        resources = Json.read(new YAMLFactory().createParser(TEMPLATE.toFile())).path("Resources");
    }

    /** Whether the template lets a function take an action on a key, on the bucket if that is blank, or on a function's queue. */
    private static boolean allows(String function, String action, String target) {
        UnaryOperator<String> capital = name -> Character.toUpperCase(name.charAt(0)) + name.substring(1);
        String role = resources
                .at("/" + capital.apply(function) + "Function/Properties/Role")
                .asText()
                .replace(".Arn", "");
        String resource = action.startsWith("sqs:")
                ? capital.apply(target) + "Queue.Arn"
                : "arn:${AWS::Partition}:s3:::${BucketName}" + (target.isEmpty() ? "" : "/" + target);
        return resources
                .at("/" + role + "/Properties/Policies/0/PolicyDocument/Statement")
                .valueStream()
                .anyMatch(statement -> statement
                                .path("Action")
                                .valueStream()
                                .anyMatch(one -> one.asText().equals(action))
                        && statement
                                .path("Resource")
                                .valueStream()
                                .anyMatch(pattern -> resource.matches(
                                        Pattern.quote(pattern.asText()).replace("*", "\\E.*\\Q"))));
    }

    private static boolean allows(FaultProxy.Call call) {
        if (!call.action().isEmpty()) {
            return allows(
                    call.caller(),
                    "sqs:" + call.action(),
                    call.body().replaceFirst(".*\"Queue(Name|Url)\":\"[^\"]*lambda-(\\w+)\".*", "$2"));
        }
        String key = call.path().replaceFirst("^/lambda/?", "");
        return allows(
                call.caller(),
                key.isEmpty()
                        ? "s3:ListBucket"
                        : Map.of(
                                        "GET",
                                        "s3:GetObject",
                                        "HEAD",
                                        "s3:GetObject",
                                        "PUT",
                                        "s3:PutObject",
                                        "POST",
                                        "s3:PutObject",
                                        "DELETE",
                                        "s3:DeleteObject")
                                .get(call.method()),
                key);
    }

    @Test
    void theTemplateLintsAndNoRoleWritesUploadsOrAnothersProducts() throws IOException {
        for (String function : Functions.NAMES) {
            for (String owner : Functions.NAMES) {
                for (String action : List.of("s3:PutObject", "s3:DeleteObject")) {
                    assertThat(allows(function, action, "in/" + owner + "/x/products/" + function + "/y")
                                    || allows(function, action, "config/x.yaml"))
                            .isFalse();
                    assertThat(allows(function, action, "products/" + owner + "/x/y"))
                            .isEqualTo(owner.equals(function));
                }
            }
        }
        assertThat(Files.size(ZIP)).isLessThan(50_000_000);
        Outside.Ended lint = Outside.run(Outside.ROOT, Map.of(), Outside.program("cfn-lint"), TEMPLATE);
        assertThat(lint.status()).as(lint.out()).isZero();
    }

    @Test
    void theZipProcessesEventsWithTheTemplatesPermissions() throws Exception {
        Path unpacked = Files.createDirectory(folder.resolve("task"));
        Path tmp = Files.createDirectory(folder.resolve("tmp"));
        Outside.run(unpacked, Map.of(), Path.of(System.getProperty("java.home"), "bin", "jar"), "xf", ZIP);
        TestStore data = new TestStore(folder.resolve("data"))
                .copy(Outside.TEST_DATA, "in/", "config/")
                .put("config/fy2c-vissr.yaml", "ebb: {published_model: none}")
                .put(
                        "in/matchup/sdgsat1-tis/angles.csv",
                        "band,atmosphere,zenith,radiance\nB2,dry,0,8\nB2,dry,20,7.99\nB2,dry,40,7.95\nB2,dry,60,7.8\n")
                .put(
                        "in/matchup/sdgsat1-tis/spectra.csv",
                        "wavenumber,a,b,c\n"
                                + IntStream.range(750, 1050)
                                        .mapToObj(v -> v + ",70,90,110\n")
                                        .collect(Collectors.joining()));
        PolarOverpass pass = new PolarOverpass(76, 1_700_000_000, 0.15, 1);
        for (Map.Entry<String, Sounding> one : Map.of(
                        "metopc-iasi",
                        pass.reference(ChannelGrid.between(780, 1120, 0.25).wavenumbers(), Apodization.GAUSSIAN),
                        "noaa20-cris",
                        pass.monitored(
                                ChannelGrid.between(790, 1096.25, 0.625).wavenumbers(),
                                Apodization.NONE,
                                (fov, kelvin) -> 0.2))
                .entrySet()) {
            SounderWriter.write(
                    data.place("in/matchup/" + one.getKey() + "/pass.nc"),
                    one.getValue().footprints(),
                    one.getValue().observed(),
                    "observed_radiance");
        }
        try (Cloud cloud = Cloud.of("lambda", 5)) {
            Bucket bucket = Bucket.of(cloud.location);
            for (String key : data.keys("config/")) {
                cloud.store.write(key, data.store.read(key).orElseThrow().bytes());
            }
            Map<String, LambdaRuntime> functions = new HashMap<>();
            try {
                for (String function : Functions.NAMES) {
                    long start = System.nanoTime();
                    functions.put(function, new LambdaRuntime(unpacked, tmp, function, cloud));
                    // One at a time, since each client unpacks its native library to the same file.
                    assertThat(functions.get(function).invoke(MINUTES)).isEmpty();
                    Outside.measured("cold start of " + function + ", s", (System.nanoTime() - start) / 1e9);
                }
                List<String> keys = new ArrayList<>(data.keys("in/"));
                Collections.reverse(keys);
                for (String key : Stream.concat(keys.stream(), keys.stream()).toList()) {
                    if (cloud.store.head(key).isEmpty()) {
                        cloud.store.write(
                                key, data.store.read(key).orElseThrow().bytes());
                    }
                    assertThat(functions
                                    .get(Upload.of(key).orElseThrow().function())
                                    .invoke(MINUTES, bucket.event(key)))
                            .as(key)
                            .isEmpty();
                }
                keys.forEach(key -> assertThat(cloud.status(key))
                        .as(
                                "%s",
                                RunRecord.read(cloud.store, Upload.of(key).orElseThrow())
                                        .map(RunRecord::message))
                        .isEqualTo("done"));
                assertThat(cloud.proxy.calls)
                        .anyMatch(call ->
                                call.caller().equals("lab") && call.action().equals("SendMessage"));

                assertThat(cloud.proxy.calls).anyMatch(call -> call.path().contains("/watch/overpass"));

                String stuck = "in/ebb/fy2c-vissr/stuck.csv";
                String fine = bucket.event("in/ebb/fy2c-vissr/lake.csv");
                cloud.store.write(
                        stuck, Files.readAllBytes(Outside.TEST_DATA.resolve("in/ebb/fy2c-vissr/telemetry.csv")));
                cloud.proxy.plan = call ->
                        call.method().equals("PUT") && call.path().contains("/monitor/")
                                ? FaultProxy.Fault.CONFLICT_409
                                : FaultProxy.Fault.NONE;
                assertThat(functions
                                .get("ebb")
                                .invoke(
                                        6000,
                                        fine,
                                        "{\"Event\": \"s3:TestEvent\"}",
                                        "not JSON",
                                        bucket.event(stuck),
                                        fine))
                        .as("failed, out of time, not begun")
                        .containsExactly("2", "3", "4");
                assertThat(cloud.store.list("state/claims/")).isEmpty();
                assertThat(tmp.toFile().list()).noneMatch(name -> name.startsWith("radcal"));
            } finally {
                functions.values().forEach(LambdaRuntime::close);
            }
            for (FaultProxy.Call call : Set.copyOf(cloud.proxy.calls)) {
                assertThat(allows(call)).as("%s", call).isTrue();
            }
        }
    }

    @Test
    void theSetupScriptDeploysTheFunctions() throws Exception {
        try (Cloud cloud = Cloud.byScript("deployed", 5, "--deploy")) {

            assertThat(Json.parse(cloud.aws(
                                            "lambda",
                                            "list-event-source-mappings",
                                            "--function-name",
                                            "deployed-orbit",
                                            "--output",
                                            "json")
                                    .getBytes(UTF_8))
                            .path("EventSourceMappings"))
                    .hasSize(1);
        }
    }
}
