package radcal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.maintenance.CoefficientEditor;
import radcal.pipeline.maintenance.Pruner;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a store costs after many uploads, and what pruning removes. It takes longest, so it starts first. */
@Order(1)
@Tag("slow")
class GrowthTest {
    private static final String EBB = "in/ebb/fy2c-vissr/";

    private final MemoryStore store = new MemoryStore();
    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    private final Store counted = new Forwarding(store) {
        @Override
        protected <T> T call(String name, String key, Supplier<T> work) {
            calls.add(name + " " + key);
            return work.get();
        }
    };

    private void process(String key, byte[] bytes) {
        store.write(key, bytes);
        Functions.pipeline(store, upload -> {}).process(Upload.of(key).orElseThrow(), false);
    }

    private long size() {
        return store.list("").mapToLong(Store.Entry::size).sum();
    }

    @Test
    void theThreeHundredthSiteRowStoresLittleMoreThanTheSeventieth() {
        long[] added = new long[301];
        for (int upload = 1; upload <= 300; upload++) {
            long before = size();
            process(EBB + upload + ".csv", Uploads.telemetry(24 * upload, true));
            added[upload] = size() - before;
        }
        assertThat(Outside.measured(
                        "300th over 70th upload, of " + added[70] + " bytes", (double) added[300] / added[70]))
                .isLessThanOrEqualTo(1.5);
        assertThat(Json.parse(store.read("products/ebb/fy2c-vissr/300.csv/result.json")
                                .orElseThrow()
                                .bytes())
                        .findValues("site_rows"))
                .anyMatch(rows -> rows.asInt() == 300);
        assertThat(Functions.pipeline(counted, upload -> {}).survey().list("in/").stream()
                        .filter(Pipeline.Listing::stale)
                        .map(run -> run.upload().name()))
                .contains("10.csv")
                .doesNotContain("298.csv");
        assertThat(calls).as("a listing reads each document once").doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 24})
    void aSiteRowAfterAThousandCostsLessThanTwiceOneAfterAHundred(int hoursApart) {
        AtomicLong moved = new AtomicLong();
        Store metered = new Forwarding(store) {
            @Override
            protected <T> T call(String name, String key, Supplier<T> work) {
                T answer = work.get();
                if (name.equals("list")) {
                    moved.addAndGet(300 * store.list(key).count());
                } else if (Set.of("read", "write", "swap").contains(name)) {
                    moved.addAndGet(store.head(key).map(Store.Entry::size).orElse(0L));
                }
                return answer;
            }
        };
        long[] costs = new long[1101];
        for (int upload = 1; upload < costs.length; upload++) {
            store.write(EBB + upload + ".csv", Uploads.telemetry(hoursApart * upload, true));
            moved.set(0);
            Functions.pipeline(metered, woken -> {})
                    .process(Upload.of(EBB + upload + ".csv").orElseThrow(), false);
            costs[upload] = moved.get();
        }

        assertThat(Outside.measured(
                        "dearest of uploads 1,001 to 1,100 over the 101st, of " + costs[101] + " bytes",
                        (double) Arrays.stream(costs, 1001, 1101).max().orElseThrow() / costs[101]))
                .isLessThan(2);
    }

    @Test
    void theOverviewCountsTenThousandUploadsInAFewCalls() {
        Uploads.mixed(12).forEach(this::process);
        IntStream.range(0, 10_000).forEach(i -> store.write(EBB + "new" + i + ".csv", new byte[1]));
        IntStream.range(0, 20).forEach(i -> process("in/orbit/fy4b-giirs/z" + i + ".nc", new byte[1]));
        store.list("state/open/").limit(5).forEach(marker -> store.delete(marker.key()));
        store.list(EBB).filter(entry -> entry.key().contains("new")).forEach(entry -> store.delete(entry.key()));
        Functions.drain(store, null, (upload, queued) -> {}).all(false);
        IntStream.range(0, 10_000).forEach(i -> store.write(EBB + "new" + i + ".csv", new byte[1]));
        byte[] page = new Dashboard(counted, Functions.pipeline(counted, upload -> {}))
                .page("/", name -> "")
                .orElseThrow();
        assertThat(new String(page, UTF_8)).contains("10032", "20 uploads waiting or rejected", "z9.nc");

        // A bucket lists a thousand keys a call.
        assertThat(Outside.measured("calls of the overview", calls.size() + 10)).isLessThanOrEqualTo(50);
    }

    @Test
    void pruningKeepsWhatAProductAPinOrAWithdrawalNeeds() {
        String granule = "in/matchup/fy3e-hiras/";
        for (int seed = 0; seed < 4; seed++) {
            Uploads.sounding(seed, 300.0 * seed).forEach(store::write);
        }
        Drain drain = Functions.drain(store, null, (upload, queued) -> {});
        IntStream.range(0, 8).forEach(row -> process(EBB + row + ".csv", Uploads.telemetry(24 * row, true)));
        drain.all(false);
        String pinned = Json.parse(store.read("products/matchup/fy3e-hiras/1.nc/result.json")
                        .orElseThrow()
                        .bytes())
                .at("/published/omb-bias")
                .asText();
        Uploads.sounding(9, 0).forEach((key, bytes) -> store.write(key.replace("9.nc", "0.nc"), bytes));
        drain.all(false);
        new CoefficientEditor(drain).pin("fy3e-hiras", "omb-bias", Optional.of(pinned));
        Map<String, String> whole = store.published();
        new Withdrawals(drain).withdraw(Upload.of(granule + "3.nc").orElseThrow());
        Pruner pruner = new Pruner(store);
        assertThat(pruner.unneeded(Instant.EPOCH)).isEmpty();
        List<String> removed = pruner.remove(pruner.unneeded(Instant.now())).stream()
                .map(Store.Entry::key)
                .toList();
        assertThat(removed).filteredOn(key -> key.startsWith("state/sums/")).hasSize(1);
        assertThat(removed)
                .anyMatch(key -> key.contains("/omb-bias/"))
                .noneMatch(key -> key.contains(pinned))
                .allMatch(key -> store.head(key).isEmpty());
        Functions.pipeline(store, upload -> {}).survey().list("in/").stream()
                .flatMap(run -> run.record().stream())
                .forEach(record -> record.coefficients()
                        .forEach((kind, version) -> assertThat(store.head(
                                        "coefficients/" + record.instrument() + "/" + kind + "/" + version + ".json"))
                                .isPresent()));
        store.delete(granule + "3.nc");
        new Withdrawals(drain).restore(Upload.of(granule + "3.nc").orElseThrow());
        assertThat(store.published()).isEqualTo(whole);
    }
}
