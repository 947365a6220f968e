package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.spectrum.fft.Lanes;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.Store;

/** Real sizes in the stated heaps, and input past the limits in a small one. */
class HeapIT {
    @TempDir
    Path folder;

    private TestStore drained(String heap, int status) throws IOException {
        Outside.Ended ended = Radcal.run(folder, Map.of("JAVA_OPTS", "-Xmx" + heap), "drain");
        assertThat(ended.status()).as(ended.out() + ended.err()).isEqualTo(status);
        assertThat(ended.err()).isEmpty();
        return new TestStore(folder.resolve("store"));
    }

    @Test
    void aFullTisSceneAndAFullHirasGranuleIn512Megabytes() throws IOException {
        assertThat(Radcal.run(
                                folder,
                                Map.of("JAVA_OPTS", ""),
                                "simulate",
                                "scenes",
                                "sounder",
                                "--pixels",
                                10_000,
                                "--disk",
                                "--reference",
                                "fy4b-agri",
                                "--footprints",
                                9500,
                                "--bias",
                                -0.6)
                        .status())
                .isZero();
        TestStore store = drained("512m", 0);
        assertThat(store.expect(store.keys("in/matchup/sdgsat1-tis/").get(2), "done")
                        .at("/references/fy4b-agri/bands/B2/bias_k")
                        .asDouble())
                .isCloseTo(-0.6, within(0.05));
        assertThat(store.expect("in/matchup/fy3e-hiras/granule-2021-12-21.nc", "done")
                        .at("/key_channels/1/mean_k")
                        .asDouble())
                .isCloseTo(-0.6, within(0.02));
        assertThat(store.store
                        .list("products/")
                        .filter(entry -> entry.key().endsWith(".html"))
                        .map(Store.Entry::size))
                .allMatch(size -> size < 2_000_000);
    }

    @Test
    void theReferenceGranuleIn384Megabytes() throws IOException {
        assertThat(Radcal.run(
                                folder,
                                Map.of("JAVA_OPTS", ""),
                                "simulate",
                                "lab",
                                "orbit",
                                "--detectors",
                                128,
                                "--temperatures",
                                21,
                                "--views",
                                128)
                        .status())
                .isZero();
        TestStore store = drained("384m -Xlog:class+load:file=classes.log", 0);
        assertThat(Files.readString(folder.resolve("classes.log")).contains("fft.LaneDealer"))
                .as("the launcher reaches the Vector API")
                .isEqualTo(Lanes.kernels().isPresent());
        assertThat(store.expect("in/orbit/fy4b-giirs/lw-granule.nc", "done")
                        .path("good_spectra")
                        .asInt())
                .isEqualTo(112 * 128);
        JsonNode truth = store.json("truth.json").path("mu");
        assertThat(store.expect("in/lab/fy4b-giirs/lw-campaign.nc", "done", "250 K left out")
                        .path("detectors"))
                .hasSize(128)
                .allMatch(fit -> Math.abs(fit.path("mu").asDouble()
                                        / truth.path(fit.path("detector").asText())
                                                .asDouble()
                                - 1)
                        < 0.03);
        assertThat(store.store
                        .list("products/")
                        .filter(entry -> entry.key().endsWith(".html"))
                        .map(Store.Entry::size))
                .allMatch(size -> size < 2_000_000);
    }

    @Test
    void inputPastTheLimitsIsRefusedIn256Megabytes() throws IOException {
        Outside.python("h5py, openpyxl", Outside.script("oversized.py"), folder.resolve("store"), Outside.TEST_DATA);
        TestStore store = drained("256m", 1);
        assertThat(store.keys("in/")).hasSizeGreaterThan(12);
        org.assertj.core.api.SoftAssertions.assertSoftly(softly -> store.keys("in/")
                .forEach(key -> softly.check(() -> store.expect(
                        key,
                        key.contains("within") ? "done" : "rejected",
                        key.contains("within") ? "" : key.contains("yaml") ? "YAML" : "limit"))));
    }
}
