package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Store;

class CommandsIT {
    @TempDir
    Path folder;

    private Outside.Ended radcal(Object... arguments) {
        return Radcal.run(folder, Map.of(), arguments);
    }

    private Outside.Ended call(Object... arguments) {
        return Radcal.call(folder.resolve("store"), arguments);
    }

    private static List<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Outside.ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void theWorkedExamplesPrintWhatTheyShow() throws Exception {
        assertThat(Manual.in(folder, Radcal.BIN).follow("docs/guides/examples.md"))
                .contains("300.0 K");
    }

    @Test
    void theGuideToYourOwnInstrumentWorks() throws Exception {
        Manual.in(folder, Radcal.BIN).follow("docs/guides/own-instrument.md");
        TestStore store = new TestStore(folder.resolve("store"));
        assertThat(store.json("coefficients/my-fts/nonlinearity-lw/latest.json")
                        .at("/detectors/0/mu")
                        .asDouble())
                .isCloseTo(3e-4, withinPercentage(1));
        assertThat(Planck.temperature(700, store.values("in/orbit/my-fts/granule.nc", "spectra.nc", "radiance")[0]))
                .isCloseTo(260, within(0.1));
    }

    @Test
    void theLibraryExampleRuns() throws IOException {
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                blocks("docs/guides/library.md", "java").get(0));
        Outside.Ended ended = Outside.run(
                Outside.ROOT,
                Map.of(),
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Radcal.BIN.resolve("../../lib").normalize() + "/*",
                source);
        assertThat(ended.out()).as(ended.err()).contains("detector 22: 3.80e-04");
    }

    @Test
    void theTestDataIsWhatItsCommandMakes() throws IOException {
        assertThat(radcal("simulate").status()).isZero();
        TestStore made = new TestStore(folder.resolve("store"));
        TestStore kept = new TestStore(Outside.TEST_DATA);
        assertThat(made.keys("in/")).isEqualTo(kept.keys("in/"));
        assertThat(made.json("truth.json").path("mu").path("22").asDouble())
                .isCloseTo(kept.json("truth.json").path("mu").path("22").asDouble(), withinPercentage(1e-6));
        assertThat(kept.store.list("in/").mapToLong(Store.Entry::size).sum()).isLessThan(10_000_000);
    }

    @Test
    void exitStatusesAndJson() throws IOException {
        Path granule = Outside.TEST_DATA.resolve("in/orbit/fy4b-giirs/lw-granule.nc");
        assertThat(radcal("drain").status()).isEqualTo(3);
        assertThat(Stream.of(
                                radcal(),
                                call("drain", "--what"),
                                call("run", "labs", "x", granule),
                                call("run", "lab", "x", "absent.nc"),
                                radcal("serve", "--host", "0.0.0.0"))
                        .map(Outside.Ended::status))
                .containsOnly(2);
        Outside.Ended waiting = radcal("run", "orbit", "fy4b-giirs", granule, "--json");
        assertThat(List.of(
                        waiting.status(),
                        Json.parse(waiting.out().getBytes(UTF_8))
                                .at("/0/status")
                                .asText(),
                        waiting.err()))
                .containsExactly(0, "waiting", "");
        assertThat(call("drain", "--mode", "classical").out()).contains("in mode classical");
        assertThat(Json.parse(call("status", "--json").out().getBytes(UTF_8))
                        .at("/runs/0/stale")
                        .asBoolean())
                .isTrue();
        assertThat(call("reprocess").out()).contains("Waiting for μ");
        Outside.Ended rejected =
                radcal("run", "lab", "fy4b-giirs", Files.writeString(folder.resolve("é \033[2J.nc"), "text"));
        assertThat(rejected.status()).isEqualTo(1);
        assertThat(rejected.out()).contains("é ?[2J.nc: the file is not netCDF");
        assertThat(Stream.of(call("profile", "fy9"), call("reprocess", "in/orbit/none"))
                        .map(Outside.Ended::status))
                .containsOnly(2);
    }

    @Test
    void aTokenGuardsEverythingButHealth() throws Exception {
        String token = "a-token-for-this-test";
        try (Radcal service = new Radcal(folder, Map.of("RADCAL_TOKEN", token), "store")) {
            assertThat(List.of(
                            service.get("/").statusCode(),
                            service.get("/q/metrics").statusCode(),
                            service.get("/", "Authorization", "Bearer wrong").statusCode()))
                    .containsOnly(401);
            assertThat(List.of(
                            service.get("/q/health").statusCode(),
                            service.get("/", "Authorization", "Bearer " + token).statusCode(),
                            service.get(
                                            "/runs",
                                            "Authorization",
                                            "Basic "
                                                    + Base64.getEncoder()
                                                            .encodeToString(("any:" + token).getBytes(UTF_8)))
                                    .statusCode()))
                    .containsOnly(200);
        }
    }

    @Test
    void theSoundersExampleWorks() throws Exception {
        assertThat(Manual.in(folder, Radcal.BIN).follow("docs/guides/sounder.md"))
                .contains("self_apodisation");
    }
}
