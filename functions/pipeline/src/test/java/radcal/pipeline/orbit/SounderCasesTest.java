package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;

/** The ten cases of an independent simulator of a sounder like CrIS, by the measure that its README gives. */
@Tag("slow")
class SounderCasesTest {
    @TempDir
    static Path folder;

    private static TestStore drained;

    private static synchronized TestStore cases() throws IOException {
        Path shared = Outside.shared("sounder");
        if (drained == null) {
            drained = new TestStore(folder).copy(shared, "in/", "config/").drain();
        }
        return drained;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "field-lw",
                "field-sw",
                "decimated",
                "single-sided",
                "electronics",
                "dark-burst",
                "polarised-sw",
                "doppler",
                "moon",
                "everything"
            })
    void aCaseMeetsItsTruth(String name) throws IOException {
        String key = "in/orbit/" + name + "/granule.nc";
        JsonNode result = cases().expect(key, "done");
        SceneErrors.of(
                        cases().product(key, "spectra.nc"),
                        Outside.shared("sounder/truth/" + name + ".nc"),
                        Set.of("electronics", "moon").contains(name))
                .check(name);
        assertThat(cases().values(key, "spectra.nc", "quality_flag"))
                .as("%s", result.path("warnings"))
                .containsOnly(name.equals("moon") ? Quality.CALIBRATION_VIEW_DROPPED.mask() : 0);
    }

    @Test
    void theLitViewsAreBlamedAndNoOthers() throws IOException {
        double[] flags = cases().values("in/orbit/moon/granule.nc", "spectra.nc", "view_flag");
        assertThat(IntStream.range(0, flags.length).filter(i -> Quality.MOON.in((int) flags[i])))
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
    }

    @Test
    void behindAFilterThePapersMuIsLowAndDoesNotClose() throws IOException {
        JsonNode fit = cases().expect("in/lab/electronics/campaign.nc", "done").at("/detectors/0");
        assertThat(fit.path("fit").asText()).isEqualTo("in-band");
        assertThat(Outside.measured(
                        "the paper's μ over ours",
                        fit.path("paper_mu").asDouble() / fit.path("mu").asDouble()))
                .isBetween(0.7, 0.9);
        assertThat(Outside.measured("closure, K", fit.path("closure_k").asDouble()))
                .isLessThan(0.02);
        assertThat(Outside.measured(
                        "the paper's closure, K", fit.path("paper_closure_k").asDouble()))
                .isGreaterThan(0.05);
        assertThat(cases().codes("in/orbit/electronics/granule.nc"))
                .containsAnyOf("artefacts_filtered", "artefacts_removed");
        assertThat(cases().codes("in/orbit/decimated/granule.nc")).contains("artefacts_removed");
    }

    @Test
    void theProductListsItsCorrections() throws IOException {
        assertThat(Json.as(cases().result("in/orbit/everything/granule.nc").path("corrections"), String[].class))
                .containsExactly("nonlinearity", "off_axis_scale", "self_apodisation", "doppler", "polarisation");
    }
}
