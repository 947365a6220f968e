package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.pipeline.document.Json;

/** The shared samples, rewritten as other hardware would give them. Each form is an instrument of its own. */
@Tag("slow")
class HardwareTest {
    @TempDir
    static Path folder;

    private static TestStore drained;

    private static synchronized TestStore forms() throws IOException {
        Path samples = Outside.shared("samples/in");
        if (drained == null) {
            TestStore store = new TestStore(folder);
            Outside.python(
                    "xarray, netCDF4",
                    Outside.script("hardware_forms.py"),
                    samples.resolve("lab/fy4b-giirs/lw-normal.nc"),
                    samples.resolve("orbit/fy4b-giirs/lw-quiet.nc"),
                    folder.resolve("in"));
            Map<String, String> settings = Map.of(
                    "free-running", "interferometer: {free_running: true}",
                    "narrow",
                            "interferometer: {bands: {lw: {wide_cm: [800, 900], valid_cm: [800, 900]}}}\norbit: {mode: none}");
            for (String form : store.store.folders("in/lab/")) {
                store.put("config/" + form + ".yaml", "extends: fy4b-giirs\n" + settings.getOrDefault(form, ""));
            }
            drained = store.drain();
        }
        return drained;
    }

    private static String key(String function, String form) {
        return "in/" + function + "/" + form + "/a.nc";
    }

    @ParameterizedTest
    @CsvSource({
        "negated, 0.05",
        "negated-ac, 0.15",
        "rolled, 0.05",
        "free-running, 0.05",
        "coarse, 0.05",
        "warm-cold, 0.1"
    })
    void muAndSpectraKeepTheirLimits(String form, double tolerance) throws IOException {
        JsonNode truth = Json.parse(Files.readAllBytes(Outside.shared("samples/truth/mu.json")))
                .path("lw-normal");
        JsonNode lab = forms().expect(key("lab", form), "done");
        assertThat(lab.path("detectors")).hasSize(3);
        assertThat(Json.as(lab.path("excluded_temperatures_k"), double[].class)).containsExactly(250);
        double worst = 0;
        for (JsonNode fit : lab.path("detectors")) {
            assertThat(fit.path("faulty_views").asInt()).isZero();
            worst = Math.max(
                    worst,
                    Math.abs(fit.path("mu").asDouble()
                                    / truth.path(fit.path("detector").asText()).asDouble()
                            - 1));
        }
        assertThat(Outside.measured(form + " μ, %", 100 * worst)).isLessThan(3);
        forms().expect(key("orbit", form), "done");
        SpectrumErrors errors = SpectrumErrors.of(forms().product(key("orbit", form), "spectra.nc"), "lw");
        assertThat(Outside.measured(form + " bin bias, K", errors.binBias())).isLessThan(tolerance);
        assertThat(errors.channelRms()).isLessThan(tolerance);
        assertThat(forms().values(key("orbit", form), "spectra.nc", "quality_flag"))
                .containsOnly(form.equals("rolled") ? new double[] {Quality.FRINGE_SLIP.mask()} : new double[] {0});
    }

    @Test
    void partOfTheBandGivesNoSpikesAndTheLabSaysThatItIsPart() throws IOException {
        assertThat(forms().values(key("orbit", "narrow"), "spectra.nc", "view_flag"))
                .containsOnly(0);
        assertThat(forms().result(key("lab", "narrow")).toString()).contains("outside wide_cm");
    }

    @Test
    void theDefaultsAreStated() throws IOException {
        JsonNode result = forms().expect(key("orbit", "plain"), "done");
        assertThat(result.path("defaults").fieldNames())
                .toIterable()
                .containsExactly("cos_theta", "detector", "environment_temperature", "sweep");
        assertThat(forms().values(key("orbit", "plain"), "spectra.nc", "detector"))
                .containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource({
        "lab, single-sided, 'on its short side'",
        "orbit, single-sided, 'on its short side'",
        "lab, undersampled, 'the attribute decimation'",
        "orbit, undersampled, 'the interferograms are undersampled'",
        "lab, decimated, 'the attribute decimation'",
        "orbit, decimated, 'the attribute decimation'",
        "lab, celsius, Celsius",
        "orbit, celsius, Celsius",
        "lab, cold-celsius, Celsius",
        "orbit, cold-celsius, Celsius",
        "lab, short-span, 'span too little'",
        "lab, open-fit, 'does not close'"
    })
    void whatCannotBeUsedIsNamedAndPublishesNothing(String function, String form, String words) throws IOException {
        forms().put("config/" + form + ".yaml", "extends: fy4b-giirs\norbit: {mode: none}")
                .event(key(function, form));
        forms().expect(key(function, form), "rejected", words);
        assertThat(forms().keys("coefficients/" + form + "/")).isEmpty();
    }
}
