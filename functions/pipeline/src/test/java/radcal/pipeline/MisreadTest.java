package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.response.ResponseReader;
import radcal.core.matchup.Band;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.statistics.Moments;

/** Files that are easy to take for something else, against the answers that come with them. */
class MisreadTest {
    private static final String MATCHUP = "in/matchup/";

    @TempDir
    Path folder;

    private TestStore upload(String prefix, String start) throws IOException {
        TestStore store = new TestStore(folder).put("config/metopa-hirs.yaml", "sounder: {centre_fov: 1}");
        try (Stream<Path> files = Files.list(Outside.shared("misread/more"))) {
            for (Path file : files.filter(one -> one.getFileName().toString().startsWith(start))
                    .toList()) {
                store.put(prefix + file.getFileName(), file);
            }
        }
        return store.drain();
    }

    @Test
    void everyImagerIsAsWarmAsItWasMadeOrSaysWhyNot() throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.shared("misread"), "in/", "config/")
                .drain();
        Stream.of(
                        "plain",
                        "flagged",
                        "offset-time",
                        "missing-times",
                        "two-times",
                        "range-in-kelvin",
                        "satpy-unit",
                        "numbered-response",
                        "pyspectral")
                .forEach(name -> assertThat(store.expect(MATCHUP + name + "/scene.nc", "done")
                                .at("/references/metopc-iasi/bands")
                                .findPath("bias_k")
                                .asDouble())
                        .as(name)
                        .isCloseTo(0.3, within(0.01)));
        store.expect(MATCHUP + "satellite-elsewhere/scene.nc", "done", "paths through the air differ");
        store.expect(MATCHUP + "whole-orbit/scene.nc", "done", "no pair", "102 minutes");
        store.expect(MATCHUP + "all-fill/scene.nc", "rejected", "no pixel of ir has a usable value", "fill");
        assertThat(Files.readString(store.product(MATCHUP + "zoned/pairs.csv", "matchups.csv")))
                .contains("2023-03-01T21:30:00Z");
        store.expect(MATCHUP + "gsi/diag_iasi_metop-c_anl.2021080100.nc4", "rejected", "O−A");
        assertThat(store.json("monitor/gsi/omb/daily/2021-08-01.json")
                        .at("/mean_k/0")
                        .asDouble())
                .isCloseTo(0.3, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "matchup/landsat8-tirs, LC08_L2SP, level 2", "matchup/metopa-hirs, hirs-no-calibration, flag 033030",
                "matchup/metopa-hirs, hirs-no-location, flag 033030",
        "matchup/metopa-hirs, hirs-unreasonable, flag 033033", "matchup/metopc-iasi, IN_3, NCEP's own tables",
                "lab/ftir, b211127, one slice of a scan"
    })
    void aRefusalNamesTheTrueCause(String place, String start, String cause) throws IOException {
        TestStore store = upload("in/" + place + "/", start);
        assertThat(store.expect(store.keys("in/").get(0), "rejected", cause)
                        .path("message")
                        .asText())
                .doesNotContain("damaged");
    }

    @ParameterizedTest
    @CsvSource({
        "landsat8-tirs, LC08_L1TP, B10, 298.910, 0.001",
        "landsat8-tirs, polar, B10, 280.3, 0.01",
        "goes16-abi, goes16, C13, 281.6598, 0.001"
    })
    void scenesGiveTheirMeans(String instrument, String start, String band, double mean, double tolerance)
            throws IOException {
        TestStore store = upload(MATCHUP + instrument + "/", start);
        JsonNode result = store.expect(store.keys("in/").get(0), "done");
        assertThat(result.at("/scene/" + band + "/mean_k").asDouble()).isCloseTo(mean, within(tolerance));
        if (start.equals("polar")) {
            assertThat(result.at("/outline/middle/latitude").asDouble()).isCloseTo(-70, within(0.1));
            assertThat(result.at("/outline/middle/longitude").asDouble()).isCloseTo(60, within(0.1));
        }
    }

    @Test
    void aRenamedFileIsStillWhatItSays() throws IOException {
        Path more = Outside.shared("misread/more");
        TestStore store = new TestStore(folder)
                .put(MATCHUP + "landsat8-tirs/a.tar", more.resolve("LC08_L2SP_098084_20210503_20210508_02_T1.tar"))
                .put(
                        MATCHUP + "landsat8-tirs/band10.tif",
                        more.resolve("LC08_L1TP_167055_20170308_20170317_01_T1_B10.TIF"))
                .put("config/mine.yaml", "imager: {bands: {C08: {band_um: [5.79, 6.59], variable: CMI}}}")
                .put(MATCHUP + "mine/a.nc", more.resolve("goes16_abi_cmip.nc"))
                .drain();
        store.expect(MATCHUP + "landsat8-tirs/a.tar", "rejected", "level 2");
        store.expect(MATCHUP + "landsat8-tirs/band10.tif", "rejected", "Restore its name");
        store.expect(MATCHUP + "mine/a.nc", "rejected", "band 13");
    }

    @Test
    void crisAtFullResolutionHasItsChannels() throws IOException {
        String key = MATCHUP + "noaa20-cris/cris-full-resolution.bufr";
        TestStore store = upload(MATCHUP + "noaa20-cris/", "cris");
        assertThat(store.expect(key, "waiting").path("channels").asInt()).isEqualTo(431);
        assertThat(Moments.median(store.values(key, "observed.nc", "brightness_temperature")))
                .isCloseTo(280, within(0.005));
    }

    @Test
    void iasisViewsMayCountFrom1() throws IOException {
        String key = MATCHUP + "metopc-iasi/iasi-views-from-1.bufr";
        TestStore store = upload(MATCHUP + "metopc-iasi/", "iasi");
        double[] detectors = store.values(key, "observed.nc", "fov");
        double[] kelvins = store.values(key, "observed.nc", "brightness_temperature");
        IntStream.range(0, 120)
                .forEach(f -> assertThat(kelvins[f * kelvins.length / 120])
                        .isCloseTo(detectors[f] == 1 ? 251 : 250, within(0.02)));
        assertThat(Arrays.stream(store.values(key, "observed.nc", "scan_position"))
                        .distinct()
                        .toArray())
                .hasSize(30)
                .startsWith(1)
                .endsWith(30);
    }

    @Test
    void anOceanBuoyGivesItsWater() throws IOException {
        JsonNode buoy = upload("in/ebb/fy2c-vissr/", "44029")
                .expect("in/ebb/fy2c-vissr/44029.ocean", "done")
                .path("buoy");
        assertThat(buoy.path("readings").asInt()).isEqualTo(1092);
        assertThat(buoy.path("mean_k").asDouble() - 273.15).isCloseTo(9.90797, within(1e-4));
    }

    @Test
    void aResponseWithTailsGivesABlackbodyBack() throws IOException {
        try (Scratch scratch = new Scratch()) {
            SpectralResponse response =
                    ResponseReader.read(InputFile.of(Outside.shared("misread/more/rsr.31.oobd.det"), scratch), 907);
            Band band = Band.of(response, true);
            assertThat(band.effective().temperature(band.radiance(250))).isCloseTo(250, within(0.004));
            assertThat(band.effective().temperature(band.radiance(310))).isCloseTo(310, within(0.02));
            assertThat(response.coverage(ChannelGrid.between(645, 2760, 0.25).wavenumbers()))
                    .isGreaterThan(0.999);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "config/fy2c-vissr.yaml|ebb: {drift: 1}|\"drift\" is unknown",
                "config/fy2c-vissr/ir1.srf|nothing|ir1.srf",
                "config/fy2c-vissr.yaml|ebb: {mirrors: [primry]}|t_primry"
            })
    void aMistakeOutsideAnUploadLeavesItsProductsAlone(String key, String text, String cause) throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.TEST_DATA, "in/ebb/", "config/")
                .drain();
        Supplier<List<Optional<String>>> tags = () -> Stream.of("products/", "coefficients/", "monitor/")
                .flatMap(prefix -> store.keys(prefix).stream())
                .map(store.store::tag)
                .toList();
        List<Optional<String>> before = tags.get();
        store.put(key, text);
        assertThat(Functions.drain(store.store, null, (upload, queued) -> {})
                        .all(true)
                        .outcomes())
                .hasSize(2)
                .allSatisfy(outcome -> assertThat(
                                outcome.record().status() + outcome.record().message())
                        .startsWith("rejected")
                        .contains(cause));
        String address = Functions.actions(store.store)
                .perform(
                        name -> Map.of("action", "reprocess", "instrument", "fy2c-vissr")
                                .getOrDefault(name, ""),
                        Map.of(),
                        "me");
        assertThat(address).contains("outcome=");
        assertThat(store.json(store.keys("state/log/").get(0)).toString()).contains("Rejected", "2 uploads ran");
        assertThat(tags.get()).isEqualTo(before);
    }
}
