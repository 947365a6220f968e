package radcal.pipeline.matchup.sounder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Footprints;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

class SounderJobTest {
    private static final String HIRAS = "in/matchup/fy3e-hiras/";

    @TempDir
    Path folder;

    @Test
    @Tag("slow")
    void everyAgencyLayoutGivesItsKnownTemperaturesAndBias() throws IOException {
        Outside.python("xarray, h5py, netCDF4", Outside.script("sounder_forms.py"), folder);
        TestStore store = new TestStore(folder).drain();
        String hiras = HIRAS + "FY3E_HIRAS_GRAN_L1_20211221_0600_014KM_V0.HDF";
        String giirs = store.keys("in/matchup/fy4b-giirs/").get(0);
        Map<String, Integer> clear = Map.of(
                hiras,
                440,
                HIRAS + "crtm.HDF",
                440,
                store.keys("in/matchup/metopc-iasi/").get(0),
                16,
                HIRAS + "ioda.nc4",
                5,
                giirs,
                0);
        for (String key : clear.keySet()) {
            JsonNode result = store.expect(key, key.equals(giirs) ? "waiting" : "done");
            double[] kelvins = store.values(key, "observed.nc", "brightness_temperature");
            int channels = result.path("channels").asInt();
            assertThat(TestStore.worst(
                            kelvins,
                            IntStream.range(0, kelvins.length)
                                    .mapToDouble(i -> 295 + (i / channels) / 100.0)
                                    .toArray()))
                    .as(key)
                    .isLessThan(0.005);
            assertThat(store.values(key, "observed.nc", "time")[0]).as(key).isEqualTo(1_640_066_400);
            assertThat(result.path("clear").asInt()).as(key).isEqualTo(clear.get(key));
            if (!key.equals(giirs)) {
                assertThat(Arrays.stream(store.column(key, "statistics.csv", "mean_k")))
                        .as(key)
                        .isNotEmpty()
                        .allMatch(mean -> Math.abs(mean - 0.25) < 0.002);
            }
        }
        assertThat(store.result(hiras).path("channels").asInt()).isEqualTo(3041);
        assertThat(store.result(hiras).path("screened").toString()).isEqualTo("{\"fov\":56,\"land\":8}");
        assertThat(Files.readString(store.product(hiras, "statistics.csv")))
                .contains(
                        "daylight,twilight,900.000,440,",
                        "orbit_node,ascending,",
                        "scan_position,28,",
                        "latitude,10,",
                        "scene_temperature,290,");
        assertThat(store.values(giirs, "observed.nc", "latitude")).startsWith(Double.NaN, 20);
        store.expect(HIRAS + "FY3E_HIRAS_GRAN_L1_20211221_1800_014KM_V0.HDF", "rejected", "the file name says");
        store.expect(HIRAS + "unknown.nc", "rejected", "not recognised", "something");

        store.put(HIRAS + "era5.zip", folder.resolve("era5.zip")).event(HIRAS + "era5.zip");
        double surface = 276 + 0.2 * 10 + 10 * Math.sin(Math.toRadians(9 * 179.9));
        assertThat(Arrays.copyOf(store.values(hiras, "profiles.nc", "t"), 2))
                .containsExactly(new double[] {surface - 20, surface}, within(1e-3));
        assertThat(store.values(hiras, "profiles.nc", "skt")[0]).isCloseTo(surface, within(1e-3));
    }

    @Test
    void theRealGiirsFileGivesObservedTemperaturesAndWaits() throws IOException {
        File real = Outside.shared("real/giirs").toFile().listFiles()[0];
        String key = "in/matchup/fy4a-giirs/" + real.getName();
        TestStore store = new TestStore(folder).put(key, real.toPath()).drain();
        store.expect(key, "waiting", key + ".background.nc");
        assertThat(Double.parseDouble(Outside.python("xarray, h5py", """
        import sys, h5py, numpy, xarray
        real, ours = h5py.File(sys.argv[1]), xarray.open_dataset(sys.argv[2])
        assert str(ours.time.values[0]).startswith('2024-01-02T23:23:22.99') and (ours.latitude == real['IRLW_Latitude'][:]).all()
        v = numpy.concatenate([real[f'IR{band}_VaildWaveLength'][1:-1] for band in ('LW', 'MW')]).astype(float)
        radiance = numpy.concatenate([0.23 * r[:-2] + 0.54 * r[1:-1] + 0.23 * r[2:] for r in (real['ES_RealLW'], real['ES_RealMW'])]).T
        print(abs(ours.brightness_temperature.values - 1.438776877 * v / numpy.log1p(1.191042972e-5 * v ** 3 / radiance)).max())
        """, real, store.product(key, "observed.nc"))))
                .isLessThan(1e-3);
    }

