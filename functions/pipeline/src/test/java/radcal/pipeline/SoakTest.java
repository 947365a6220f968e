package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import radcal.core.Outside;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;

/** Interleavings, kills and faults. {@code benchmarks/soak} runs the first test with 10,000 uploads. */
@Tag("slow")
class SoakTest {
    private static final String EBB = "in/ebb/fy2c-vissr/";

    /** A product's place in the series depends on the coefficients that it took, so those that went stale are redone. */
    private static Map<String, String> settled(MemoryStore store) {
        assertThat(Functions.pipeline(store, upload -> {}).survey().list("in/").stream()
                        .map(Pipeline.Listing::status))
                .containsOnly("done");
        // Telemetry stays fresh through a negligible refit, so all of it is redone.
        store.list("products/ebb/")
                .map(Store.Entry::key)
                .filter(key -> key.endsWith("/result.json"))
                .toList()
                .forEach(store::delete);
        assertThat(Functions.drain(store, null, (upload, queued) -> {})
                        .all(true)
                        .faults())
                .isEmpty();
        return store.published();
    }

    @Test
    void doubledShuffledAndFaultyUploadsEndAsACleanRunDoes() throws Exception {
        SortedMap<String, byte[]> uploads = Uploads.mixed(Integer.getInteger("soak.uploads", 60));
        long seed = Long.getLong("soak.seed", 1);
        MemoryStore clean = new MemoryStore();
        Scheduler alone = new Scheduler(clean, 0, 0);
        uploads.forEach((key, bytes) -> alone.upload(key, bytes, 1));
        alone.run(1);
        MemoryStore rough = new MemoryStore();
        Scheduler many = new Scheduler(rough, seed, 0.005);
        List<String> keys = new ArrayList<>(uploads.keySet());
        Collections.shuffle(keys, new Random(seed));
        keys.forEach(key -> many.upload(key, uploads.get(key), 2));
        many.run(4);
        assertThat(Outside.measured("kills and faults in " + many.calls + " calls", many.mishaps))
                .isPositive();
        assertThat(settled(rough)).isEqualTo(settled(clean)).hasSizeGreaterThan(30);
    }

    @Test
    void replacingALedgersOnlyContributorLosesNobodyElsesShare() throws Exception {
        for (int seed = 0; seed < 60; seed++) {
            MemoryStore store = new MemoryStore();
            new Scheduler(store, seed, 0)
                    .upload(EBB + "a.csv", Uploads.telemetry(1, true), 1)
                    .run(1);
            new Scheduler(store, seed * 7919L, 0)
                    .upload(EBB + "a.csv", Uploads.telemetry(1, false), 1)
                    .upload(EBB + "b.csv", Uploads.telemetry(2, true), 1)
                    .run(2);
            assertThat(Json.parse(store.read("coefficients/fy2c-vissr/ebb-ir1/latest.json")
                                    .orElseThrow()
                                    .bytes())
                            .path("points"))
                    .as("seed %d", seed)
                    .hasSize(1);
        }
    }

    @Test
    void aDocumentThatIsEmptiedKeepsWhatARivalAddsAtAnyStep() {
        Keyed<String> ledger = Keyed.ledger("state/ledger.json", String.class);
        for (int step = 0; step < 2; step++) {
            MemoryStore store = new MemoryStore();
            new Documents(store).edit(ledger, unused -> Map.of("a", Optional.of("first")));
            AtomicInteger left = new AtomicInteger(step);
            Store racing = new Forwarding(store) {
                @Override
                protected <T> T call(String name, String key, Supplier<T> work) {
                    if (left.getAndDecrement() == 0) {
                        new Documents(store).edit(ledger, unused -> Map.of("b", Optional.of("second")));
                    }
                    return work.get();
                }
            };
            new Documents(racing).edit(ledger, unused -> Map.of("a", Optional.empty()));
            assertThat(new Documents(store).entries(ledger)).isEqualTo(Map.of("b", "second"));
        }
    }

    @Test
    void eightWorkersOnOneDayMakeLittleMoreCallsThanOne() throws Exception {
        List<Map<String, String>> ends = new ArrayList<>();
        List<Long> calls = new ArrayList<>();
        for (int workers : new int[] {1, 8}) {
            MemoryStore store = new MemoryStore();
            Scheduler scheduler = new Scheduler(store, 3, 0);
            for (int granule = 0; granule < 40; granule++) {
                Uploads.sounding(granule, 300.0 * granule).forEach((key, bytes) -> {
                    store.write(key, bytes);
                    if (!key.contains("background")) {
                        scheduler.upload(key, bytes, 1);
                    }
                });
            }
            scheduler.run(workers);
            ends.add(store.published());
            calls.add(scheduler.calls.get());
        }
        assertThat(ends.get(1)).isEqualTo(ends.get(0));
        assertThat(Outside.measured(
                        "calls of eight workers over one's " + calls.get(0), (double) calls.get(1) / calls.get(0)))
                .isLessThanOrEqualTo(1.5);
    }
}
