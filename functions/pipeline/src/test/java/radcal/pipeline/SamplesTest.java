package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.core.radiometry.Planck;
import radcal.pipeline.document.Json;

/** The shared samples come from a simulator that shares no code with this project. */
@Tag("slow")
class SamplesTest {
    private static final String ORBIT = "in/orbit/fy4b-giirs/";

    @TempDir
    static Path folder;

    private static TestStore drained;

    private static synchronized TestStore samples() throws IOException {
        Path samples = Outside.shared("samples");
        if (drained == null) {
            drained = new TestStore(folder.resolve("store"))
                    .copy(samples, "in/", "config/")
                    .drain();
        }
        return drained;
    }

    private static SpectrumErrors errors(TestStore store, String name) {
        return SpectrumErrors.of(store.product(ORBIT + name, "spectra.nc"), name.substring(0, 2));
    }

    private static TestStore withSettings(String name, String yaml) throws IOException {
        return new TestStore(folder.resolve(name))
                .copy(samples().root, "coefficients/", ORBIT + "lw-quiet", ORBIT + "mw-quiet", ORBIT + "lw-noisy")
                .put("config/fy4b-giirs.yaml", yaml)
                .drain();
    }

    @Test
    void muIsWithinThreePercentAndOnly250KIsExcluded() throws IOException {
        double worst = 0;
        for (Map.Entry<String, JsonNode> campaign : Json.parse(
                        Files.readAllBytes(Outside.shared("samples/truth/mu.json")))
                .properties()) {
            JsonNode result = samples().expect("in/lab/fy4b-giirs/" + campaign.getKey() + ".nc", "done");
            assertThat(Json.as(result.path("excluded_temperatures_k"), double[].class))
                    .containsExactly(250);
            assertThat(result.path("detectors")).hasSize(3);
            for (JsonNode fit : result.path("detectors")) {
                double truth =
                        campaign.getValue().path(fit.path("detector").asText()).asDouble();
                worst = Math.max(worst, Math.abs(fit.path("mu").asDouble() / truth - 1));
                assertThat(fit.path("mu").asDouble())
                        .isCloseTo(truth, within(2 * fit.path("mu_uncertainty").asDouble()));
                assertThat(fit.path("classical_mu").asDouble()).isCloseTo(truth, withinPercentage(3));
            }
        }
        assertThat(Outside.measured("μ, %", 100 * worst)).isLessThan(3);
        assertThat(samples()
                        .json("coefficients/fy4b-giirs/nonlinearity-lw/latest.json")
                        .path("conditions")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsExactly("cold", "hot", "normal");
    }

    @ParameterizedTest
    @CsvSource({
        "lw-quiet.nc, 0.05",
        "mw-quiet.nc, 0.05",
        "lw-dc-coupled.nc, 0.06",
        "lw-ac-only.nc, 0.15",
        "lw-faults.nc, 0.1"
    })
    void spectraMatchTheirTruth(String name, double tolerance) throws IOException {
        SpectrumErrors errors = errors(samples(), name);
        assertThat(Outside.measured(name + " bin bias, K", errors.binBias())).isLessThan(tolerance);
        assertThat(Outside.measured(name + " channel RMS, K", errors.channelRms()))
                .isLessThan(tolerance);
        if (!name.contains("faults")) {
            assertThat(samples().values(ORBIT + name, "spectra.nc", "quality_flag"))
                    .containsOnly(0);
        }
    }

    @Test
    void everyFaultIsFlaggedAndNothingElse() throws IOException {
        assertThat(samples().values(ORBIT + "lw-faults.nc", "spectra.nc", "quality_flag"))
                .containsExactly(256, 0, 1, 0, 0, 1, 256, 0, 1, 8, 8, 1, 256, 0, 1, 0, 0, 1, 264, 8, 1, 0, 0, 1);
        assertThat(samples().values(ORBIT + "lw-faults.nc", "spectra.nc", "view_flag")[0])
                .isEqualTo(Quality.SPIKE.mask());
    }

    @ParameterizedTest
    @CsvSource({"none, 2, 3.6", "no-iteration, 0.06, 0.5", "classical, 0, 0.1"})
    void theOtherModes(String mode, double least, double most) throws IOException {
        assertThat(Outside.measured(
                        "mode " + mode + " bin bias, K",
                        errors(withSettings(mode, "orbit: {mode: " + mode + "}"), "lw-quiet.nc")
                                .binBias()))
                .isBetween(least, most);
    }

    @Test
    void theFastTransformIsWithinTwoMillikelvinOfThePlainOne() throws IOException {
        TestStore plain = withSettings("plain", "interferometer: {plain_transform: true}");
        for (String name : List.of("lw-quiet.nc", "mw-quiet.nc", "lw-noisy.nc")) {
            double[] v = plain.values(ORBIT + name, "spectra.nc", "wavenumber");
            double[][] kelvins = Stream.of(plain, samples())
                    .map(store -> store.values(ORBIT + name, "spectra.nc", "radiance"))
                    .map(radiance -> IntStream.range(0, radiance.length)
                            .mapToDouble(i -> Planck.temperature(v[i % v.length], radiance[i]))
                            .toArray())
                    .toArray(double[][]::new);
            assertThat(Outside.measured(name + " fast less plain, K", TestStore.worst(kelvins[0], kelvins[1])))
                    .isBetween(1e-7, 0.002);
        }
    }

    @Test
    void xarrayOpensTheSpectraAndTheRandomUncertaintyIsTheScatter() throws IOException {
        String printed = Outside.python(
                "xarray, netCDF4",
                """
        import sys, warnings, numpy, netCDF4, xarray
        xarray.backends.list_engines()
        warnings.simplefilter('error', UserWarning); warnings.simplefilter('error', RuntimeWarning)
        d = xarray.open_dataset(sys.argv[1]).load()
        assert d.radiance.dims == ('scene', 'detector', 'wavenumber') and list(d.detector) == [16, 56, 96]
        assert str(d.time.values[0]).startswith('2024-01-02T00:00:20')
        error = d.radiance - numpy.loadtxt(sys.argv[2], delimiter=',', skiprows=1)[:, 1:].T[:, None]
        print(float(error.std() / (d.radiance_uncertainty_random ** 2).mean() ** 0.5))
        """,
                samples().product(ORBIT + "lw-noisy.nc", "spectra.nc"),
                Outside.shared("samples/truth/scenes-lw.csv"));
        assertThat(Outside.measured("scatter over stated random uncertainty", Double.parseDouble(printed)))
                .isBetween(0.85, 1.15);
    }

    @Test
    void theLakesGiveThePapersBiases() throws IOException {
        double[] paper = Files.readAllLines(Outside.shared("samples/truth/lakes.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[2]))
                .toArray();
        String key = "in/matchup/sdgsat1-tis/lakes.csv";
        assertThat(Outside.measured(
                        "lake biases, K", TestStore.worst(samples().column(key, "matchups.csv", "bias_k"), paper)))
                .isLessThan(0.02);
        assertThat(TestStore.worst(
                        samples().column(key, "matchups.csv", "bias_uncorrected_k"),
                        new double[] {0.59, 0.96, 1.03, 1.30, 1.19, 1.70}))
                .isLessThan(0.02);
        assertThat(samples()
                        .json("coefficients/sdgsat1-tis/gsics-fy4a-agri/latest.json")
                        .at("/bands/B2/reason")
                        .asText())
                .contains("bias only", "3 pair");
    }

    @Test
    void theSounderGranuleGivesItsStatistics() throws IOException {
        double[][] truth = Outside.numbers(Outside.shared("samples/truth/omb.csv"));
        List<String> columns = List.of("wavenumber", "count", "mean_k", "std_k");
        for (int c = 0; c < columns.size(); c++) {
            double[] found = Arrays.copyOf(
                    samples().column("in/matchup/fy3e-hiras/granule.nc", "statistics.csv", columns.get(c)),
                    truth.length);
            assertThat(Outside.measured("O−B " + columns.get(c), TestStore.worst(found, Outside.column(truth, c))))
                    .isLessThanOrEqualTo(c < 2 ? 0 : 0.002);
        }
    }
}
