package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

/** Sounders with other geometry, filters and lines than the reference cases have, from a simulator in Python. */
@Tag("slow")
class OtherSoundersTest {
    @TempDir
    static Path folder;

    private static TestStore drained;

    private static synchronized TestStore cases() throws IOException {
        if (drained == null) {
            Outside.python("numpy, netCDF4", Outside.script("built_sounder.py"), folder);
            drained = new TestStore(folder).drain();
        }
        return drained;
    }

    private static String key(String name) {
        return "in/orbit/" + name + "/a.nc";
    }

    @ParameterizedTest
    @CsvSource({
        "wide-fields, 0,",
        "short-wave, 0,",
        "conjugate, 0, conjugate_records",
        "real-decimated, 0,",
        "decimated-slips, 8, falling_counts",
        "decimated-jitter, 0,",
        "short-side-last, 0,",
        "padded, 0, padded_records",
        "decimated-single-sided, 0,",
        "filtered-cubic, 0,",
        "filtered-ac, 0, dc_estimated",
        "filtered-tracked, 0, artefacts_filtered",
        "jitter, 0,",
        "bright-moon, 1280, moon_in_cold_views",
        "faint-moon, 256, moon_in_cold_views",
        "all-lit, 256, moon_in_cold_views"
    })
    void aCaseMeetsItsTruth(String name, int flag, String code) throws IOException {
        JsonNode result = cases().expect(key(name), "done");
        SceneErrors.of(
                        cases().product(key(name), "spectra.nc"),
                        TestStore.values(folder.resolve("truth/" + name + ".nc"), "radiance"),
                        false)
                .check(name);
        assertThat(Arrays.stream(cases().values(key(name), "spectra.nc", "quality_flag"))
                        .max()
                        .orElseThrow())
                .as("%s", result.path("warnings"))
                .isEqualTo(flag);
        assertThat(cases().codes(key(name))).containsAll(Stream.ofNullable(code).toList());
    }

    @Test
    void aMoonThatHasNotLeftYetIsFlaggedAndACleanNeighbourIsNot() throws IOException {
        assertThat(Arrays.stream(cases().values(key("all-lit-alone"), "spectra.nc", "quality_flag")))
                .hasSize(3)
                .allMatch(flag -> Quality.MOON.in(flag.intValue()));
        assertThat(cases().values("in/orbit/all-lit/b.nc", "spectra.nc", "quality_flag"))
                .containsOnly(0);
    }

    @Test
    void aCubicTermIsUsedOnlyWhereThereIsOne() throws IOException {
        assertThat(cases().result("in/lab/filtered-cubic/a.nc")
                        .at("/detectors/0/fit")
                        .asText())
                .isEqualTo("in-band cubic");
        assertThat(cases().result("in/lab/filtered-ac/a.nc")
                        .at("/detectors/0/fit")
                        .asText())
                .isIn("in-band", "paper");
    }

    @Test
    void aLitGranuleRunsAgainWhenADarkerNeighbourArrives(@TempDir Path other) throws IOException {
        TestStore store = new TestStore(other).copy(cases().root, "config/all-lit.yaml", key("all-lit"));
        assertThat(store.event(key("all-lit")).path("calibration_from")).isEmpty();
        store.copy(cases().root, "in/orbit/all-lit/b.nc").event("in/orbit/all-lit/b.nc");
        assertThat(store.product(key("all-lit"), "spectra.nc"))
                .hasSameBinaryContentAs(cases().product(key("all-lit"), "spectra.nc"));
    }

    @Test
    void theExtrasAreThoseOfTheSimulation() throws IOException {
        Path spectra = cases().product(key("wide-fields"), "spectra.nc");
        double[] radiance = TestStore.values(spectra, "radiance");
        assertThat(TestStore.values(spectra, "radiance_hamming")[300])
                .isCloseTo(0.54 * radiance[300] + 0.23 * (radiance[299] + radiance[301]), withinPercentage(1e-4));
        assertThat(Moments.of(TestStore.values(spectra, "imaginary_radiance")).rms())
                .isBetween(1e-9, 1e-3 * Moments.of(radiance).rms());
        // From 1220 to 1740 cm⁻¹ the simulated response falls in a line, by 0.4 over the 700 cm⁻¹ from 1130 on.
        double[] responsivity = TestStore.values(spectra, "responsivity");
        assertThat(responsivity[650] / responsivity[0])
                .isCloseTo((1 - 0.4 * 610 / 700) / (1 - 0.4 * 90 / 700), withinPercentage(0.1));
        assertThat(responsivity[2 * 651]).as("the sweep that is absent").isNaN();
    }
}