    @Test
    void bothRealEra5LayoutsGiveTheReferenceProfile() throws IOException {
        Footprints footprints = new Footprints(
                2,
                new EnumMap<>(Map.of(
                        Footprints.Field.TIME,
                        new double[] {1_582_473_600, 1_582_473_600},
                        Footprints.Field.LATITUDE,
                        new double[] {43, 42},
                        Footprints.Field.LONGITUDE,
                        new double[] {272, -87})));
        List<double[]> lowest = new ArrayList<>();
        for (String name : List.of("ndrt_2020_weather_data_ERA5.nc", "ndrt_2020_weather_data_ERA5_new.nc")) {
            TestStore store =
                    new TestStore(folder.resolve(name)).put(HIRAS + "era5.nc", Outside.shared("real/era5/" + name));
            SounderWriter.write(
                    store.place(HIRAS + "g.nc"),
                    footprints,
                    new Spectra(new double[] {900}, Apodization.HAMMING, false, (f, out) -> out[0] = 90),
                    "observed_radiance");
            double[] t = store.drain().values(HIRAS + "g.nc", "profiles.nc", "t");
            store.expect(HIRAS + "g.nc", "waiting", "profiles.nc has");
            assertThat(t[t.length / 2 - 1]).isCloseTo(278.4887, within(5e-4));
            lowest.add(Arrays.copyOfRange(t, t.length - 14, t.length));
        }
        assertThat(Outside.measured("ERA5 old less new, K", TestStore.worst(lowest.get(0), lowest.get(1))))
                .isLessThan(5e-4);
    }

    @Test
    @Tag("slow")
    void theSampleIsTheSameSplitRepeatedOrAfterItsBackground() throws IOException {
        Path samples = Outside.shared("samples");
        TestStore whole =
                new TestStore(folder.resolve("whole")).copy(samples, HIRAS).drain();
        TestStore parts = new TestStore(folder.resolve("parts"));
        Outside.python("xarray", """
        import sys, xarray
        for name, rows in dict(a=slice(0, 77), b=slice(77, None), again=slice(77, None)).items():
            for ending in ('', '.background.nc'):
                xarray.open_dataset(sys.argv[1] + ending, decode_times=False).isel(footprint=rows).to_netcdf(f'{sys.argv[2]}/{name}.nc{ending}')
        """, samples.resolve(HIRAS + "granule.nc"), folder);
        for (String name : List.of(
                "a.nc.background.nc",
                "a.nc",
                "b.nc",
                "again.nc",
                "again.nc.background.nc",
                "b.nc.background.nc",
                "a.nc")) {
            parts.put(HIRAS + name, folder.resolve(name)).event(HIRAS + name);
        }
        // The spectral shift is a fit to each granule, where all else is a sum over footprints.
        UnaryOperator<Map<String, String>> sums = all -> {
            assertThat(all.keySet().removeIf(key -> key.contains("spectral-shift")))
                    .isTrue();
            return all;
        };
        String shift = "coefficients/fy3e-hiras/spectral-shift/latest.json";
        assertThat(parts.json(shift).at("/bands/0/ppm").asDouble())
                .isCloseTo(
                        whole.json(shift).at("/bands/0/ppm").asDouble(),
                        within(whole.json(shift).at("/bands/0/ppm_uncertainty").asDouble()));
        assertThat(sums.apply(parts.published()))
                .isEqualTo(sums.apply(whole.published()))
                .containsKey("monitor/fy3e-hiras/omb/daily/2021-12-21.json");
        parts.put(HIRAS + "a.nc", "spoilt").event(HIRAS + "a.nc");
        assertThat(parts.json("monitor/fy3e-hiras/omb/daily/2021-12-21.json").at("/count/0"))
                .isEqualTo(parts.result(HIRAS + "b.nc").path("clear"));
    }

    @Test
    void ourOwnSpectraWithGeolocationAreAGranule() throws IOException {
        String orbit = "in/orbit/fy4b-giirs/lw-granule.nc";
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, "in/lab/");
        Outside.python("xarray", """
        import sys, xarray
        granule = xarray.open_dataset(sys.argv[1], decode_times=False)
        granule.assign(latitude=granule.dc_level * 0 + [1, 2, 3], longitude=('view', range(granule.sizes['view']))).to_netcdf(sys.argv[2])
        """, Outside.TEST_DATA.resolve(orbit), store.place(orbit));
        String key = "in/matchup/fy4b-giirs/spectra.nc";
        store.put(key, store.drain().product(orbit, "spectra.nc")).event(key);
        assertThat(store.values(key, "observed.nc", "latitude")).startsWith(1, 2, 3, 1);
        assertThat(store.values(key, "observed.nc", "longitude")).startsWith(8, 8, 8, 9);
        assertThat(Moments.of(Arrays.copyOf(store.values(key, "observed.nc", "brightness_temperature"), 700))
                        .mean())
                .isCloseTo(300, within(0.1));
    }
}
