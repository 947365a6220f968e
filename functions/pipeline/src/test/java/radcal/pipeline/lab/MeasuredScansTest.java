package radcal.pipeline.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.pipeline.OpusFile;
import radcal.pipeline.TestStore;

/** Files as Bruker's spectrometers wrote them, against NumPy's terms and Bruker's own corrected spectra. */
class MeasuredScansTest {
    private static final String VERTEX = "629266_1TP_A-1_C1.0";

    @TempDir
    Path folder;

    private TestStore run(String name) throws IOException {
        return new TestStore(folder)
                .put("in/lab/ftir/" + name, Outside.shared("real/opus/" + name))
                .drain();
    }

    @ParameterizedTest
    @CsvSource({
        VERTEX + ", 4, -0.238, -0.244, 8, 90",
        "617262_1TP_C-1_A5.0, 4, -0.888, -0.667, 8, 90",
        "test.0000, 2, -0.00842, -0.00975, 8, 90",
        "so20170608.ifg.000, 4, 0.0099, 0, 20, 70"
    })
    void everyTermIsNumPys(String name, int count, double sample, double reference, double percent, double removed)
            throws IOException {
        JsonNode records =
                run(name).expect("in/lab/ftir/" + name, "done", "non-linear").path("records");
        assertThat(records).hasSize(count);
        for (JsonNode record : records) {
            if (record.path("detector").asInt() == 2) {
                assertThat(record.path("verdict").asText()).isEqualTo("too_small");
                continue;
            }
            double expected = record.path("name").asText().equals("sample") ? sample : reference;
            assertThat(Outside.measured(
                            name + " term less NumPy's, %",
                            100 * (record.path("quadratic").asDouble() / expected - 1)))
                    .isCloseTo(0, within(percent));
            assertThat(Outside.measured(
                            name + " removed, %", record.path("removed_percent").asDouble()))
                    .isGreaterThan(removed);
        }
    }

    @ParameterizedTest
    @CsvSource({"MMP_2107_Test1.001, 4", "file.0, 3"})
    void theLinearDetectorsAreCalledSo(String name, int count) throws IOException {
        assertThat(run(name)
                        .expect("in/lab/ftir/" + name, "done", "too small to measure")
                        .path("records")
                        .findValuesAsText("verdict"))
                .hasSize(count)
                .containsOnly("too_small");
    }

    @Test
    void theFilesOwnTermIsShownAndNeverUsed() throws IOException {
        JsonNode first = run(VERTEX).result("in/lab/ftir/" + VERTEX).at("/records/0");
        assertThat(first.path("makers_quadratic").asDouble()).isCloseTo(-0.2424, within(1e-4));
        String text =
                new String(Files.readAllBytes(Outside.shared("real/opus/" + VERTEX)), StandardCharsets.ISO_8859_1);
        JsonNode without = new TestStore(folder)
                .put(
                        "in/lab/ftir/b.0",
                        text.replace("NLB\0", "XXB\0").replace("NLA\0", "XXA\0").getBytes(StandardCharsets.ISO_8859_1))
                .event("in/lab/ftir/b.0")
                .at("/records/0");
        assertThat(without.path("makers_quadratic").isNull()).isTrue();
        assertThat(without.path("quadratic")).isEqualTo(first.path("quadratic"));
    }

