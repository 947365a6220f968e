package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.nonlinearity.Quality;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;

/** Files in their writers' layouts, and changed copies of them. */
@Tag("slow")
class DeliveriesTest {
    private static final String IASI = "in/matchup/metopc-iasi/";
    private static final String CRTM = "in/matchup/fy4b-giirs/with-crtm.HDF";

    @TempDir
    Path folder;

    private TestStore store(String... prefixes) throws IOException {
        return new TestStore(folder.resolve("store"))
                .copy(Outside.shared("deliveries"), "config/")
                .copy(Outside.shared("deliveries"), prefixes);
    }

    private static List<String[]> statistics(TestStore store, String key, String group) throws IOException {
        return Files.readAllLines(store.product(key, "statistics.csv")).stream()
                .map(line -> line.split(","))
                .filter(cells -> cells[0].equals(group))
                .toList();
    }

    @Test
    void everyExpectationHolds() throws IOException {
        TestStore store = store("in/").drain();
        List<String> lines = Files.readAllLines(Outside.shared("deliveries/expected.csv"));
        for (String line : lines.subList(1, lines.size())) {
            String key = "in/" + line.split(",")[0];
            String answer = line.split(",")[1];
            store.expect(key, answer.matches("[a-z]+") ? answer : "done");
            if (answer.endsWith("fovs")) {
                assertThat(statistics(store, key, "fov").stream()
                                .map(cells -> cells[1])
                                .distinct())
                        .hasSize(answer.charAt(0) - '0');
            } else if (answer.matches("[\\d.]+")) {
                assertThat(statistics(store, key, "all"))
                        .as(key)
                        .hasSizeGreaterThanOrEqualTo(40)
                        .allSatisfy(cells -> assertThat(Double.parseDouble(cells[4]))
                                .isCloseTo(Double.parseDouble(answer), within(0.01)));
            }
        }
        assertThat(store.result(IASI + "own-hofx-and-gsi.nc4")
                        .at("/variables/background")
                        .asText())
                .isEqualTo("hofx/brightnessTemperature");
        assertThat(store.result(IASI + "derived-temperature.nc4")
                        .at("/variables/observation")
                        .asText())
                .startsWith("Derived");
        assertThat(store.result("in/matchup/fy4a-giirs/half-flagged.HDF")
                        .at("/flagged/QF_LWElementExploration/footprints")
                        .asInt())
                .isEqualTo(64);
    }

    @Test
    void theDataStoreGivesThePublishedTemperature() {
        try (Scratch scratch = new Scratch();
                ArrayFile file =
                        ArrayFile.open(InputFile.of(Outside.shared("deliveries/" + IASI + "data-store.nc"), scratch))) {
            Spectra spectra = SoundingReader.read(file, new double[0]).observed();
            float[] first = new float[spectra.wavenumbers().length];
            spectra.rows().read(0, first);
            assertThat(Planck.temperature(900, first[Spectra.indexOf(spectra.wavenumbers(), 900, 0.01)]))
                    .isCloseTo(226.159, within(0.001));
        }
    }

    @Test
    void channelsAreNeverMatchedByCounting() throws IOException {
        TestStore store = store(CRTM)
                .put("config/fy4b-giirs.yaml", "sounder: {model_channels: []}")
                .drain();
        store.expect(CRTM, "rejected", "model's grid is not known", "model_channels");
        store.put(
                        "config/fy4b-giirs.yaml",
                        "sounder: {model_channels: [[678.75, 1131.25, 0.625], [1648.75, 2251.25, 0.625]]}")
                .drain();
        store.expect(CRTM, "rejected", "2 channels lower", "do not match");
    }

