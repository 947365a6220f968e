package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.format.Inventory;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Checking files gives what running them would, and leaves the store as it was. */
class TrialTest {
    private static final String LAB = "in/lab/fy4b-giirs/lw-campaign.nc";
    private static final String ORBIT = "in/orbit/fy4b-giirs/lw-granule.nc";

    @TempDir
    Path folder;

    private static List<Trial.Finding> check(Store store, Map<String, Path> files) {
        Map<Upload, Path> uploads = new LinkedHashMap<>();
        new TreeMap<>(files)
                .descendingMap()
                .forEach((key, file) -> uploads.put(Upload.of(key).orElseThrow(), file));
        return Functions.check(store, null, uploads, upload -> {});
    }

    private Inventory.Summary table(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), text);
        return check(new MemoryStore(), Map.of("in/ebb/fy2c-vissr/a.csv", file))
                .get(0)
                .files()
                .get(0)
                .inventory();
    }

    @Test
    void filesInTheWrongOrderGiveTheResultsOfARun() throws IOException {
        TestStore real = new TestStore(folder).copy(Outside.TEST_DATA, "config/");
        Map<String, Path> files = new TestStore(Outside.TEST_DATA)
                .keys("in/").stream().collect(Collectors.toMap(key -> key, Outside.TEST_DATA::resolve));
        List<Trial.Finding> findings = check(real.store, files);
        real.copy(Outside.TEST_DATA, "in/").drain();
        assertThat(findings).hasSameSizeAs(files.keySet()).allSatisfy(finding -> {
            RunRecord run =
                    RunRecord.read(real.store, finding.result().upload()).orElseThrow();
            assertThat(List.of(
                            finding.result().message(),
                            finding.result().figures().toString(),
                            finding.result().coefficients()))
                    .containsExactly(run.message(), run.figures().toString(), run.coefficients());
            assertThat(finding.files().get(0).inventory().content()).isNotBlank();
        });
    }

    @Test
    void theStoreIsOnlyReadThoughAnAlertOpensAndAnotherUploadWakes() throws IOException {
        TestStore real = new TestStore(folder)
                .copy(Outside.TEST_DATA, ORBIT)
                .put("config/fy4b-giirs.yaml", "interferometer: {bands: {lw: {nedn_limit: 0.001}}}")
                .drain();
        Set<String> calls = new ConcurrentSkipListSet<>();
        Store watched = new Forwarding(real.store) {
            @Override
            protected <T> T call(String name, String key, Supplier<T> work) {
                calls.add(name);
                return work.get();
            }

            @Override
            public List<Notifier> notifiers() {
                calls.add("notifiers");
                return List.of();
            }
        };
        List<Trial.Finding> findings = check(
                watched, Map.of(LAB, Outside.TEST_DATA.resolve(LAB), ORBIT + "2", Outside.TEST_DATA.resolve(ORBIT)));
        assertThat(findings.get(0).result().warnings()).anyMatch(warning -> warning.startsWith("Alert: The noise"));
        assertThat(findings.get(1).wakes()).containsExactly(ORBIT);
        assertThat(calls).isSubsetOf("head", "read", "tag", "list", "folders", "fetch");
    }

    @Test
    void everyChoiceAboutATableIsStated() throws IOException {
        Inventory.Summary found = table("""
                Zeit der Messung
                time;channel;dn_space;dn_blackbody;T_Blackbody (C);t_primary;t_secondary;t_refraction;t_calibration;dn_site;note
                15.11.05 03:00;ir1;1000;480,5;16;277;287;276;273;-999;x
                """);
        assertThat(found.format()).contains("semicolons", "1 row", "line 2");
        assertThat(found.from()).contains("2005-11-15T03:00:00Z");
        assertThat(found.unread()).containsExactly("note");
        assertThat(found.read())
                .contains(
                        new Inventory.Item("t_blackbody", "column 5, headed \"T_Blackbody (C)\"", "C, converted to K"));
        assertThat(String.join("\n", found.assumptions()))
                .contains(
                        "for t_primary, t_secondary, t_refraction, t_calibration, so K",
                        "decimal mark",
                        "day first",
                        "1970 and 2069",
                        "UTC",
                        "dn_site, -999 is taken as a missing");
    }

    @Test
    void aRejectedFileStillShowsWhatItHas() throws IOException {
        assertThat(table("time,Kanal\n2005-01-01,ir1\n").unread()).containsExactly("kanal");
    }

    @Test
    void aRealGranulesShapesAndGuessedAxesAreStated() throws IOException {
        Path file;
        try (Stream<Path> files = Files.list(Outside.shared("real/giirs"))) {
            file = files.findFirst().orElseThrow();
        }
        Inventory.Summary found = check(new MemoryStore(), Map.of("in/matchup/fy4a-giirs/" + file.getFileName(), file))
                .get(0)
                .files()
                .get(0)
                .inventory();
        assertThat(found.read()).contains(new Inventory.Item("ES_RealLW", "float [689, 128]", "mW/(m2 sr cm-1)"));
        assertThat(found.assumptions())
                .anyMatch(assumption -> assumption.contains("ES_RealLW are taken as channel, detector"));
        assertThat(found.from().orElseThrow()).startsWith("2024-01-02T23:");
    }
}
