package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

class PipelineTest {
    private static final String LAB = "in/lab/fy4b-giirs/lw-campaign.nc";
    private static final String ORBIT = "in/orbit/fy4b-giirs/lw-granule.nc";
    private static final String MU = "coefficients/fy4b-giirs/nonlinearity-lw/latest.json";
    private static final String TELEMETRY = "in/ebb/fy2c-vissr/telemetry.csv";

    @TempDir
    Path folder;

    private TestStore store;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(folder.resolve("store"));
    }

    private void campaign(String key, String condition, int seed, double... kelvins) throws IOException {
        GranuleWriter.write(
                store.place(key),
                new Interferometer(ChannelGrid.between(640, 1170, 0.625), new int[] {22}, 0.5, seed)
                        .campaign(kelvins, Double.NaN),
                "LW",
                condition);
    }

    /** A store that shows each call to a listener first. */
    private Store watched(BiConsumer<String, Object[]> listener) {
        return (Store) java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Store.class}, (proxy, method, arguments) -> {
                    listener.accept(method.getName(), arguments);
                    try {
                        return method.invoke(store.store, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @Test
    void aGranuleWaitsForItsMuAndThenFinishesUnaided() throws IOException {
        store.copy(Outside.TEST_DATA, ORBIT).event(ORBIT);
        store.expect(ORBIT, "waiting", "in/lab/fy4b-giirs/");
        store.copy(Outside.TEST_DATA, LAB).event(LAB);
        assertThat(store.expect(ORBIT, "done").at("/coefficients/nonlinearity-lw"))
                .isEqualTo(store.json(MU).path("version"));
        assertThat(store.keys("state/waiting/")).isEmpty();
    }

    @Test
    @Tag("slow")
    void aWakeIsNotMissedWhereverThePublisherCutsIn() throws IOException {
        for (int step = 0, calls = 1; step < calls; step++) {
            store = new TestStore(folder.resolve("race" + step)).copy(Outside.TEST_DATA, ORBIT);
            campaign(LAB, "hot", 1, 200, 260, 320);
            List<Upload> woken = new ArrayList<>();
            AtomicInteger count = new AtomicInteger();
            int cut = step;
            Store racing = watched((method, arguments) -> {
                if (count.getAndIncrement() == cut) {
                    Functions.pipeline(store.store, woken::add)
                            .process(Upload.of(LAB).orElseThrow(), false);
                }
            });
            Functions.pipeline(racing, woken::add).process(Upload.of(ORBIT).orElseThrow(), false);
            woken.forEach(upload -> store.event(upload.key()));
            calls = store.store.head(MU).isPresent() ? step + 2 : 0;
            store.expect(ORBIT, calls > 0 ? "done" : "waiting");
            assertThat(calls > 0 || step > 10).isTrue();
        }
    }

    @Test
    void aRepeatDoesNothingAndChangedContentRunsAgain() throws IOException {
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        BooleanSupplier runs = () -> pipeline.process(Upload.of(TELEMETRY).orElseThrow(), false)
                .orElseThrow()
                .ran();
        String rows = Files.readString(Outside.TEST_DATA.resolve(TELEMETRY));
        store.put(TELEMETRY, rows);
        assertThat(List.of(runs.getAsBoolean(), runs.getAsBoolean())).containsExactly(true, false);
        store.put(TELEMETRY, rows);
        assertThat(runs.getAsBoolean()).isFalse();
        Files.writeString(store.product(TELEMETRY, "result.json"), "{\"format\": 1, \"sta");
        assertThat(runs.getAsBoolean()).isTrue();
        store.put(TELEMETRY, rows.replace("289.10", "289.20"));
        assertThat(runs.getAsBoolean()).isTrue();
    }

    @Test
    void newCoefficientsOrSettingsMakeAProductStaleUntilItIsReprocessed() throws IOException {
        String first = store.copy(Outside.TEST_DATA, LAB, ORBIT)
                .drain()
                .json(MU)
                .path("version")
                .asText();
        campaign("in/lab/fy4b-giirs/hot.nc", "HOT", 1, 200, 260, 320);
        assertThat(store.drain().stale(ORBIT)).isTrue();
        assertThat(store.result(ORBIT).at("/coefficients/nonlinearity-lw").asText())
                .isEqualTo(first);
        assertThat(store.json(MU.replace("latest", first)).path("conditions")).hasSize(1);
        assertThat(store.reprocess().stale(ORBIT)).isFalse();
        store.put("config/fy4b-giirs.yaml", "orbit:\n  mode: none\n");
        assertThat(List.of(store.stale(ORBIT), store.stale(LAB))).containsExactly(true, false);
        assertThat(store.reprocess().result(ORBIT).path("mode").asText()).isEqualTo("none");
    }

    @Test
    void aReplacedUploadReplacesItsContribution() throws IOException {
        campaign("in/lab/fy4b-giirs/a.nc", "cold", 1, 200, 260, 320);
        JsonNode alone = store.drain().json(MU);
        campaign("in/lab/fy4b-giirs/b.nc", "hot", 2, 200, 260, 320);
        store.drain();
        campaign("in/lab/fy4b-giirs/b.nc", "normal", 2, 200, 260, 320);
        assertThat(store.drain().json(MU).path("conditions").valueStream().map(JsonNode::asText))
                .containsExactly("cold", "normal");
        campaign("in/lab/fy4b-giirs/b.nc", "normal", 2, 200, 320);
        store.drain().expect("in/lab/fy4b-giirs/b.nc", "waiting", "2 temperatures", "at least three");
        assertThat(store.json(MU)).isEqualTo(alone);
    }

    @Test
    @Tag("slow")
    void anyOrderAndAnyConcurrencyPublishTheSame() throws Exception {
        Map<String, String> expected =
                store.copy(Outside.TEST_DATA, "in/", "config/").drain().published();
        for (int seed = 0; seed < 2; seed++) {
            TestStore other = new TestStore(folder.resolve("order" + seed)).copy(Outside.TEST_DATA, "config/");
            List<String> keys = new ArrayList<>(store.keys("in/"));
            keys.addAll(store.keys("in/"));
            Collections.shuffle(keys, new Random(seed));
            ExecutorService workers = Executors.newFixedThreadPool(1 + 3 * seed);
            for (Future<JsonNode> done : workers.invokeAll(keys.stream()
                    .<Callable<JsonNode>>map(
                            key -> () -> other.copy(Outside.TEST_DATA, key).event(key))
                    .toList())) {
                done.get();
            }
            workers.shutdown();
            other.drain();
            keys.forEach(key -> other.expect(key, "done"));
            assertThat(other.reprocess().published()).isEqualTo(expected);
        }
    }

    @Test
    @Tag("slow")
    void aFullDiskAtAnyWriteLeavesNoHalfProductAndTheNextRunRecovers() throws IOException {
        Map<String, String> expected =
                store.copy(Outside.TEST_DATA, LAB, ORBIT).drain().published();
        byte[] spectra = Files.readAllBytes(store.product(ORBIT, "spectra.nc"));
        for (int room = 0; ; room++) {
            store = new TestStore(folder.resolve("full" + room)).copy(Outside.TEST_DATA, LAB, ORBIT);
            AtomicInteger left = new AtomicInteger(room);
            Store filling = watched((method, arguments) -> {
                if (Set.of("write", "swap").contains(method) && left.getAndDecrement() <= 0) {
                    throw new UncheckedIOException(new IOException("No space left on device"));
                }
            });
            Map<Upload, String> faults = Functions.drain(filling, null, (upload, queued) -> {})
                    .all(false)
                    .faults();
            if (faults.isEmpty()) {
                assertThat(room).isGreaterThan(8);
                return;
            }
            assertThat(faults).containsValue("No space left on device");
            assertThat(store.product(ORBIT, "result.json")).doesNotExist();
            assertThat(store.keys(".work/")).containsExactly(".work/locks");
            assertThat(store.drain().published()).isEqualTo(expected);
            assertThat(store.product(ORBIT, "spectra.nc")).hasBinaryContent(spectra);
        }
    }

    @Test
    @Tag("slow")
    void theStoreRequestsOfAnUploadDoNotGrowWithTheStore() throws IOException {
        store.copy(Outside.TEST_DATA, LAB, ORBIT, "in/ebb/", "config/").drain();
        for (String key : List.of(TELEMETRY, ORBIT)) {
            Set<Integer> counts = new HashSet<>();
            for (int n = 0; n < 25; n++) {
                AtomicInteger calls = new AtomicInteger();
                Store counted = watched((method, arguments) -> calls.addAndGet(
                        method.equals("list")
                                ? 1 + store.keys((String) arguments[0]).size()
                                : 1));
                store.put(key + n, Outside.TEST_DATA.resolve(key));
                Functions.pipeline(counted, upload -> {})
                        .process(Upload.of(key + n).orElseThrow(), false);
                counts.add(calls.get());
            }
            assertThat(counts).hasSize(1);
            Outside.measured("store calls for " + key, counts.iterator().next());
        }
    }

    @Test
    void misplacedFilesAreSentToTheRightPlaceAndOthersGoOn() throws IOException {
        Map<String, List<String>> cases = Map.of(
                "in/orbit/fy4b-giirs/a.nc",
                List.of(LAB, "in/lab/"),
                "in/lab/fy4b-giirs/b.nc",
                List.of(ORBIT, "in/orbit/"),
                "in/matchup/fy4b-giirs/c.nc",
                List.of(ORBIT, "in/orbit/"),
                "in/lab/fy4b-girs/d.nc",
                List.of(LAB, "fy4b-giirs"),
                "in/lab/fy2c-vissr/e.csv",
                List.of(TELEMETRY, "in/ebb/fy2c-vissr/"),
                "in/matchup/sdgsat1-tis/f.csv",
                List.of(TELEMETRY, "in/ebb/"),
                "in/lab/g.nc",
                List.of(LAB, "in/<function>/<instrument>/"),
                "in/labs/fy4b-giirs/h.nc",
                List.of(LAB, "lab, ebb"),
                "in/ebb/fy2c-vissr/i.nc",
                List.of(LAB, "in/lab/"),
                "in/matchup/sdgsat1-tis/j.nc",
                List.of("in/matchup/fy3e-hiras/granule-2021-12-21.nc", "fy3e-hiras"));
        for (Map.Entry<String, List<String>> one : cases.entrySet()) {
            store.put(one.getKey(), Outside.TEST_DATA.resolve(one.getValue().get(0)));
        }
        List<String> ignored = Stream.of(".hidden", "a.nc.part", "~$book.xlsx", "x_$folder$", ".sync/a.nc", "Thumbs.db")
                .map(name -> "in/lab/fy4b-giirs/" + name)
                .toList();
        ignored.forEach(key -> store.put(key, "x"));
        store.copy(Outside.TEST_DATA, TELEMETRY).drain().expect(TELEMETRY, "done");
        cases.forEach((key, one) -> store.expect(key, "rejected", one.get(1)));
        assertThat(store.keys("products/").stream().filter(key -> key.endsWith("result.json")))
                .hasSize(cases.size() + 1);
        store.put("config/fy4b-girs.yaml", "extends: fy4b-giirs\n").drain().expect("in/lab/fy4b-girs/d.nc", "done");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "orbit: {sigmaa: 1}|\"sigmaa\" is unknown in orbit",
                "mode: none|did you mean orbit.mode?",
                "orbit: {mode: fast}|iterative, no-iteration",
                "orbit: {sigma: much}|orbit.sigma is \"much\"",
                "interferometer: {bands: {lw: {valid_cm: [600, 700]}}}|interferometer.bands.lw: valid_cm",
                "interferometer: {bands: {sw: {wide: [1, 2]}}}|\"wide\" is unknown",
                "orbit: [1|not valid YAML",
                "extends: fy9|fy4a-giirs",
                "just text|not a map"
            })
    void aMistakeInAProfileIsNamed(String yaml, String words) throws IOException {
        store.put(LAB, "never read")
                .put("config/fy4b-giirs.yaml", yaml)
                .drain()
                .expect(LAB, "rejected", "config/fy4b-giirs.yaml", words);
    }

    @Test
    void aStoreOfFormat1OpensWhole() throws IOException {
        Map<String, String> published = store.unzip("store-format-1.zip").published();
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        assertThat(pipeline.survey().list("in/").stream()
                        .map(Pipeline.Listing::status)
                        .distinct())
                .containsExactlyInAnyOrder("done", "waiting", "rejected");
        assertThat(pipeline.survey().list("in/").stream().filter(Pipeline.Listing::stale))
                .isEmpty();
        for (String instrument : store.store.folders("coefficients/")) {
            Catalogue catalogue = new Catalogue(store.store, instrument);
            assertThat(catalogue.kinds())
                    .allSatisfy(kind -> assertThat(
                                    catalogue.timeline(kind).inForce().periods().values())
                            .extracting(Period::words)
                            .containsExactly("for all time"));
        }
        Dashboard dashboard = new Dashboard(store.store, pipeline);
        for (String instrument : store.store.folders("coefficients/")) {
            assertThat(dashboard.page("/instrument", name -> instrument)).isPresent();
            store.store
                    .folders("coefficients/" + instrument + "/")
                    .forEach(kind -> assertThat(dashboard.page(
                                    "/coefficients",
                                    name -> Map.of("instrument", instrument, "kind", kind)
                                            .getOrDefault(name, "")))
                            .isPresent());
        }
        // Running everything again reads every ledger and sum, and must arrive at what is there.
        store.keys("products/").stream()
                .filter(key -> key.endsWith("result.json"))
                .forEach(store.store::delete);
        assertThat(store.drain().published().keySet())
                .containsAll(published.keySet())
                .filteredOn(key -> !published.containsKey(key) && !key.contains("/watch/"))
                .containsExactlyInAnyOrder(
                        "monitor/fy4b-giirs/orbit-lw.json",
                        "monitor/sdgsat1-tis/bias-fy4a-agri/2022-11.json",
                        "monitor/fy2c-vissr/ebb-ir1.json",
                        "monitor/fy2c-vissr/ebb-ir1.sites.json",
                        "monitor/fy3e-hiras/omb/map/2021-12.json",
                        "monitor/metopc-iasi/omb/map/2021-12.json",
                        "coefficients/sdgsat1-tis/gsics-fy4a-agri/reanalysis.nc");
        campaign("in/lab/fy4b-giirs/later.nc", "later", 1, 200, 260, 320);
        assertThat(store.drain().json(MU).path("conditions")).hasSize(2);
        store.put(MU, "{\"format\": 2}");
        assertThatThrownBy(() -> store.json(MU)).hasMessageContaining("upgrade radcal");
    }
}
