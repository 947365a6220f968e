package radcal.pipeline.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.TestStore;
import radcal.pipeline.Uploads;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Damaged state, and commands that are killed. */
@Tag("slow")
class RecoveryTest {
    private static final String EBB = "in/ebb/fy2c-vissr/";
    private static final String PAIRS = "in/matchup/sdgsat1-tis/";
    private static MemoryStore clean;

    private static Drain drain(Store store) {
        return Functions.drain(store, null, (upload, queued) -> {});
    }

    private static MemoryStore copy(Store from) {
        MemoryStore copy = new MemoryStore();
        Stream.of("in/", "state/", "monitor/", "coefficients/", "products/", "config/")
                .flatMap(from::list)
                .forEach(entry -> copy.write(
                        entry.key(), from.read(entry.key()).orElseThrow().bytes()));
        return copy;
    }

    /** With all four functions, a withdrawal, an import and a pin. */
    @BeforeAll
    static void fill(@TempDir Path folder) throws IOException {
        clean = new MemoryStore();
        Uploads.mixed(16).forEach(clean::write);
        IntStream.range(0, 28)
                .forEach(day -> clean.write(EBB + "lake" + day + ".csv", Uploads.telemetry(24 * day + 1, true)));
        Drain drain = drain(clean);
        drain.all(false);
        new Withdrawals(drain).withdraw(Upload.of(EBB + "lake3.csv").orElseThrow());
        new CoefficientEditor(drain)
                .importFile(
                        "fy2c-vissr",
                        "ebb-ir2",
                        Files.writeString(
                                folder.resolve("own.json"), "{\"intercept\": 1, \"slopes\": {}, \"scatter_k\": 0.2}"),
                        Optional.empty(),
                        Optional.empty());
        new CoefficientEditor(drain).pin("fy4b-giirs", "nonlinearity-lw", Optional.of("latest"));
        assertThat(drain.all(true).faults()).isEmpty();
    }

    /** One document of each kind; a kind is a key without its dates, hashes and uploads' names. */
    static Stream<String> documents() {
        String ofWithdrawn = RunRecord.read(clean, Upload.of(EBB + "lake3.csv").orElseThrow())
                .orElseThrow()
                .coefficients()
                .get("ebb-ir1");
        Set<String> current = new Pruner(clean)
                .unneeded(Instant.now()).stream().map(Store.Entry::key).collect(Collectors.toSet());
        return clean
                .list("")
                .map(Store.Entry::key)
                .filter(key -> key.matches("(state|monitor|coefficients)/.*|.*/result\\.json")
                        && !current.contains(key)
                        && Stream.of("lake3", ofWithdrawn).noneMatch(key::contains))
                .collect(Collectors.toMap(
                        key -> key.replaceAll("[0-9a-f]{16,}|\\d{4}-\\d\\d(-\\d\\d)?(T[\\d-]+)?|[^/]*(?=/result)", "*"),
                        key -> key,
                        (first, second) -> first,
                        TreeMap::new))
                .values()
                .stream();
    }

    private static Map<String, String> coefficients(MemoryStore store) {
        Map<String, String> published = store.published();
        published.keySet().removeIf(key -> !key.startsWith("coefficients/"));
        return published;
    }

