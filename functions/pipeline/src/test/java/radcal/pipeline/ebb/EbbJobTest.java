package radcal.pipeline.ebb;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

class EbbJobTest {
    private static final String FOLDER = "in/ebb/fy2c-vissr/";
    private static final String OCTOBER = FOLDER + "telemetry-october.csv";
    /** The samples follow the published transform, which would otherwise be kept; this makes the fit do the work. */
    private static final String NO_PUBLISHED = "ebb: {published_model: none}";

    @TempDir
    Path folder;

    private static List<String> lake() throws IOException {
        return Files.readAllLines(Outside.shared("samples/" + FOLDER + "lake-2005.csv"));
    }

    private TestStore store(String name) throws IOException {
        return new TestStore(folder.resolve(name)).copy(Outside.shared("samples"), "config/", OCTOBER);
    }

    private static void assertOctoberIsRight(TestStore store, String what) throws IOException {
        double[] truth = Outside.column(Outside.numbers(Outside.shared("samples/truth/t-ebb-october.csv")), 1);
        double[] found = store.column(OCTOBER, "calibration.csv", "t_ebb");
        double[] stated = store.column(OCTOBER, "calibration.csv", "uncertainty_k");
        assertThat(Outside.measured(
                        "T_EBB " + what + ", K RMS",
                        Moments.of(IntStream.range(0, truth.length)
                                        .mapToDouble(i -> found[i] - truth[i])
                                        .toArray())
                                .rms()))
                .isLessThan(0.25);
        assertThat(Outside.measured(
                        "share within the uncertainty",
                        IntStream.range(0, truth.length)
                                        .filter(i -> Math.abs(found[i] - truth[i]) <= stated[i])
                                        .count()
                                / (double) truth.length))
                .isGreaterThan(0.68);
        assertThat(Outside.measured("stated uncertainty, K", Moments.of(stated).mean()))
                .isLessThan(0.4);
    }

    @Test
    void thePublishedTransformServesUntilAFitAndStaysIfItPredictsBetter() throws IOException {
        TestStore store = store("published");
        assertThat(store.event(OCTOBER).path("warnings").toString()).contains("published one is used");
        store.put(FOLDER + "lake.csv", String.join("\n", lake())).reprocess();
        assertThat(store.result(OCTOBER).at("/channels/ir1/reason").asText()).contains("published transform is kept");
        assertOctoberIsRight(store, "as shipped");
    }

    @Test
    void theFitHoldsWithCloudAndSplitUploadsInAnyOrder() throws IOException {
        TestStore whole = store("whole").put("config/fy2c-vissr.yaml", NO_PUBLISHED);
        assertThat(whole.event(OCTOBER).path("status").asText()).isEqualTo("waiting");
        whole.put(FOLDER + "lake.csv", String.join("\n", lake())).event(FOLDER + "lake.csv");
        assertOctoberIsRight(whole, "fitted");

        List<String> rows = new ArrayList<>(lake().subList(1, 42));
        for (int i = 0; i < 3; i++) {
            String[] cells = rows.get(10 * i).replace(":00:00Z", ":30:00Z").split(",");
            cells[9] = Double.toString(Double.parseDouble(cells[9]) + 20 + 15 * i);
            rows.add(String.join(",", cells));
        }
        Set<JsonNode> versions = new HashSet<>();
        for (int seed = 0; seed < 3; seed++) {
            TestStore split = store("split" + seed).put("config/fy2c-vissr.yaml", NO_PUBLISHED);
            Collections.shuffle(rows, new Random(seed));
            for (int from = 0; from < rows.size(); from += 4 + 6 * seed) {
                String key = FOLDER + "part" + from + ".csv";
                split.put(
                                key,
                                lake().get(0) + "\n"
                                        + String.join(
                                                "\n",
                                                rows.subList(
                                                        Math.max(0, from - 1),
                                                        Math.min(rows.size(), from + 4 + 6 * seed)))
                                        + "\n")
                        .event(key);
            }
            JsonNode result = split.event(OCTOBER);
            assertThat(result.at("/channels/ir1/site_rows").asInt()).isEqualTo(44);
            assertThat(result.at("/channels/ir1/outliers")).hasSize(3);
            assertOctoberIsRight(split, "with cloud, split");
            versions.add(result.path("coefficients"));
        }
        assertThat(versions).hasSize(1);
    }

    @Test
    void anotherImagerNeedsOnlyAProfileAndABadRowIsReported() throws IOException {
        String rows = Files.readString(Outside.TEST_DATA.resolve(FOLDER + "lake.csv"))
                .replace("t_calibration", "T Scan")
                .replace("ir1", "TIR")
                .replaceFirst("289.10", "oops");
        TestStore store = new TestStore(folder)
                .put(
                        "config/mine.yaml",
                        "ebb:\n  mirrors: [scan, secondary]\n  channels:\n    tir: {band_um: [10.3, 11.3]}\n")
                .put("in/ebb/mine/a.csv", rows)
                .drain();
        assertThat(store.expect("in/ebb/mine/a.csv", "done", "40 row")
                        .path("warnings")
                        .toString())
                .contains("a.csv, line 2", "oops", "nominal band");
        assertThat(store.column("in/ebb/mine/a.csv", "calibration.csv", "t_ebb"))
                .hasSize(41)
                .startsWith(Double.NaN);
        assertThat(store.json("coefficients/mine/ebb-tir/latest.json")
                        .at("/transform/slopes")
                        .has("scan"))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "in/ebb/fy2c-vissr/lake-2005.csv, calibration.csv, gain",
        "in/ebb/fy2c-vissr/telemetry-october.csv, calibration.csv, t_ebb",
        "in/matchup/sdgsat1-tis/lakes.csv, matchups.csv, bias_k"
    })
    @Tag("slow")
    void eachSampleTableGivesTheSameInEveryForm(String key, String product, String column) throws IOException {
        Path forms = Files.createDirectory(folder.resolve("forms"));
        Outside.python("openpyxl", Outside.script("table_forms.py"), Outside.shared("samples/" + key), forms);
        TestStore clean = new TestStore(folder.resolve("clean"))
                .copy(Outside.shared("samples"), key)
                .drain();
        assertThat(forms.toFile().list()).hasSizeGreaterThan(14);
        for (File form : forms.toFile().listFiles()) {
            TestStore store = new TestStore(folder.resolve(form.getName()))
                    .put(key, form.toPath())
                    .drain();
            assertThat(store.result(key).path("message"))
                    .as(form.getName())
                    .isEqualTo(clean.result(key).path("message"));
            assertThat(store.result(key).path("site_rows"))
                    .as(form.getName())
                    .isEqualTo(clean.result(key).path("site_rows"));
            assertThat(TestStore.worst(store.column(key, product, column), clean.column(key, product, column)))
                    .as(form.getName())
                    .isLessThan(1e-6);
            assertThat(Files.readAllLines(store.product(key, product)).get(2).split(",")[0])
                    .as(form.getName())
                    .isEqualTo(Files.readAllLines(clean.product(key, product))
                            .get(2)
                            .split(",")[0]);
        }
    }
}
