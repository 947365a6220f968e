package radcal.pipeline.matchup.imager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;

/** Instruments that need no correction are left as they are, or get none. */
class PerfectTest {
    private static TestStore store;
    private static Path scratch;

    @BeforeAll
    static void drain(@TempDir Path folder) throws IOException {
        scratch = folder;
        store = new TestStore(folder.resolve("store"))
                .copy(Outside.shared("perfect"), "in/", "config/")
                .drain();
    }

    private static JsonNode latest(String instrument, String reference) {
        return store.json("coefficients/" + instrument + "/gsics-" + reference + "/latest.json");
    }

    @Test
    void measuredResponsesGiveNoBiasAndTheBudgetReachesTheGsicsFile() {
        assertThat(latest("measured", "metopc-iasi").path("bands"))
                .hasSize(3)
                .allSatisfy(band -> assertThat(
                                Math.abs(band.path("standard_scene_bias_k").asDouble()))
                        .isLessThan(0.03)
                        .isLessThan(2 * band.at("/budget_k/total").asDouble()));
        Path file = store.root.resolve("coefficients/measured/gsics-metopc-iasi/latest.nc");
        assertThat(TestStore.values(file, "budget_spectral_response")[2])
                .isCloseTo(
                        latest("measured", "metopc-iasi")
                                .at("/bands/ch14/budget_k/spectral_response")
                                .asDouble(),
                        within(1e-6))
                .isPositive();
        assertThat(TestStore.values(file, "std_scene_tb_bias_uncertainty")[2])
                .isGreaterThan(TestStore.values(file, "std_scene_tb_bias_se")[2]);
        assertThat(store.alerts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "nominal,metopc-iasi,day-4.nc,ch14,config/nominal/ch14.srf",
        "unlike,its-reference,pairs.csv,ir,spectral match"
    })
    void whatIsNotKnownIsWithheldWithTheRemedy(
            String instrument, String reference, String upload, String band, String remedy) throws IOException {
        String key = "in/matchup/" + instrument + "/" + upload;
        JsonNode summary = store.expect(key, "done", "not corrected").at("/references/" + reference + "/bands/" + band);
        assertThat(Math.abs(summary.path("bias_k").asDouble()))
                .isLessThan(2 * summary.at("/budget_k/total").asDouble());
        assertThat(store.codes(key)).contains("correction_withheld");
        assertThat(latest(instrument, reference).path("bands")).isEmpty();
        assertThat(latest(instrument, reference).at("/withheld/" + band).asText())
                .contains(remedy);
        assertThat(store.keys("coefficients/" + instrument + "/")).noneMatch(name -> name.endsWith(".nc"));
        String time = latest(instrument, reference).path("last_day").asText() + "T12:00:00Z";
        Path table = Files.writeString(
                scratch.resolve(instrument + ".csv"), "time,band,radiance\n" + time + "," + band + ",90\n");
        assertThatThrownBy(() ->
                        Functions.apply(store.store, instrument, table, Optional.empty(), scratch.resolve("none.csv")))
                .hasMessageContaining(remedy);
    }

    @Test
    void aNominalBandIsCorrectedOnceItsResponseIsThere(@TempDir Path folder) throws IOException {
        TestStore later = new TestStore(folder)
                .copy(store.root, "")
                .put("config/nominal/ch14.srf", Outside.shared("perfect/config/measured/ch14.srf"))
                .reprocess();
        JsonNode latest = later.json("coefficients/nominal/gsics-metopc-iasi/latest.json");
        assertThat(latest.at("/bands/ch14/standard_scene_bias_k").asDouble(9)).isCloseTo(0, within(0.03));
        assertThat(latest.path("withheld").fieldNames()).toIterable().containsExactly("ch10", "ch11");
    }

    @Test
    void applyTakesOffABiasByAngleOrStatesIt() throws IOException {
        SpectralResponse response = SpectralResponse.flat(10.3, 11.3);
        String time = latest("by-angle", "metopc-iasi").path("last_day").asText() + "T12:00:00Z";
        List<String> rows = new ArrayList<>(List.of("time,band,zenith,radiance"));
        for (int zenith = 0; zenith <= 55; zenith += 5) {
            rows.add(time + ",ir," + zenith + "," + response.radiance(280 + 0.8 * Math.pow(zenith / 55.0, 2)));
        }
        rows.add(time + ",ir,," + response.radiance(280.7));
        Path out = scratch.resolve("angles-out.csv");
        Functions.apply(
                store.store, "by-angle", Files.write(scratch.resolve("angles.csv"), rows), Optional.empty(), out);
        for (String line : Files.readAllLines(out).subList(1, rows.size())) {
            String[] cells = line.split(",", -1);
            double corrected = Double.parseDouble(cells[4]);
            double error = Math.abs(response.temperature(corrected) - 280);
            assertThat(Outside.measured("left at " + cells[2] + " degrees, K", error))
                    .isLessThan(
                            cells[2].isEmpty()
                                    ? 2
                                            * (response.temperature(corrected + Double.parseDouble(cells[5]))
                                                    - response.temperature(corrected))
                                    : 0.06);
        }
    }

    @Test
    void aBiasAloneIsLessSureFarFromItsPairs(@TempDir Path folder) throws IOException {
        // The imager's bias grows by 0.01 K for each kelvin, which pairs near 286 K cannot show.
        String rows = IntStream.range(0, 40)
                .mapToObj(i -> "2023-01-01T00:00:00Z,ch12,0,0," + (285 + 0.05 * i) + ","
                        + (285 + 0.05 * i + 0.01 * (0.05 * i - 1)) + "\n")
                .collect(Collectors.joining());
        TestStore own = new TestStore(folder)
                .put(
                        "in/matchup/fy4a-agri/pairs.csv",
                        "time,band,reference_zenith,monitored_zenith,reference_k,monitored_k\n" + rows)
                .drain();
        SpectralResponse band = SpectralResponse.flat(10.3, 11.3);
        Path out = folder.resolve("out.csv");
        Functions.apply(
                own.store,
                "fy4a-agri",
                Files.writeString(
                        folder.resolve("cold.csv"),
                        "time,band,radiance\n2023-01-01T01:00:00Z,ch12," + band.radiance(226 - 0.6) + "\n"),
                Optional.empty(),
                out);
        String[] cells = Files.readAllLines(out).get(1).split(",", -1);
        assertThat(Math.abs(Double.parseDouble(cells[3]) - band.radiance(226)))
                .isBetween(0.5 * Double.parseDouble(cells[4]), 2 * Double.parseDouble(cells[4]));
    }

    @Test
    void realWaterGivesTheBlackbodysTemperature() throws IOException {
        String key = "in/ebb/lake/lake.csv";
        double error = Outside.measured(
                "T_EBB over real water, K",
                Arrays.stream(store.column(key, "calibration.csv", "t_ebb"))
                        .map(kelvin -> Math.abs(kelvin - 289))
                        .max()
                        .orElseThrow());
        assertThat(error)
                .isLessThan(0.25)
                .isLessThan(2
                        * store.json("coefficients/lake/ebb-ir/latest.json")
                                .at("/budget_k/total")
                                .asDouble());
    }
}