    @ParameterizedTest
    @MethodSource("documents")
    void rebuildNamesADocumentThatIsCutOrGoneAndGivesTheCleanStore(String key) {
        for (boolean cut : new boolean[] {true, false}) {
            MemoryStore store = copy(clean);
            byte[] whole = store.read(key).orElseThrow().bytes();
            if (cut && whole.length == 0) {
                continue;
            } else if (cut) {
                store.write(key, Arrays.copyOf(whole, whole.length / 2));
            } else {
                store.delete(key);
            }

            Rebuild.Report report = Functions.rebuild(store, false);

            assertThat(report.unrecoverable())
                    .as(key)
                    .allMatch(sentence -> key.endsWith(".nc") && sentence.contains(key));
            // Telemetry that runs again is calibrated with today's transform, so its gains may differ in the last
            // digits.
            Predicate<String> gains = name -> name.matches("monitor/fy2c-vissr/ebb-ir1(/.*)?\\.json");
            assertThat(store.published())
                    .as("%s, cut: %s", key, cut)
                    .containsOnlyKeys(clean.published().keySet())
                    .allSatisfy((name, version) -> assertThat(gains.test(name)
                                    || version.equals(clean.published().get(name)))
                            .as(name)
                            .isTrue());
            assertThat(Withdrawal.holds(store, EBB + "lake3.csv")).isTrue();
            // The others only save work or tell of other documents, and come back by themselves.
            if (!key.matches(
                    cut
                            ? "state/(stored|listing|sums/[^/]+/(merged|days))/.*"
                            : "state/(stored|listing|upgraded|reanalysis|watch|sites|arrivals|choices|announced|followers|sums/[^/]+/(merged|days))/.*|.*(background.*|[0-9a-f]{16}\\.nc)")) {
                assertThat(Stream.of(report.damaged(), report.missing(), report.derived())
                                .flatMap(List::stream))
                        .as("cut: %s", cut)
                        .contains(key);
            }
            assertThat(Functions.rebuild(store, true).clean())
                    .as("%s a second time", key)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "state/ledgers/fy2c-vissr/ebb-ir1.json",
                "coefficients/fy2c-vissr/ebb-ir1.periods.json",
                "monitor/fy2c-vissr/ebb-ir1.json",
                "state/ledgers/fy2c-vissr/telemetry/ir1/2023-01-28.json"
            })
    void aRunNamesWhatItCannotReadAndOtherInstrumentsGoOn(String key) {
        for (String damage : List.of("cut", "emptied", "deleted")) {
            MemoryStore store = copy(clean);
            switch (damage) {
                case "cut" ->
                    store.write(key, Arrays.copyOf(store.read(key).orElseThrow().bytes(), 40));
                case "emptied" -> store.write(key, new byte[] {'{', '}'});
                default -> store.delete(key);
            }
            IntStream.range(0, 7)
                    .forEach(hour -> store.write(EBB + "new" + hour + ".csv", Uploads.telemetry(24 * 28 + hour, true)));
            store.write(PAIRS + "new.csv", Uploads.pairs(100));

            assertThat(drain(store).all(false).faults())
                    .hasSize(7)
                    .allSatisfy((upload, fault) -> assertThat(fault).contains(key, "radcal rebuild"));
            assertThat(RunRecord.read(store, Upload.of(PAIRS + "new.csv").orElseThrow())
                            .orElseThrow()
                            .status())
                    .isEqualTo("done");
            assertThat(Functions.rebuild(store, false).unrecoverable()).isEmpty();
            assertThat(drain(store).all(false).faults()).isEmpty();
        }
    }

    @Test
    void allStateIsMadeAgainAndAShareWhoseFileIsGoneIsReported() {
        MemoryStore store = copy(clean);
        store.list("state/").toList().forEach(entry -> store.delete(entry.key()));
        Map<String, String> before = store.published();
        assertThat(Functions.rebuild(store, true).rerun()).isNotEmpty();
        assertThat(store.published()).isEqualTo(before);
        assertThat(Functions.rebuild(store, false).unrecoverable()).isEmpty();
        assertThat(coefficients(store)).isEqualTo(coefficients(clean));

        store.delete(EBB + "lake1.csv");
        store.delete("state/ledgers/fy2c-vissr/ebb-ir1.json");
        assertThat(Functions.rebuild(store, false).unrecoverable())
                .singleElement()
                .asString()
                .contains("lake1.csv is gone", "ebb-ir1.json is lost");
    }

    @Test
    void theNextDrainCompletesAWithdrawalThatWasKilledAtAnyWrite() {
        Upload pairs =
                Upload.of(clean.list(PAIRS).findFirst().orElseThrow().key()).orElseThrow();
        MemoryStore finished = copy(clean);
        Drain whole = drain(finished);
        new Withdrawals(whole).withdraw(pairs);
        whole.only(List.of());
        assertThat(finished.published()).isNotEqualTo(clean.published());
        assertThat(finished.list(Keys.ACTION.folder())).isEmpty();

        for (int survived = 0; ; survived++) {
            MemoryStore store = copy(clean);
            AtomicInteger left = new AtomicInteger(survived);
            try {
                new Withdrawals(drain(new Forwarding(store) {
                            @Override
                            protected <T> T call(String name, String key, Supplier<T> work) {
                                if (Set.of("write", "swap", "delete").contains(name) && left.getAndDecrement() <= 0) {
                                    throw new CancellationException("killed");
                                }
                                return work.get();
                            }
                        }))
                        .withdraw(pairs);
                assertThat(survived).isGreaterThan(5);
                return;
            } catch (CancellationException killed) {
                assertThat(drain(store).all(false).faults()).isEmpty();
                assertThat(store.published())
                        .as("killed after %d writes", survived)
                        .isEqualTo((Withdrawal.holds(store, pairs.key()) ? finished : clean).published());
                assertThat(store.list(Keys.ACTION.folder())).isEmpty();
            }
        }
    }

    @Test
    void aCopiedStoreReadsEachUploadOnceMore(@TempDir Path folder) throws IOException {
        TestStore first = new TestStore(folder)
                .put(EBB + "a.csv", Uploads.telemetry(1, true))
                .drain();
        List<String> fetched = new ArrayList<>();
        Store copied = new Forwarding(copy(first.store)) {
            @Override
            protected <T> T call(String name, String key, Supplier<T> work) {
                if (name.equals("fetch")) {
                    fetched.add(key);
                }
                return work.get();
            }
        };

        IntStream.range(0, 3)
                .forEach(
                        round -> assertThat(drain(copied).all(false).outcomes()).noneMatch(Pipeline.Outcome::ran));

        assertThat(fetched).containsExactly(EBB + "a.csv");
    }
}