    /** One of the spectra that OPUS stored, by its block's type: the wavenumbers, and then the values. */
    private static List<double[]> brukers(String name, int type) {
        String printed = Outside.python("numpy", """
                import struct, sys, numpy
                data, kind = open(sys.argv[1], 'rb').read(), int(sys.argv[2])
                start, _, count = struct.unpack_from('<iii', data, 12)
                at = {t & ~(1 << 30): offset for t, _, offset in struct.iter_unpack('<Iii', data[start:start + 12 * count])}
                value = lambda key, form: struct.unpack_from(form, data, data.index(key, at[kind + 16]) + 8)[0]
                n = value(b'NPT', '<i')
                print(*numpy.linspace(value(b'FXV', '<d'), value(b'LXV', '<d'), n))
                print(*numpy.frombuffer(data, '<f4', n, at[kind]) * value(b'CSF', '<d'))
                """, Outside.shared("real/opus/" + name), type);
        return printed.lines()
                .map(line -> Arrays.stream(line.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private static Curve curve(List<double[]> rows) {
        return Curve.of(rows.get(0), rows.get(1));
    }

    @ParameterizedTest
    @CsvSource({VERTEX + ", 0, 2, 0x407, 0.2", VERTEX + ", 2, 2, 0x40b, 0.2", "test.0000, 0, 1, 0x407, 0.2"})
    void theCorrectedSpectrumIsBrukers(String name, int first, int sweeps, int type, double percent)
            throws IOException {
        TestStore store = run(name);
        List<double[]> brukers = brukers(name, type);
        double[] grid = store.values("in/lab/ftir/" + name, "spectra.nc", "wavenumber");
        double[] theirs = brukers.get(1);
        ToDoubleFunction<String> miss = variable -> {
            double[] all = store.values("in/lab/ftir/" + name, "spectra.nc", variable);
            Curve sum = Curve.of(
                    Arrays.copyOfRange(grid, 1, grid.length),
                    IntStream.range(1, grid.length)
                            .mapToDouble(k -> IntStream.range(first, first + sweeps)
                                    .mapToDouble(s -> all[s * grid.length + k])
                                    .sum())
                            .toArray());
            double[] ours = Arrays.stream(brukers.get(0)).map(sum::at).toArray();
            double scale = IntStream.range(0, ours.length)
                            .mapToDouble(k -> ours[k] * theirs[k])
                            .sum()
                    / Arrays.stream(ours).map(value -> value * value).sum();
            return Outside.measured(
                    name + " " + variable + " less Bruker's, % of the peak",
                    100
                            * Moments.of(IntStream.range(0, ours.length)
                                            .mapToDouble(k -> scale * ours[k] - theirs[k])
                                            .toArray())
                                    .rms()
                            / Arrays.stream(theirs).max().orElseThrow());
        };
        assertThat(miss.applyAsDouble("corrected")).isLessThan(percent).isLessThan(miss.applyAsDouble("uncorrected"));
    }

    @ParameterizedTest
    @CsvSource({"none, 1.08, 1.10", "classical, 0.98, 1.02"})
    void inOrbitTheClassicalModeMovesADarkBurstsRatioToBrukers(String mode, double low, double high)
            throws IOException {
        OpusFile empty = new OpusFile();
        empty.foldingCm = 15_798.190_743;
        empty.samples = 14_730;
        empty.burst = 7376;
        empty.aperture = "1.5 mm";
        String key = "in/orbit/ftir/views.csv";
        TestStore store = new TestStore(folder)
                .put("config/ftir.yaml", "orbit: {mode: " + mode + "}")
                .put("in/orbit/ftir/a.0", Outside.shared("real/opus/" + VERTEX))
                .put("in/orbit/ftir/empty.0", empty.of(30))
                .put(
                        key,
                        "file,record,view_type,target_temperature,time\na.0,reference,hot,1200,\nempty.0,,cold,,2019-06-12T11:17:00Z\na.0,sample,scene,,\n")
                .drain();
        store.expect(key, "done");
        Curve sample = curve(brukers(VERTEX, 0x407));
        Curve reference = curve(brukers(VERTEX, 0x40b));
        double[] grid = store.values(key, "spectra.nc", "wavenumber");
        double[] radiance = store.values(key, "spectra.nc", "radiance");
        for (int offset : new int[] {0, grid.length}) {
            assertThat(Outside.measured(
                            mode + " ratio over Bruker's",
                            IntStream.range(0, grid.length)
                                    .filter(k -> grid[k] > 800 && grid[k] < 4000)
                                    .mapToDouble(k -> radiance[offset + k]
                                            / Planck.radiance(grid[k], 1200)
                                            / (sample.at(grid[k]) / reference.at(grid[k])))
                                    .average()
                                    .orElseThrow()))
                    .isBetween(low, high);
        }
        assertThat(store.values(key, "spectra.nc", "quality_flag"))
                .containsOnly(mode.equals("none") ? Quality.IMAGINARY_RESIDUAL.mask() : 0);
    }
}
