package radcal.pipeline.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.Times;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.nonlinearity.Granule;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.maintenance.CoefficientEditor;

/** A detector is changed on 1 March 2024, and has a campaign and a granule on each side. */
class CampaignsTest {
    private static final String INSTRUMENT = "fy4b-giirs";
    private static final String KIND = "nonlinearity-lw";
    private static final String LATEST = "coefficients/fy4b-giirs/nonlinearity-lw/latest.json";
    private static final String LAB = "in/lab/fy4b-giirs/";
    private static final String EARLY = "in/orbit/fy4b-giirs/early.nc";
    private static final String LATE = "in/orbit/fy4b-giirs/late.nc";
    private static final ChannelGrid WIDE = ChannelGrid.between(640, 1170, 0.625);
    private static final Interferometer OLD = new Interferometer(WIDE, new int[] {7}, 0.02, 3);
    private static final Interferometer NEW = new Interferometer(WIDE, new int[] {7}, 0.02, 4);

    @TempDir
    Path folder;

    private TestStore store;

    @BeforeEach
    void granules() throws IOException {
        assertThat(Math.abs(NEW.mu(7) / OLD.mu(7) - 1)).isGreaterThan(0.2);
        store = new TestStore(folder.resolve("store"));
        GranuleWriter.write(store.place(EARLY), OLD.orbit(1, 1, 12, false), "lw", Map.of());
        Granule g = NEW.orbit(1, 1, 12, false);
        List<Granule.View> later = g.views().stream()
                .map(v -> new Granule.View(
                        v.type(), v.sweep(), v.time() + 100 * Times.DAY, v.kelvin(), v.environmentKelvin()))
                .toList();
        GranuleWriter.write(
                store.place(LATE),
                new Granule(
                        later,
                        g.detectors(),
                        g.samples(),
                        g.cosTheta(),
                        g.laserMicrons(),
                        g.emissivity(),
                        g.modulationEfficiency(),
                        g.lowestCount(),
                        g.highestCount(),
                        g.counts()),
                "lw",
                Map.of());
    }

    private void campaign(String name, Interferometer instrument, Map<String, String> attributes) throws IOException {
        GranuleWriter.write(
                store.place(LAB + name),
                instrument.campaign(new double[] {180, 210, 240, 270, 295, 320}, Double.NaN),
                "lw",
                attributes);
    }

    /** The worst error of a scene's mean radiance, in kelvin. */
    private double error(String key, Interferometer truth) {
        double[] v = store.values(key, "spectra.nc", "wavenumber");
        double[] radiance = store.values(key, "spectra.nc", "radiance");
        return IntStream.range(0, 12)
                .mapToDouble(scene -> Math.abs(IntStream.range(0, v.length)
                        .mapToDouble(k -> Planck.temperature(v[k], radiance[scene * v.length + k])
                                - Planck.temperature(v[k], truth.radiance(scene, v[k])))
                        .average()
                        .orElseThrow()))
                .max()
                .orElseThrow();
    }

