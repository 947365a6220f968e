package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Footprints;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.Upload;

/** What is learnt over many granules and fed back: the tracked terms, and the spectral scale. */
@Tag("slow")
class FlightLoopsTest {
    private static final String CONFIG = "config/fy4b-giirs.yaml";
    private static final String ORBIT = "in/orbit/fy4b-giirs/";
    private static final double START = 1_704_067_200;
    private static final ChannelGrid VALID = ChannelGrid.between(680, 1130, 0.625);

    private final Interferometer instrument =
            new Interferometer(ChannelGrid.between(640, 1170, 0.625), new int[] {9, 70}, 0.3, 5);

    @TempDir
    Path folder;

    private TestStore store(String name, String profile) throws IOException {
        TestStore store = new TestStore(folder.resolve(name)).put(CONFIG, profile);
        GranuleWriter.write(
                store.place("in/lab/fy4b-giirs/lab.nc"),
                instrument.campaign(new double[] {180, 220, 250, 280, 295, 305, 320}, Double.NaN),
                "lw",
                "normal");
        return store.drain();
    }

    private void fly(TestStore store, int day, double ageing) throws IOException {
        GranuleWriter.write(
                store.place(ORBIT + day + ".nc"),
                instrument.in(new Flight(0, 0, 0, 0, ageing, 0, 0)).quarterHour(START + 86_400.0 * day, 8),
                "lw",
                "");
        store.event(ORBIT + day + ".nc");
    }

    @Test
    void trackedTermsArePublishedByDayWhateverTheOrder() throws IOException {
        String profile = "orbit: {mode: tracked, track_days: 2}";
        TestStore forward = store("forward", profile);
        TestStore backward = store("backward", profile);
        for (int day = 0; day < 4; day++) {
            fly(forward, day, day < 2 ? 1 : 1.2);
            fly(backward, 3 - day, day < 2 ? 1.2 : 1);
        }

        assertThat(backward.periods("fy4b-giirs", "tracked-lw"))
                .hasSize(4)
                .isEqualTo(forward.periods("fy4b-giirs", "tracked-lw"));
        JsonNode days = forward.json("monitor/fy4b-giirs/tracked-lw.json").path("days");
        assertThat(days.path("2024-01-02").path("change_percent").asDouble()).isCloseTo(0, within(5.0));
        assertThat(days.path("2024-01-04").path("change_percent").asDouble()).isCloseTo(20, within(5.0));
        assertThat(forward.result(ORBIT + "3.nc").path("coefficients").has("tracked-lw"))
                .isTrue();
        assertThat(backward.stale(ORBIT + "3.nc")).isTrue();
        assertThat(backward.reprocess().values(ORBIT + "3.nc", "spectra.nc", "radiance"))
                .containsExactly(forward.values(ORBIT + "3.nc", "spectra.nc", "radiance"));
        assertThat(backward.stale(ORBIT + "3.nc")).isFalse();
        assertThat(backward.published()).isEqualTo(forward.published());
        forward.withdrawing(
                withdrawals -> withdrawals.withdraw(Upload.of(ORBIT + "2.nc").orElseThrow()));
        assertThat(forward.periods("fy4b-giirs", "tracked-lw")).hasSize(3);
        assertThat(forward.json("coefficients/fy4b-giirs/tracked-lw/latest.json")
                        .path("granules")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void stretchedMeasuredSpectraGiveTheirShift() throws IOException {
        String key = "in/matchup/fy4a-giirs/shifted.nc";
        TestStore store = new TestStore(folder)
                .put("config/fy4a-giirs.yaml", "sounder: {screening: {warmer_than_k: 180}}")
                .put(key, Outside.shared("changing/shifted-20ppm.nc"))
                .drain();
        JsonNode bands = store.expect(key, "done").path("spectral_shift");
        assertThat(bands).hasSize(1);
        assertThat(Outside.measured("shift, ppm", bands.get(0).path("ppm").asDouble()))
                .isCloseTo(20, within(2.0));
        assertThat(Outside.measured(
                        "its uncertainty", bands.get(0).path("ppm_uncertainty").asDouble()))
                .isBetween(0.01, 1.0);
        assertThat(bands.get(0).path("by_fov"))
                .isNotEmpty()
                .allSatisfy(fov -> assertThat(fov.path("ppm").asDouble())
                        .isCloseTo(20, within(5 * fov.path("ppm_uncertainty").asDouble())));
        assertThat(store.alerts()).singleElement().asString().contains("spectral shift");
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, -90})
    void oneTurnOfTheLoopMendsAWrongLaserAndASecondKeepsIt(double ppm) throws IOException {
        TestStore store = store("loop", "orbit: {spectral_shift: true}\nsounder: {screening: {warmer_than_k: 180}}");
        String granule = ORBIT + "granule.nc";
        String spectra = "in/matchup/fy4b-giirs/spectra.nc";
        GranuleWriter.write(
                store.place(granule),
                instrument.in(new Flight(0, 0, 0, 0, 1, 0, ppm)).quarterHour(START, 8),
                "lw",
                "");
        assertThat(store.drain().result(granule).path("warnings").toString())
                .contains("No spectral shift has been measured");
        Spectra truth = new Spectra(VALID.wavenumbers(), Apodization.NONE, false, (f, out) -> {
            for (int k = 0; k < out.length; k++) {
                out[k] = (float) instrument.radiance(f / 2, VALID.wavenumber(k));
            }
        });
        SounderWriter.write(
                store.place(spectra + ".background.nc"), new Footprints(16, Map.of()), truth, "simulated_radiance");
        TestStore right = store("right", "orbit: {mode: iterative}");
        GranuleWriter.write(right.place(granule), instrument.quarterHour(START, 8), "lw", "");
        double[] unshifted = right.drain().values(granule, "spectra.nc", "radiance");
        // The same noise is in both, but for the rounding of the counts, so means over all spectra leave the scale's
        // error.
        DoubleSupplier error = () -> {
            double[] found = store.values(granule, "spectra.nc", "radiance");
            return Moments.of(IntStream.range(0, VALID.count())
                            .mapToDouble(k -> IntStream.of(4, 5, 6, 7, 12, 13, 14, 15)
                                            .mapToDouble(s ->
                                                    found[s * VALID.count() + k] - unshifted[s * VALID.count() + k])
                                            .average()
                                            .orElseThrow()
                                    / Planck.slope(VALID.wavenumber(k), 280))
                            .toArray())
                    .rms();
        };
        assertThat(Outside.measured("before the loop, K", error.getAsDouble())).isGreaterThan(0.15);
        for (int turn = 1; turn <= 2; turn++) {
            store.put(spectra, store.product(granule, "spectra.nc")).drain().expect(spectra, "done");
            assertThat(store.alerts()).hasSize(turn == 1 ? 1 : 0);
            store.reprocess();
            assertThat(Outside.measured(
                            "applied, ppm",
                            store.result(granule).path("spectral_shift_ppm").asDouble()))
                    .isCloseTo(ppm, within(2.0));
            assertThat(Outside.measured("after turn " + turn + ", K", error.getAsDouble()))
                    .isLessThan(0.05);
        }
    }
}
