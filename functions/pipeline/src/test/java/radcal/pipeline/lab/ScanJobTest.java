package radcal.pipeline.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.pipeline.Functions;
import radcal.pipeline.OpusFile;
import radcal.pipeline.TestStore;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.store.Upload;

/** A spectrometer in closed form, whose quadratic term and gain are known exactly. */
class ScanJobTest {
    private static final String KEY = "in/lab/ftir/a.0";

    @TempDir
    Path folder;

    private JsonNode run(byte[] file) throws IOException {
        return new TestStore(folder)
                .put("config/ftir.yaml", "interferometer: {modulation_efficiency: 0.9}")
                .put(KEY, file)
                .event(KEY);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void anyBandSignAndGeometryGivesItsTermAndItsGain(int seed) throws IOException {
        Random random = new Random(977L * seed + 5);
        OpusFile instrument = new OpusFile();
        instrument.fromCm = 500 + 1500 * random.nextDouble();
        instrument.toCm = instrument.fromCm + 300 + 1000 * random.nextDouble();
        instrument.foldingCm = 7000 + 1000 * random.nextDouble();
        instrument.b = 0.02 + 0.2 * random.nextDouble();
        instrument.polarity = seed % 2 * 2 - 1;
        instrument.fringe = seed / 2 % 2 * 2 - 1;
        instrument.dc = seed % 3 == 0;
        instrument.twoSweeps = seed < 8;
        instrument.burst = seed < 8 ? 2051 : seed < 10 ? 600 : 3400;
        JsonNode records = run(instrument.of(380, 400)).path("records");
        assertThat(records).hasSize(instrument.twoSweeps ? 4 : 2);
        for (JsonNode record : records) {
            double kelvin = record.path("name").asText().equals("sample") ? 380 : 400;
            assertThat(record.path("verdict").asText()).isEqualTo("measured");
            assertThat(record.path("quadratic").asDouble())
                    .isCloseTo(instrument.quadratic(kelvin), withinPercentage(1));
            assertThat(record.path("gain").asDouble() - 1).isCloseTo(instrument.gain(kelvin) - 1, withinPercentage(10));
            assertThat(record.path("dc_coupled").asBoolean()).isEqualTo(instrument.dc);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aLinearDetectorIsCalledSoWhateverItsNoise(int exponent) throws IOException {
        OpusFile instrument = new OpusFile();
        instrument.b = 0;
        instrument.noise = 0.002 * Math.pow(0.2, exponent);
        instrument.twoSweeps = exponent % 2 == 0;
        assertThat(run(instrument.of(390 + exponent)).path("message").asText()).contains("too small to measure");
    }

    @Test
    void aBandThatReachesDownToZeroIsNotCalledLinear() throws IOException {
        OpusFile instrument = new OpusFile();
        instrument.fromCm = 0;
        instrument.toCm = 200;
        JsonNode result = run(instrument.of(400));
        assertThat(result.path("message").asText()).contains("cannot be measured");
        assertThat(result.path("warnings").toString()).contains("left uncorrected");
    }

    @Test
    void aFileCutAnywhereIsRefused() throws IOException {
        byte[] whole = new OpusFile().of(400);
        for (int length : new int[] {4, 20, 40, 300, whole.length / 2, whole.length - 1}) {
            JsonNode result = run(Arrays.copyOf(whole, length));
            assertThat(result.path("status").asText()).isEqualTo("rejected");
            assertThat(result.path("message").asText()).contains("a.0", "cut short");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "NaN, rejected, is NaN",
        "1e30, rejected, damaged",
        "500, rejected, lone spike",
        "0.1, done, a spike at sample"
    })
    void aDamagedSampleIsNamed(float value, String status, String words) throws IOException {
        byte[] file = new OpusFile().of(400);
        ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putFloat(file.length - 2000, value);
        JsonNode result = run(file);
        assertThat(result.path("status").asText()).isEqualTo(status);
        assertThat(result.path("message") + " " + result.path("warnings")).contains(words);
    }

    @Test
    void filesOverTimeMakeATrendThatAWithdrawalLeaves() throws IOException {
        TestStore store = new TestStore(folder);
        OpusFile instrument = new OpusFile();
        for (int day = 1; day <= 3; day++) {
            instrument.b = 0.05 * day;
            instrument.date = day == 2 ? "2024/03/02" : "0" + day + "/03/2024";
            store.put("in/lab/ftir/a." + day, instrument.of(400));
        }
        JsonNode days = store.drain().json("monitor/ftir/records/series.json").path("days");
        // Half past eleven at GMT−2 is the next day in UTC.
        assertThat(days.fieldNames()).toIterable().containsExactly("2024-03-02", "2024-03-03", "2024-03-04");
        assertThat(days.path("2024-03-04").findValue("quadratic").asDouble())
                .isCloseTo(instrument.quadratic(400), withinPercentage(1));
        assertThat(new String(
                        new Dashboard(store.store, Functions.pipeline(store.store, upload -> {}))
                                .page("/instrument", name -> "ftir")
                                .orElseThrow(),
                        StandardCharsets.UTF_8))
                .contains("Quadratic term");
        assertThat(Files.readString(store.product("in/lab/ftir/a.1", "report.html")))
                .contains("Büchner &lt;b&gt;", "The artefact below the band");
        store.withdrawing(
                withdrawals -> withdrawals.withdraw(Upload.of("in/lab/ftir/a.2").orElseThrow()));
        assertThat(store.json("monitor/ftir/records/series.json").path("days")).hasSize(2);
    }
}