    private CoefficientEditor.Imported importing(String name, String text, String from) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text);
        List<CoefficientEditor.Imported> imported = new ArrayList<>();
        store.edit(editor ->
                imported.add(editor.importFile(INSTRUMENT, KIND, file, Optional.ofNullable(from), Optional.empty())));
        return imported.get(0);
    }

    @Test
    void eachGranuleTakesItsOwnCampaignAndTheLaterMakesNothingEarlierStale() throws IOException {
        campaign("old.nc", OLD, Map.of());
        String first = store.drain().json(LATEST).path("version").asText();
        campaign("new.nc", NEW, Map.of("campaign", "Second", "valid_from", "2024-03-01"));
        assertThat(List.of(store.drain().stale(EARLY), store.stale(LATE))).containsExactly(false, true);
        store.reprocess();
        assertThat(Outside.measured("two campaigns, K", Math.max(error(EARLY, OLD), error(LATE, NEW))))
                .isLessThan(0.05);
        assertThat(store.json(LATEST).path("campaign").asText()).isEqualTo("second");
        assertThat(store.periods(INSTRUMENT, KIND))
                .extracting(Period::words)
                .containsExactly("until 2024-03-01", "from 2024-03-01 on");
        assertThat(store.alerts()).isEmpty();

        double uncorrected = error(LATE, NEW);
        store.edit(editor -> editor.pin(INSTRUMENT, KIND, Optional.of(first)));
        assertThat(List.of(store.stale(EARLY), store.stale(LATE))).containsExactly(false, true);
        assertThat(store.reprocess()
                        .result(LATE)
                        .at("/coefficient_periods/0/pinned")
                        .asBoolean())
                .isTrue();
        double predicted = new CoefficientEditor(Functions.drain(store.store, null, (upload, queued) -> {}))
                .changeK(
                        INSTRUMENT,
                        KIND,
                        store.result(LAB + "new.nc").at("/published/" + KIND).asText(),
                        first)
                .get("detector 7, a 250 K scene");
        assertThat(Math.abs(predicted))
                .as("diff foretells the error")
                .isCloseTo(error(LATE, NEW), withinPercentage(20))
                .isGreaterThan(5 * uncorrected);
        assertThat(store.edit(editor -> editor.pin(INSTRUMENT, KIND, Optional.empty()))
                        .stale(LATE))
                .isTrue();
    }

    @Test
    void twoDetectorsInOneCampaignRaiseAnAlertUntilOneIsWithdrawn() throws IOException {
        campaign("old.nc", OLD, Map.of());
        campaign("new.nc", NEW, Map.of());
        assertThat(store.drain().alerts()).singleElement().asString().contains("new.nc, old.nc", "detector 7");
        assertThat(store.withdrawing(withdrawals -> withdrawals.withdraw(withdrawals.known(LAB + "new.nc")))
                        .alerts())
                .isEmpty();
    }

    @Test
    void dataBeforeEveryCampaignNamesItsFallback() throws IOException {
        campaign("new.nc", NEW, Map.of("campaign", "second", "valid_from", "2024-03-01"));
        assertThat(store.drain().result(EARLY).path("warnings").toString()).contains("fallback");
        assertThat(Stream.of(EARLY, LATE)
                        .map(key -> store.result(key)
                                .at("/coefficient_periods/0/fallback")
                                .asBoolean()))
                .containsExactly(true, false);
        campaign("bad.nc", NEW, Map.of("campaign", "third", "valid_from", "spring"));
        store.drain().expect(LAB + "bad.nc", "rejected", "valid_from", "ISO date");
    }

    @Test
    void anImportWakesTheWaitingIsMarkedAndEndsAtTheNextCampaign() throws IOException {
        store.drain().expect(EARLY, "waiting");
        String version = importing(
                        "maker.csv",
                        "Detector;mu\n7;" + Double.toString(OLD.mu(7)).replace('.', ','),
                        null)
                .period()
                .version();
        assertThat(store.expect(EARLY, "done").path("warnings").toString()).contains("imported from maker.csv");
        assertThat(store.json(LATEST).path("source").asText()).isEqualTo("imported");
        assertThat(error(EARLY, OLD)).isLessThan(0.05);
        campaign("new.nc", NEW, Map.of("campaign", "second", "valid_from", "2024-03-01"));
        assertThat(store.drain().periods(INSTRUMENT, KIND))
                .extracting(Period::source)
                .containsExactly("imported", "fitted");
        assertThat(store.edit(editor -> editor.forget(INSTRUMENT, KIND, version))
                        .stale(EARLY))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"detectors\": [{\"detector\": 7, \"mu\": 3.2}]}|mu of detector 7",
                "{\"detectors\": [{\"detector\": 7}]}|is missing",
                "{\"detectors\": [{\"detector\": 7, \"mu\": 3e-4}, {\"detector\": 7, \"mu\": 3e-4}]}|twice",
                "{\"detectors\": [{\"detector\": 7, \"mu\": \"small\"}]}|Give a number",
                "{\"mu\": 3e-4}|no detectors",
                "{\"detectors\": [|not JSON"
            })
    void anImportWithoutSenseIsRefused(String text, String words) {
        assertThatThrownBy(() -> importing("mu.json", text, null))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("mu.json", words);
        assertThat(store.keys("coefficients/")).isEmpty();
    }
}
