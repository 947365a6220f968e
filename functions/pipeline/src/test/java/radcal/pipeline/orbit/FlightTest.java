package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.SpectrumErrors;
import radcal.pipeline.TestStore;

/** Granules of a changing instrument, made by other code than ours. */
class FlightTest {
    static final String GRANULE = "in/orbit/fy4b-giirs/granule.nc";

    @TempDir
    Path folder;

    static Path flight(String name) {
        return Outside.shared("changing/flight/" + name + ".nc");
    }

    private TestStore run(String granule, String campaign, String mode) throws IOException {
        return new TestStore(folder)
                .put("config/fy4b-giirs.yaml", "orbit: {mode: " + mode + "}")
                .put("in/lab/fy4b-giirs/lab.nc", flight(campaign))
                .put(GRANULE, flight(granule))
                .drain();
    }

    @ParameterizedTest
    @CsvSource({
        "drift,lab,iterative",
        "jitter,lab,iterative",
        "aged,lab,tracked",
        "all,lab-cubic,tracked",
        "all,lab,tracked",
        "drift,lab,tracked",
        "jitter,lab,tracked"
    })
    void keepsItsAccuracy(String granule, String campaign, String mode) throws IOException {
        TestStore store = run(granule, campaign, mode);
        JsonNode result = store.expect(GRANULE, "done", "8 of 8");
        SpectrumErrors errors = SpectrumErrors.of(store.product(GRANULE, "spectra.nc"), "lw");
        assertThat(Outside.measured(granule + " " + mode + " bin bias, K", errors.binBias()))
                .isLessThan(0.035);
        assertThat(Outside.measured(granule + " " + mode + " channel RMS, K", errors.channelRms()))
                .isLessThan(0.035);
        assertThat(result.path("warnings")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"aged,lab", "all,lab-cubic"})
    void theDefaultModeCorrectsForAnotherMuAndCoversItsError(String granule, String campaign) throws IOException {
        TestStore store = run(granule, campaign, "iterative");
        assertThat(store.codes(GRANULE)).contains("ageing_corrected");
        assertThat(Outside.measured(
                        granule + " iterative bin bias, K",
                        SpectrumErrors.of(store.product(GRANULE, "spectra.nc"), "lw")
                                .binBias()))
                .isLessThan(0.035);
        double[][] truth = Outside.numbers(Outside.shared("samples/truth/scenes-lw.csv"));
        double[] radiance = store.values(GRANULE, "spectra.nc", "radiance");
        double[] stated = store.values(GRANULE, "spectra.nc", "radiance_uncertainty_systematic");
        long covered = IntStream.range(0, radiance.length)
                .filter(i -> Math.abs(radiance[i] - truth[i % truth.length][1 + i / truth.length]) < 2 * stated[i])
                .count();
        assertThat(Outside.measured(granule + " within twice the uncertainty", (double) covered / radiance.length))
                .isGreaterThan(0.9);
    }
}
