package radcal.pipeline.matchup.imager;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;

/** Scenes that other programs have written, of a world with clouds whose temperatures are known. */
@Tag("slow")
class AnyImagerTest {
    private static final String MATCHUP = "in/matchup/";

    @TempDir
    static Path folder;

    private static TestStore store;

    private static String key(String instrument) {
        return store.keys(MATCHUP + instrument + "/").get(0);
    }

    @BeforeAll
    static void writeAndRun() throws IOException {
        store = new TestStore(folder);
        Outside.python(
                "satpy, rasterio, pyproj, netCDF4",
                Outside.script("scenes.py"),
                store.place(MATCHUP + "x").getParent());
        store.keys(MATCHUP).stream().filter(key -> key.split("/").length == 3).forEach(store.store::delete);
        store.put("config/sector.yaml", "extends: goes16-abi\nimager: {references: [goes16-abi, metopc-iasi]}")
                .put("config/geos.yaml", "extends: goes16-abi\n")
                .put(
                        "config/map.yaml",
                        "extends: goes16-abi\nimager: {references: [metopc-iasi, landsat8-tirs, sector], bands: {C13: {reference_band: B10}}}")
                .put(
                        "config/landsat8-tirs.yaml",
                        "imager: {references: [goes16-abi, metopc-iasi], bands: {B10: {reference_band: C13}}}")
                .put("config/polar.yaml", "imager: {references: [metopc-iasi], bands: {ch4: {band_um: [10.3, 11.3]}}}")
                .drain();
    }

    @ParameterizedTest
    @CsvSource({
        "goes16-abi, metopc-iasi, C13, 0.4",
        "geos, metopc-iasi, C13, 0.4",
        "map, metopc-iasi, C13, 0.4",
        "polar, metopc-iasi, ch4, -0.7",
        "landsat8-tirs, metopc-iasi, B10, 1",
        "sector, goes16-abi, C13, -0.7",
        "map, sector, C13, 0.7",
        "landsat8-tirs, goes16-abi, B10, 0.6",
        "map, landsat8-tirs, C13, -0.6"
    })
    void eachSceneGivesItsBias(String instrument, String reference, String band, double bias) {

        JsonNode found = store.expect(key(instrument), "done").at("/references/" + reference + "/bands/" + band);
        assertThat(found.path("count").asInt()).isGreaterThan(30);
        assertThat(Outside.measured(
                        instrument + " against " + reference + " in " + found.path("count") + " pairs, error in K",
                        found.path("bias_k").asDouble() - bias))
                .isCloseTo(0, within(0.02));
    }

    @Test
    void aReferenceNeedsNoBackgroundAndTwoReferencesGiveTheirDifference() {
        store.expect(MATCHUP + "metopc-iasi/pole.nc", "done", "serves as a reference of polar");
        JsonNode difference = store.result(key("sector")).at("/double_differences/0");
        assertThat(difference.path("other").asText()).isEqualTo("metopc-iasi");
        assertThat(difference.path("difference_k").asDouble()).isCloseTo(-0.4, within(0.03));
        assertThat(store.codes(key("landsat8-tirs"))).contains("no_spectral_match");
    }

    @Test
    void satpyAgreesOnTemperaturesAndPlacesAndTakesOurCorrection(@TempDir Path own) throws IOException {
        Path scene = folder.resolve(key("goes16-abi"));
        Path applied = own.resolve("applied.nc");
        Functions.apply(store.store, "goes16-abi", scene, Optional.empty(), applied);
        String name =
                store.keys("coefficients/goes16-abi/gsics-metopc-iasi/wmo/").get(0);
        assertThat(name)
                .endsWith(
                        "/W_XX-radcal-local,SATCAL+NRTC+GEOLEOIR,GOES16+ABI-METOPC+IASI_C_XXXX_20230301000000_demo_01.nc");
        JsonNode judged = Json.parse(
                Outside.python("satpy", Outside.script("scenes.py"), own, scene, folder.resolve(name), applied)
                        .getBytes(UTF_8));
        assertThat(Outside.measured(
                        "Satpy with our correction less the truth, K",
                        judged.path("satpy").asDouble()))
                .isCloseTo(0, within(0.02));
        assertThat(Outside.measured(
                        "our corrected scene less Satpy's, K",
                        judged.path("apart").asDouble()))
                .isLessThan(0.001);
        assertThat(Outside.measured(
                        "our places from Satpy's, m", judged.path("metres").asDouble()))
                .isLessThan(20);
        assertThat(store.result(key("goes16-abi")).at("/scene/C13/mean_k").asDouble())
                .isCloseTo(judged.path("mean").asDouble(), within(2e-4));
        assertThat(judged.path("flagged").asInt()).isEqualTo(3 * 260);
        assertThatThrownBy(() ->
                        Functions.apply(store.store, "goes16-abi", applied, Optional.empty(), own.resolve("twice.nc")))
                .hasMessageContaining("corrected already");
    }

    @Test
    void aSceneOfAnotherSatelliteIsRefused(@TempDir Path own) throws IOException {
        String key = MATCHUP + "goes18-abi/a.nc";
        new TestStore(own).put(key, folder.resolve(key("goes16-abi"))).drain().expect(key, "rejected", "G16", "G18");
    }
}
