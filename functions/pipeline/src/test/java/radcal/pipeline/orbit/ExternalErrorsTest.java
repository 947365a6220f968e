package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

class ExternalErrorsTest {
    private static final String KEY = "in/orbit/fy4b-giirs/lw-granule.nc";

    @Test
    void theErrorOnAnExternalBlackbodyIsGivenByChannelBeforeAndAfter(@TempDir Path folder) throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.TEST_DATA, "in/lab/", "in/orbit/", "config/")
                .drain();
        JsonNode rms = store.expect(KEY, "done").path("external_blackbody_rms_k");
        assertThat(Files.readAllLines(store.product(KEY, "external.csv")).get(0))
                .isEqualTo("temperature_k,detector,wavenumber,bias_k,bias_uncorrected_k");
        double[] after = store.column(KEY, "external.csv", "bias_k");
        assertThat(after)
                .hasSize(store.values(KEY, "spectra.nc", "nedn").length
                        * (int) Arrays.stream(store.column(KEY, "external.csv", "temperature_k"))
                                .distinct()
                                .count());
        // The simulated blackbody is exactly what it is said to be.
        assertThat(Math.abs(Moments.of(after).mean())).isLessThan(0.03);
        assertThat(Math.abs(Moments.of(store.column(KEY, "external.csv", "bias_uncorrected_k"))
                        .mean()))
                .isGreaterThan(0.3)
                .isCloseTo(rms.path("none").asDouble(), withinPercentage(25));
        assertThat(Files.readString(store.product(KEY, "methods.csv")))
                .contains(",iterative,", ",classical,", ",none,");
        assertThat(Files.readString(store.product(KEY, "report.html")))
                .contains("By channel, before the correction", "The modes side by side");
    }
}
