package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.radiometry.Planck;

/** Campaigns and granules of one file a scan, from a spectrometer in closed form. */
class ViewTableTest {
    private static final String LAB = "in/lab/ftir/";
    private static final String ORBIT = "in/orbit/ftir/";
    private static final String HEADER = "file,view_type,target_temperature\n";

    @TempDir
    Path folder;

    private static double biasKelvin(TestStore store, String key, double kelvin) {
        double[] grid = store.values(key, "spectra.nc", "wavenumber");
        double[] radiance = store.values(key, "spectra.nc", "radiance");
        return Math.abs(IntStream.range(0, radiance.length)
                .mapToDouble(i -> Planck.temperature(grid[i % grid.length], radiance[i]) - kelvin)
                .average()
                .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, true, 0.08",
        "-1, 1, false, 0.08",
        "1, -1, true, 0.08",
        "-1, -1, false, 0.08",
        "1, -1, false, 0.08",
        "1, 1, false, -0.04",
        "-1, -1, false, -0.04"
    })
    void aCampaignCorrectsAGranuleWhicheverWayTheCountsAndTheBurstGo(int polarity, int fringe, boolean dc, double b)
            throws IOException {
        OpusFile instrument = new OpusFile();
        instrument.polarity = polarity;
        instrument.fringe = fringe;
        instrument.dc = dc;
        instrument.b = b;
        TestStore store = new TestStore(folder).put("config/ftir.yaml", "interferometer: {modulation_efficiency: 0.9}");
        StringBuilder campaign = new StringBuilder("File;View type;Target temperature (°C)\r\n");
        for (int kelvin : new int[] {80, 250, 290, 320, 350, 380, 400}) {
            store.put(LAB + "scans/" + kelvin + ".0", instrument.of(kelvin));
            campaign.append(Text.of(
                    "scans\\{}.0;{};{}\r\n",
                    kelvin,
                    kelvin == 80 ? "Cold" : "External blackbody",
                    Text.digits(kelvin - 273.15, 6).replace('.', ',')));
        }
        store.put(LAB + "views.csv", campaign.toString())
                .put(ORBIT + "cold.0", instrument.of(80))
                .put(ORBIT + "pair.0", instrument.of(310, 390))
                .put(
                        ORBIT + "views.csv",
                        "file,record,view_type,target_temperature\nC:\\data\\cold.0,,1,80\npair.0,reference,2,390\n./pair.0,,0,\n")
                .drain();
        for (String key : List.of(LAB + "views.csv", ORBIT + "views.csv")) {
            String warnings = store.expect(key, "done").path("warnings").toString();
            assertThat(warnings.contains("fall as the flux rises")).as(warnings).isEqualTo(polarity < 0);
            assertThat(warnings.contains("is negative: the response grows"))
                    .as(warnings)
                    .isEqualTo(b < 0);
            assertThat(warnings).doesNotContain("other way");
        }
        assertThat(Outside.measured("a table of views, bias in K", biasKelvin(store, ORBIT + "views.csv", 310)))
                .isLessThan(0.05);
        assertThat(store.values(ORBIT + "views.csv", "spectra.nc", "quality_flag"))
                .containsExactly(0, 0);
    }

    @Test
    void itWaitsForItsFilesAndLendsItsViewsAsTheyNowAre() throws IOException {
        OpusFile instrument = new OpusFile();
        TestStore store = new TestStore(folder)
                .put(
                        "config/ftir.yaml",
                        "interferometer: {modulation_efficiency: 0.9, step_cm: 4, bands: {mct: {wide_cm: [700, 1900], valid_cm: [800, 1700]}}}\norbit: {mode: classical}")
                .put(ORBIT + "sources.csv", HEADER + "cold.0,cold,80\nhot.0,hot,390\n")
                .put(ORBIT + "scenes.csv", HEADER + "scene.0,scene,\n")
                .put(ORBIT + "cold.0", instrument.of(80))
                .put(ORBIT + "scene.0", instrument.of(300))
                .drain();
        store.expect(ORBIT + "sources.csv", "waiting", "hot.0");
        store.expect(ORBIT + "scenes.csv", "waiting", "calibration views");
        store.put(ORBIT + "hot.0", instrument.of(385)).drain().expect(ORBIT + "scenes.csv", "done");
        assertThat(biasKelvin(store, ORBIT + "scenes.csv", 300)).isGreaterThan(1);
        store.put(ORBIT + "hot.0", instrument.of(390)).drain();
        assertThat(biasKelvin(store, ORBIT + "scenes.csv", 300)).isLessThan(0.1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "short.0,scene,|number of samples of short.0",
                "narrow.0,scene,|aperture of narrow.0",
                "a.0,lukewarm,|view_type is \"lukewarm\"",
                "a.0,hot,45|target_temperature (C)",
                "a.0,hot,|no target_temperature",
                ",scene,|Give the name",
                "..,scene,|Give the name"
            })
    void aRowThatCannotServeRefusesTheTable(String row, String words) throws IOException {
        OpusFile instrument = new OpusFile();
        TestStore store = new TestStore(folder).put(ORBIT + "a.0", instrument.of(400));
        instrument.aperture = "1 mm";
        store.put(ORBIT + "narrow.0", instrument.of(400));
        instrument.aperture = "2 mm";
        instrument.samples = 4000;
        store.put(ORBIT + "short.0", instrument.of(400))
                .put(ORBIT + "views.csv", HEADER + "a.0,hot,400\na.0,cold,80\n" + row + "\n")
                .drain()
                .expect(ORBIT + "views.csv", "rejected", "views.csv, line 4: ", words);
    }
}
