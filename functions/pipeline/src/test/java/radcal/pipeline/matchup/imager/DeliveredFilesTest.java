package radcal.pipeline.matchup.imager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.maintenance.CoefficientEditor;

/** Real files, unedited, against the values that their makers or other readers give. */
class DeliveredFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "landsat, landsat8-tirs, LC08, _B10.TIF, B10, 2520, 265.4518",
        "landsat, landsat9-tirs, LC09, .tar, B10, 2544, 311.5530",
        "swath, avhrr, AVHRR, .nc, ch4, 4499, 273.1797"
    })
    void scenesGiveTheirMeans(
            String source, String instrument, String start, String end, String band, int pixels, double mean)
            throws IOException {
        TestStore store =
                new TestStore(folder).put("config/avhrr.yaml", "imager: {bands: {ch4: {band_um: [10.3, 11.3]}}}");
        try (Stream<Path> files = Files.list(Outside.shared("real/" + source))) {
            for (Path file : files.filter(one -> one.getFileName().toString().startsWith(start))
                    .toList()) {
                store.put("in/matchup/" + instrument + "/" + file.getFileName(), file);
            }
        }
        store.drain().keys("in/").forEach(key -> store.expect(key, "done"));
        JsonNode level = store.result(store.keys("in/").stream()
                        .filter(key -> key.endsWith(end))
                        .findFirst()
                        .orElseThrow())
                .at("/scene/" + band);
        assertThat(level.path("pixels").asInt()).isEqualTo(pixels);
        assertThat(level.path("mean_k").asDouble()).isCloseTo(mean, within(2e-4));
    }

    @Test
    void vgacIsRefusedByItsTime() throws IOException {
        String key = "in/matchup/viirs/a.nc";
        new TestStore(folder)
                .put("config/viirs.yaml", "imager: {bands: {M15: {band_um: [10.26, 11.26]}}}")
                .put(key, Outside.shared("real/swath/VGAC_VJ102MOD_A2018305_1042_n004946_K005.nc"))
                .drain()
                .expect(key, "rejected", "variable time", "hours since proj_time0");
    }

    @ParameterizedTest
    @CsvSource({"44013.txt, 6140, 9.92906", "stdmet.nc, 144, 28.1979", "44009h2013.txt, 7857, 15.0301"})
    void buoysGiveTheirMeans(String name, int readings, double celsius) throws IOException {
        String key = "in/ebb/fy2c-vissr/" + name;
        JsonNode buoy = new TestStore(folder)
                .put(key, Outside.shared("real/buoy/" + name))
                .drain()
                .expect(key, "done")
                .path("buoy");
        assertThat(buoy.path("mean_k").asDouble() - 273.15).isCloseTo(celsius, within(1e-4));
        assertThat(buoy.path("readings").asInt()).isEqualTo(readings);
    }

    @Test
    void aBuoyGivesSiteRowsTheirWaterWhicheverComesFirst() throws IOException {
        String header =
                "time,channel,dn_space,dn_blackbody,t_blackbody,t_primary,t_secondary,t_refraction,t_calibration,dn_site,transmittance,path_radiance,t_water\n";
        String rows =
                "2022-06-05T12:15:00Z,ir1,990,440,290,285,286,287,288,470,0.8,15,%s\n2022-06-06T12:00:00Z,ir1,990,440,290,285,286,287,288,470,0.8,15,\n";
        String buoy =
                "#YY  MM DD hh mm WTMP\n#yr  mo dy hr mn degC\n2022 06 05 13 00 %s\n2022 06 05 12 30 MM\n2022 06 05 12 00 10.0\n";
        String key = "in/ebb/fy2c-vissr/lake.csv";
        TestStore typed = new TestStore(folder.resolve("typed"))
                .put(key, header + rows.formatted("284.15"))
                .drain();
        TestStore store = new TestStore(folder.resolve("buoy")).put(key, header + rows.formatted(""));
        assertThat(store.event(key).path("site_rows").asInt()).isZero();
        store.put("in/ebb/fy2c-vissr/44013.txt", buoy.formatted("14.0")).event("in/ebb/fy2c-vissr/44013.txt");
        assertThat(store.result(key).path("site_rows").asInt()).isEqualTo(1);
        assertThat(store.column(key, "calibration.csv", "t_ebb"))
                .containsExactly(typed.column(key, "calibration.csv", "t_ebb"), within(1e-6));
        assertThat(store.put("in/ebb/fy2c-vissr/44009.txt", buoy.formatted("20.0"))
                        .drain()
                        .result(key)
                        .path("warnings")
                        .toString())
                .contains("disagree on t_water");
    }

    @Test
    void anAgencysCorrectionsAreImportedAndApplied() throws IOException {
        TestStore store = new TestStore(folder.resolve("store"))
                .put(
                        "config/msg4-seviri.yaml",
                        "imager: {references: [metopb-iasi], bands: {IR_108: {band_um: [9.8, 11.8]}, wv: {band_um: [5.35, 7.15]}}}");
        store.edit(editor -> editor.importFile(
                "msg4-seviri",
                "gsics-metopb-iasi",
                Outside.shared("real/gsics/gsics_msg4_seviri_metopb_iasi_nrtc_20260704.nc"),
                Optional.empty(),
                Optional.empty()));
        JsonNode bands = store.json("coefficients/msg4-seviri/gsics-metopb-iasi/latest.json")
                .path("bands");
        assertThat(bands.at("/IR_108/standard_scene_bias_k").asDouble()).isCloseTo(0.1452, within(1e-4));
        assertThat(bands.at("/wv/standard_scene_k").asDouble()).isEqualTo(236);
        Path out = folder.resolve("out.csv");
        Functions.apply(
                store.store,
                "msg4-seviri",
                Files.writeString(folder.resolve("a.csv"), "time,band,radiance\n2026-07-04T12:00:00Z,IR108,90\n"),
                Optional.empty(),
                out);
        assertThat(Double.parseDouble(Files.readAllLines(out).get(1).split(",")[3]))
                .isCloseTo(89.78321, within(1e-4));
        store.edit(editor -> assertThat(editor.importFile(
                        "msg4-seviri",
                        "gsics-metopb-iasi",
                        Outside.shared("real/gsics/GEOLEOIR.nc"),
                        Optional.of("2014-01-01"),
                        Optional.of("2014-02-01")))
                .satisfies(imported -> assertThat(imported.earlier()).isEqualTo(30))
                .extracting(CoefficientEditor.Imported::warnings)
                .asString()
                .contains("MSG3 SEVIRI"));
    }
}
