package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import radcal.core.Outside;
import radcal.pipeline.Moto;
import radcal.pipeline.engine.RunRecord;
import radcal.pipeline.store.Bucket;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Queues;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A bucket with its queues on the emulator, set up as a user would, behind a proxy. */
final class Cloud implements AutoCloseable {
    final FaultProxy proxy;
    final String location;
    final Store store;
    final Queues queues;
    private final Moto moto;

    Cloud(Moto moto, String bucket, String receives, String... options) throws IOException {
        this.moto = moto;
        Outside.program("aws");
        location = "s3://" + bucket;
        setUp(bucket, receives, options);
        proxy = new FaultProxy(moto.url);
        store = Store.open(location);
        queues = new Queues(Bucket.of(location));
    }

    void setUp(String bucket, String receives, String... options) {
        Outside.Ended ended = Outside.run(
                Outside.ROOT,
                Map.of("AWS_ENDPOINT_URL", moto.url, "MAX_RECEIVES", receives),
                Stream.concat(Stream.of("localstack/setup.sh", bucket), Stream.of(options))
                        .toArray());
        assertThat(ended.status()).as(ended.err()).isZero();
    }

    String aws(Object... words) {
        Outside.Ended ended = Outside.run(
                Outside.ROOT,
                Map.of("AWS_ENDPOINT_URL", moto.url, "AWS_DEFAULT_REGION", "us-east-1"),
                Stream.concat(Stream.of("aws", "--endpoint-url", moto.url), Stream.of(words))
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