    @Test
    void changedCopiesKeepTheirMeaning() throws IOException {
        TestStore store = store(IASI + "derived", "in/matchup/fy4a-giirs/half");
        Outside.python("h5py, xarray", """
                import sys, h5py, numpy as np, xarray
                with h5py.File(sys.argv[1] + '/metopc-iasi/derived-temperature.nc4', 'a') as file:
                    del file['DerivedObsValue']
                    file['MetaData/qualityFlags'] = np.zeros(120, 'i4')
                    file['MetaData/fieldOfViewNumber'] = np.arange(120)
                with h5py.File(sys.argv[1] + '/fy4a-giirs/half-flagged.HDF', 'a') as file:
                    file.attrs['Data Quality'] = [1]
                v = np.array([668.2, 680.1, 703.5, 749.0, 802.4, 899.1, 1030.7, 1364.9])
                planck = 1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / 295)
                place = {name: ('footprint', [0.0, 1.0]) for name in ('latitude', 'longitude')}
                xarray.Dataset(dict(
                    place, time=('footprint', np.array(['2023-01-01'] * 2, 'M8[ns]')), wavenumber=('channel', v),
                    observed_radiance=(('footprint', 'channel'), [planck] * 2),
                    simulated_brightness_temperature=(('footprint', 'channel'), np.full((2, 8), 294.2)),
                ), attrs=dict(apodization='native')).to_netcdf(sys.argv[1] + '/metopc-iasi/filters.nc')
                """, store.root.resolve("in/matchup"));
        store.drain();
        String radiance = IASI + "derived-temperature.nc4";
        assertThat(store.expect(radiance, "done", "+0.8 K").path("warnings").toString())
                .contains("meaning is not known", "MetaData/qualityFlags");
        assertThat(store.values(radiance, "observed.nc", "fov")).startsWith(1, 2, 3, 4, 1);
        store.expect("in/matchup/fy4a-giirs/half-flagged.HDF", "rejected", "no value is usable", "Data Quality");
        store.expect(IASI + "filters.nc", "done", "2 of 2", "+0.8 K");
        assertThat(store.values(IASI + "filters.nc", "observed.nc", "wavenumber"))
                .hasSize(8);
    }

    @Test
    void ownColumnNamesAndARowOfUnitsGiveTheSameNumbers() throws IOException {
        String key = "in/ebb/fy2c-vissr/own.csv";
        TestStore plain = new TestStore(folder.resolve("plain")).put(key, """
                time,channel,dn_space,dn_blackbody,t_blackbody,t_primary,t_secondary,t_refraction,t_calibration
                2005-03-04T01:00:00Z,ir1,1000,400,290.15,283.15,284.15,285.15,286.15
                """).drain();
        TestStore own = new TestStore(folder.resolve("own"))
                .put(
                        "config/fy2c-vissr.yaml",
                        "ebb: {columns: {Zeit: time, Space Count: dn_space, T_OBB: t_blackbody, M1: t_primary (C)}}")
                .put(key, """
                        Zeit,channel,SPACE COUNT,dn_blackbody,T_OBB,M1,t_secondary,t_refraction,t_calibration
                        # exported by the ground segment
                        UTC,-,1.0,counts,degC,,°C,[K],K
                        2005-03-04T01:00:00Z,ir1,1000,400,17,10,11,285.15,286.15
                        0,0,0,0,0,0,0,0,0
                        2005-03-04T02:00:00Z,ir1,-999,-999,-999,-999,-999,-999,-999
                        """)
                .drain();
        assertThat(own.expect(key, "done").path("bad_lines")).hasSize(2);
        assertThat(own.column(key, "calibration.csv", "gain")[0])
                .isCloseTo(plain.column(key, "calibration.csv", "gain")[0], within(1e-9));
    }

    @Test
    void lightThatDipsOverTheBurstSetsAFlag(@TempDir Path own) throws IOException {
        String key = "in/orbit/field/a.nc";
        TestStore field = new TestStore(own)
                .put(
                        "config/field.yaml",
                        "interferometer: {step_cm: 2.5, bands: {b: {wide_cm: [640, 1160], valid_cm: [700, 1100]}}}\norbit: {mode: none}")
                .put(key, Outside.shared("deliveries/more/unsteady-light.nc"))
                .drain();
        assertThat(Quality.UNSTEADY_LIGHT.in((int) field.values(key, "spectra.nc", "quality_flag")[0]))
                .isTrue();
    }
}
