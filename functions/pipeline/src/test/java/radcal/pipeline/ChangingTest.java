package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.matchup.Band;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Period;

/** Instruments that step, from a simulator that shares no code with this project. */
class ChangingTest {
    private static final String EBB = "in/ebb/fy2c-vissr/";
    private static final String PAIRS = "in/matchup/sdgsat1-tis/pairs.csv";
    private static final String GSICS = "coefficients/sdgsat1-tis/gsics-fy4a-agri/";
    private static final Band B2 = Band.ofConstants(838.7063, 1342.7187);

    @TempDir
    Path folder;

    private TestStore store() throws IOException {
        return new TestStore(folder.resolve("store")).copy(Outside.shared("samples"), "config/");
    }

    @ParameterizedTest
    @ValueSource(ints = {166, 191})
    void theBlackbodysStepIsFoundAndEachSideIsRight(int lines) throws IOException {
        List<String> lake = Files.readAllLines(Outside.shared("changing/lake-step.csv"));
        TestStore store = store().put(EBB + "lake.csv", String.join("\n", lake.subList(0, lines)))
                .put(EBB + "telemetry.csv", Outside.shared("changing/telemetry-step.csv"))
                .drain();
        double[] truth = Outside.column(Outside.numbers(Outside.shared("changing/telemetry-step.csv")), 9);
        double[] found = store.column(EBB + "telemetry.csv", "calibration.csv", "t_ebb");
        for (int side = 0; side < 2; side++) {
            assertThat(Outside.measured(
                            "T_EBB on side " + side + " of a step, " + (lines - 161) + " rows after it, K RMS",
                            Moments.of(IntStream.range(40 * side, 40 * side + 40)
                                            .mapToDouble(row -> found[row] - truth[row])
                                            .toArray())
                                    .rms()))
                    .isLessThan(0.3);
        }
        assertThat(store.periods("fy2c-vissr", "ebb-ir1"))
                .extracting(Period::words)
                .containsExactly("until 2006-01-01", "from 2006-01-01 on");
        assertThat(store.alerts()).singleElement().asString().contains("step of +1.");
        assertThat(store.result(EBB + "lake.csv").path("warnings").toString()).contains("step");

        List<String> telemetry = Files.readAllLines(Outside.shared("changing/telemetry-step.csv"));
        store.put(EBB + "gap.csv", telemetry.get(0) + "\n" + telemetry.get(1).replace("2005-06-01", "2005-12-28"))
                .drain();
        assertThat(store.column(EBB + "gap.csv", "calibration.csv", "uncertainty_k")[0])
                .isCloseTo(1.5 / Math.sqrt(2), within(0.2));

        store.put("config/fy2c-vissr.yaml", "ebb: {events: [2006-01-01]}").reprocess();
        assertThat(store.alerts()).isEmpty();
        assertThat(store.periods("fy2c-vissr", "ebb-ir1")).hasSize(2);
        assertThat(store.column(EBB + "gap.csv", "calibration.csv", "uncertainty_k")[0])
                .isLessThan(0.5);
    }

    @Test
    void theImagersStepIsFoundAndEveryDayHasItsCorrection() throws IOException {
        TestStore store =
                store().put(PAIRS, Outside.shared("changing/pairs-step.csv")).drain();
        JsonNode latest = store.json(GSICS + "latest.json");
        assertThat(Outside.measured(
                        "bias after a step of −1 K",
                        latest.at("/bands/B2/standard_scene_bias_k").asDouble()))
                .isCloseTo(-1, within(0.1));
        assertThat(latest.at("/trends/B2/days").asInt()).isEqualTo(20);
        assertThat(store.alerts()).singleElement().asString().contains("between 2023-04-10 and 2023-04-11");
        assertThat(TestStore.worst(
                        TestStore.values(store.root.resolve(GSICS + "reanalysis.nc"), "std_scene_tb_bias"),
                        IntStream.range(0, 120)
                                .mapToDouble(day -> day < 100 ? 0 : -1)
                                .toArray()))
                .isLessThan(0.1);

        Path table = Files.writeString(
                folder.resolve("scenes.csv"),
                Text.of(
                        "note;time;band;radiance\n=a;2023-03-15 12:00;B2;{}\nb;2023-04-28;b2;{}\nc;2021-01-01;B2;8\nd;2023-04-28;B3;8\n",
                        B2.radiance(290),
                        B2.radiance(289)));
        Path out = folder.resolve("out.csv");
        assertThat(Functions.apply(store.store, "sdgsat1-tis", table, Optional.empty(), out)
                        .corrected())
                .isEqualTo(2);
        List<String[]> rows = Files.readAllLines(out).stream()
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(rows.get(0))
                .startsWith(
                        "note",
                        "time",
                        "band",
                        "radiance",
                        "corrected_radiance",
                        "corrected_radiance_uncertainty",
                        "version");
        assertThat(rows.get(1)[0]).isEqualTo("'=a");
        for (String[] row : rows.subList(1, 3)) {
            assertThat(Outside.measured("apply at " + row[1] + ", K", B2.temperature(Double.parseDouble(row[4])) - 290))
                    .isCloseTo(0, within(0.1));
            assertThat(store.root.resolve(GSICS + row[6] + ".json")).exists();
        }
        assertThat(rows.subList(3, 5)).allMatch(row -> row[4].isEmpty() && row[8].startsWith("no correction"));

        Files.writeString(table, "time,band,radiance\n2024-01-01,B2,8\n");
        assertThatThrownBy(() -> Functions.apply(store.store, "sdgsat1-tis", table, Optional.empty(), out))
                .hasMessageContainingAll("scenes.csv", "no version", "from 2023-01-01 until 2023-05-15");
    }

    @Test
    void noiseInTheReferenceDoesNotPullTheSlope() throws IOException {
        JsonNode band = store().put(PAIRS, Outside.shared("changing/pairs-noisy.csv"))
                .drain()
                .json(GSICS + "latest.json")
                .at("/bands/B2");
        assertThat(Outside.measured(
                        "slope of noisy pairs less 1", band.path("slope").asDouble() - 1))
                .isCloseTo(
                        0,
                        within(2
                                * Outside.measured(
                                        "its standard error",
                                        band.path("slope_se").asDouble())));
    }

    @Test
    void anImportedCorrectionOverridesItsDaysAndIsMarked() throws IOException {
        TestStore store =
                store().put(PAIRS, Outside.shared("changing/pairs-step.csv")).drain();
        Path own = Files.writeString(
                folder.resolve("agency.json"),
                "{\"valid_from\": \"2023-02-01\", \"valid_to\": \"2023-03-01\", \"bands\": {\"B2\": {\"slope\": 1.02, \"offset\": 0.1}}}");
        store.edit(
                editor -> editor.importFile("sdgsat1-tis", "gsics-fy4a-agri", own, Optional.empty(), Optional.empty()));
        Path table = Files.writeString(
                folder.resolve("a.csv"), "time,band,radiance\n2023-02-28T23:59:59Z,B2,8.26\n2023-03-01,B2,8.26\n");
        Functions.apply(store.store, "sdgsat1-tis", table, Optional.empty(), folder.resolve("out.csv"));
        List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
        assertThat(lines.get(1)).contains(",8.26,8,,", ",imported,");
        assertThat(lines.get(2)).contains(",fitted,");
    }
}
