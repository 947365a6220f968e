package radcal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Parallel;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Parts;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.maintenance.ProductPruner;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.series.SimulatedWatch;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A backlog is published once, and ends as single uploads do. A later upload and a look at all of them cost what they touch. */
class BacklogTest {
    private static final String PAIRS = "in/matchup/x/";
    private static final String PROFILE = "imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}";

    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());

    private Store counted(Store store) {
        return new Forwarding(store) {
            @Override
            protected <T> T call(String name, String key, Supplier<T> work) {
                calls.add(name + " " + key);
                return work.get();
            }
        };
    }

    /** A table for each day, with a step, a spell of cloud and a gap. */
    private static SortedMap<String, byte[]> days(int seed, int days) {
        SortedMap<String, byte[]> tables = SimulatedWatch.dailyPairs(
                PAIRS, seed, days, day -> (day >= 58 ? 0.6 : 0) + (day >= 28 && day < 33 ? -3 : 0));
        tables.subMap(PAIRS + "2023-03-20", PAIRS + "2023-04-09").clear();
        return tables;
    }

    private static MemoryStore empty() {
        MemoryStore store = new MemoryStore();
        store.write("config/x.yaml", PROFILE.getBytes(UTF_8));
        return store;
    }

    private static Drain.Summary drain(Store store) {
        return Functions.drain(store, null, (upload, queued) -> {}).all(false);
    }

    private static Map<String, String> figures(MemoryStore store) {
        Map<String, String> all = store.published();
        AlertBook.open(store).forEach(alert -> all.put(alert.message(), "open"));
        return all;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aBatchAndSingleUploadsInAnyOrderEndAlike(int seed) {
        SortedMap<String, byte[]> tables = days(seed, 130);
        MemoryStore batch = empty();
        tables.forEach(batch::write);
        assertThat(drain(counted(batch)).faults()).isEmpty();
        assertThat(calls).containsOnlyOnce("swap coefficients/x/gsics-metopc-iasi.periods.json");

        for (boolean shuffled : new boolean[] {false, true}) {
            MemoryStore single = empty();
            List<String> keys = new ArrayList<>(tables.keySet());
            Collections.shuffle(keys.subList(0, shuffled ? keys.size() : 0), new Random(seed));
            for (String key : keys) {
                single.write(key, tables.get(key));
                Functions.pipeline(single, woken -> {}).process(Upload.of(key).orElseThrow(), false);
            }
            assertThat(figures(single))
                    .isEqualTo(figures(batch))
                    .containsKey("coefficients/x/gsics-metopc-iasi/reanalysis.nc");
        }
    }

    @Test
    void twoDrainsThatAreKilledAnywhereLoseNothing() {
        SortedMap<String, byte[]> tables = days(3, 40);
        MemoryStore clean = empty();
        tables.forEach(clean::write);
        drain(counted(clean));
        Random random = new Random(3);
        for (int trial = 0; trial < 6; trial++) {
            MemoryStore store = empty();
            tables.forEach(store::write);
            int[] lives = random.ints(2, 10, calls.size() * 2 / 3).toArray();
            Parallel.forEach(2, 2, () -> lives, (all, worker) -> {
                AtomicInteger left = new AtomicInteger(all[worker]);
                try {
                    drain(new Forwarding(store) {
                        @Override
                        protected <T> T call(String name, String key, Supplier<T> work) {
                            if (left.decrementAndGet() < 0) {
                                throw new UncheckedIOException(new IOException("killed"));
                            }
                            return work.get();
                        }
                    });
                } catch (UncheckedIOException killed) {
                    assertThat(killed).hasMessageContaining("killed");
                }
            });
            assertThat(drain(store).faults()).isEmpty();
            assertThat(figures(store)).as("trial %d", trial).isEqualTo(figures(clean));
        }
    }

    @Test
    void aNewDayReadsNeitherOldMonthsNorOldResults() {
        SortedMap<String, byte[]> tables = days(4, 300);
        MemoryStore store = empty();
        tables.headMap(tables.lastKey()).forEach(store::write);
        drain(store);
        store.write(tables.lastKey(), tables.get(tables.lastKey()));
        store.delete("products/matchup/x/2023-10-20.csv/result.json");

        assertThat(drain(counted(store)).outcomes())
                .hasSameSizeAs(tables.keySet())
                .filteredOn(Pipeline.Outcome::ran)
                .extracting(outcome -> outcome.record().upload().name())
                .containsExactly("2023-10-20.csv", "2023-10-27.csv");
        assertThat(calls).noneMatch(call -> call.matches("read .*2023-0[1-7].*"));
    }

    @Test
    void aStaleResultIsSeenThroughTheIndexAndADamagedIndexIsPassedOver() {
        MemoryStore store = empty();
        days(5, 70).forEach(store::write);
        drain(store);
        Supplier<Stream<String>> states = () -> Functions.pipeline(store, woken -> {}).survey().list("in/").stream()
                .map(Pipeline.Listing::state);
        store.write("config/x/ir.srf", "10.3 1\n10.8 1\n11.4 1\n".getBytes(UTF_8));
        assertThat(states.get()).hasSize(70).containsOnly("stale");
        store.delete("config/x/ir.srf");
        store.list("state/listing/").forEach(entry -> store.write(entry.key(), new byte[3]));
        assertThat(states.get()).hasSize(70).containsOnly("done");
        assertThat(store.list("state/listing/")).singleElement().matches(entry -> entry.size() > 3);
    }

    @Test
    void prunedProductsLeaveTheirContributionsAndAreNotMadeAgain() {
        MemoryStore store = empty();
        days(6, 4).forEach(store::write);
        drain(store);
        Map<String, String> published = store.published();
        store.delete(PAIRS + "2023-01-02.csv");
        ProductPruner pruner = new ProductPruner(store, Functions.pipeline(store, woken -> {}));

        assertThat(pruner.prune(Instant.MAX, true)).hasSize(8);
        assertThat(pruner.prune(Instant.MIN, false))
                .extracting(Store.Entry::key)
                .containsExactly(
                        "products/matchup/x/2023-01-02.csv/report.html",
                        "products/matchup/x/2023-01-02.csv/matchups.csv");
        assertThat(pruner.prune(Instant.MAX, false)).hasSize(6);
        assertThat(store.list("products/")).hasSize(4);
        assertThat(drain(store).outcomes()).noneMatch(Pipeline.Outcome::ran);
        assertThat(Functions.rebuild(store, false).clean()).isTrue();
        assertThat(store.published()).isEqualTo(published);
    }

    @Test
    void aBatchReadsTheSettingsAndTheTimelinesOnceForAllItsRuns() {
        long[] reads = IntStream.of(10, 60)
                .mapToLong(count -> {
                    MemoryStore store = empty();
                    days(7, count).forEach(store::write);
                    calls.clear();
                    drain(counted(store));
                    return calls.stream()
                            .filter(call -> call.matches("\\w+ (config/|coefficients/x/(view-angle|spectral-match)).*"))
                            .count();
                })
                .toArray();

        assertThat(reads[1]).isPositive().isEqualTo(reads[0]);
    }

    @Test
    void aLargeUploadRepeatsOnlyThePartsThatAreNewAndKeepsTheWarningsOfTheOthers() {
        MemoryStore store = empty();
        Upload upload = Upload.of("matchup", "x", "large.bin");
        List<String> done = new ArrayList<>();
        Function<List<String>, RunRecord> runWith = partners -> {
            store.delete(upload.product(RunRecord.FILE));
            return new Pipeline(store, List.of(inParts(partners, done)), Functions.profiles(store, null), woken -> {})
                    .process(upload, false)
                    .orElseThrow()
                    .record();
        };
        store.write(upload.key(), new byte[2 << 20]);
        runWith.apply(List.of("a"));

        RunRecord second = runWith.apply(List.of("a", "b"));
        assertThat(done).containsExactly("a", "b");
        assertThat(second.message()).isEqualTo("AB");
        assertThat(second.warnings()).containsExactly("of a", "of b");

        store.write(upload.key(), new byte[3 << 20]);
        runWith.apply(List.of("a", "b"));
        assertThat(done).containsExactly("a", "b", "a", "b");
    }

    private static Job inParts(List<String> partners, List<String> done) {
        return new Job() {
            @Override
            public String name() {
                return "matchup";
            }

            @Override
            public List<String> sections() {
                return List.of("imager");
            }

            @Override
            public Verdict run(Run run) {
                Parts parts = new Parts(run);
                String all = partners.stream()
                        .map(partner -> parts.of(partner, String.class, () -> {
                            done.add(partner);
                            run.assumed("of " + partner);
                            return partner.toUpperCase(Locale.ROOT);
                        }))
                        .collect(Collectors.joining());
                parts.keep();
                return Verdict.of(all);
            }

            @Override
            public void publish(Run run, Set<String> ledgers) {
                throw new AssertionError("it has no ledger");
            }

            @Override
            public List<KindRules<?>> kinds(Profile profile) {
                return List.of();
            }
        };
    }
}
