package radcal.pipeline.matchup.sounder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.Times;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.matchup.overpass.Meetings;
import radcal.core.matchup.overpass.Overpass;
import radcal.core.matchup.overpass.RadianceSums;
import radcal.core.omb.CommonChannels;
import radcal.core.omb.Departures;
import radcal.core.omb.Screening;
import radcal.core.omb.Sounding;
import radcal.core.simulation.PolarOverpass;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.document.Documents;
import radcal.pipeline.series.OverpassDay;
import radcal.pipeline.store.Upload;

class OverpassTest {
    private static final String OWN = "in/matchup/noaa20-cris/pass.nc";
    private static final String OTHER = "in/matchup/metopc-iasi/pass.nc";
    private static final double START = 1_700_000_000;
    private static final double[] IASI = ChannelGrid.between(780, 1120, 0.25).wavenumbers();
    private static final double[] CRIS =
            ChannelGrid.between(790, 1096.25, 0.625).wavenumbers();

    @TempDir
    Path folder;

    private static void put(TestStore store, String key, Sounding pass) throws IOException {
        SounderWriter.write(store.place(key), pass.footprints(), pass.observed(), "observed_radiance");
    }

    /** Each channel's wavenumber, count and mean in one bin. */
    private static List<double[]> rows(TestStore store, String key, String bin) throws IOException {
        return Files.readAllLines(store.product(key, "differences.csv")).stream()
                .filter(line -> line.startsWith(bin + ","))
                .map(line -> Stream.of(line.split(","))
                        .skip(2)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePassingSounderIsAQuarterKelvinWarmInEitherOrder(boolean referenceFirst) throws IOException {
        String own = "in/matchup/passing-sounder/pass.nc";
        String other = "in/matchup/reference-sounder/pass.nc";
        TestStore store = new TestStore(folder).copy(Outside.shared("perfect"), "config/passing", "config/reference");
        for (String key : referenceFirst ? List.of(other, own) : List.of(own, other)) {
            store.put(key, Outside.shared("perfect/" + key)).event(key);
        }
        assertThat(store.expect(own, "done", "A background would add O−B")
                        .at("/overpass/screened/path")
                        .asInt())
                .isEqualTo(30);
        store.expect(other, "done", "reference of passing-sounder");
        List<double[]> rows = rows(store, own, "all,all").stream()
                .filter(row -> row[0] >= 680 && row[0] <= 1080)
                .toList();
        assertThat(rows).hasSize(641).allMatch(row -> row[1] == 60);
        assertThat(Outside.measured(
                        "passing sounder, worst channel in K",
                        rows.stream()
                                .mapToDouble(row -> Math.abs(row[2] - 0.25))
                                .max()
                                .orElseThrow()))
                .isLessThan(0.02);
        store.withdrawing(withdrawals -> withdrawals.withdraw(Upload.of(other).orElseThrow()))
                .drain()
                .expect(own, "waiting");
        assertThat(OverpassDay.series("passing-sounder").read(new Documents(store.store), 1))
                .isEmpty();
    }

    @Test
    @Tag("slow")
    void cloudsAndNoiseNearBothPolesHideNeitherASlopeNorABadDetector() throws IOException {
        List<Double> misses = new ArrayList<>();
        List<Double> scores = new ArrayList<>();
        for (int seed = 0; seed < Integer.getInteger("radcal.seeds", 2); seed++) {
            TestStore store = new TestStore(folder.resolve("s" + seed));
            for (int orbit = 0; orbit < 8; orbit++) {
                PolarOverpass pass = new PolarOverpass(
                        (seed % 2 == 0 ? 1 : -1) * (72 + 2 * orbit),
                        Times.of(Times.date(START)) + 600 + 6000 * orbit,
                        0.15 * (1 + orbit % 5),
                        100L * seed + orbit);
                put(store, OTHER + orbit, pass.reference(IASI, Apodization.GAUSSIAN));
                put(
                        store,
                        OWN + orbit,
                        pass.monitored(
                                CRIS,
                                Apodization.NONE,
                                (fov, kelvin) -> 0.2 + (fov == 3 ? 2 : fov == 7 ? 0.02 * (kelvin - 250) : 0)));
                put(
                        store,
                        "in/matchup/npp-cris/pass.nc" + orbit,
                        pass.monitored(CRIS, Apodization.NONE, (fov, kelvin) -> 0.2));
            }
            store.drain();
            for (int orbit = 0; orbit < 8; orbit++) {
                JsonNode detectors = store.expect(OWN + orbit, "done").at("/overpass/detectors");
                assertThat(detectors).hasSize(9);
                for (JsonNode line : detectors) {
                    int fov = line.path("fov").asInt();
                    double slope = fov == 7 ? 0.02 : 0;
                    double truth =
                            0.2 + (fov == 3 ? 2 : slope * (line.path("scene_k").asDouble() - 250));
                    scores.add(Math.abs(line.path("difference_k").asDouble() - truth)
                            / line.path("difference_uncertainty_k").asDouble());
                    scores.add(Math.abs(line.path("slope").asDouble() - slope)
                            / line.path("slope_uncertainty").asDouble());
                }
                JsonNode sound = store.expect("in/matchup/npp-cris/pass.nc" + orbit, "done")
                        .path("overpass");
                assertThat(sound.path("difference_k").asDouble())
                        .isCloseTo(0.2, within(2 * sound.at("/budget_k/total").asDouble()));
            }
            assertThat(store.alerts()).singleElement().asString().contains("field of view 3");
            misses.add(OverpassDay.series("npp-cris")
                            .read(new Documents(store.store), 1)
                            .get(Times.date(START).toString())
                            .differenceK()
                    - 0.2);
        }

        assertThat(Outside.measured(
                        "overpasses, detectors within twice their error",
                        (double) scores.stream().filter(score -> score < 2).count() / scores.size()))
                .isGreaterThan(0.9);
        assertThat(Outside.measured(
                        "overpasses, worst bias of a day in K",
                        misses.stream().mapToDouble(Math::abs).max().orElseThrow()))
                .isLessThan(0.03);
    }

    @ParameterizedTest
    @CsvSource({
        "GAUSSIAN, 0.25, 0, NONE, 0.625",
        "NONE, 0.625, 0, GAUSSIAN, 0.25",
        "GAUSSIAN, 0.25, 0, GAUSSIAN, 0.25",
        "NONE, 1.25, 0, GAUSSIAN, 0.25",
        "HAMMING, 0.625, 0, NONE, 2.5",
        "NONE, 0.625, 0.2, NONE, 0.625",
        "NONE, 0.6226, 0, HAMMING, 0.625",
        "NONE, 0.35, 0.1, GAUSSIAN, 0.25",
        "NATIVE, 0.5, 0, NATIVE, 0.5"
    })
    void anyTwoLineShapesAreMadeAlike(
            Apodization own, double step, double offset, Apodization other, double otherStep) {
        PolarOverpass pass = new PolarOverpass(80, START, 0, 1);
        // The same footprints and the same weather, so that only noise and the line shape differ.
        Sounding first = pass.reference(
                Arrays.stream(ChannelGrid.between(650, 1100, step).wavenumbers())
                        .map(v -> v + offset)
                        .toArray(),
                own);
        Sounding second =
                pass.reference(ChannelGrid.between(645, 1130, otherStep).wavenumbers(), other);
        CommonChannels channels = CommonChannels.of(
                new CommonChannels.Source(first.observed(), 2, new double[0]),
                new CommonChannels.Source(second.observed(), 2, new double[0]));
        Overpass.Result result = Overpass.of(
                first.footprints(),
                List.of(new Overpass.Reference(second.footprints(), channels)),
                Meetings.of(first, List.of(second), new Meetings.Rule(1, 60, 0.01, Map.of()), 12),
                new Screening(true, 60, List.of(), new double[0], 0, 0, 2400, 40, 80, 90));
        RadianceSums all = result.bins().get(Departures.ALL);
        assertThat(result.wavenumbers()[0]).isLessThan(680);
        assertThat(result.wavenumbers()[result.wavenumbers().length - 1]).isGreaterThan(1070);
        assertThat(Outside.measured(
                        "line shapes, worst channel in K",
                        IntStream.range(0, result.wavenumbers().length)
                                .mapToDouble(k -> Math.abs(all.mean(k)) - 3 * all.error(k))
                                .max()
                                .orElseThrow()))
                .isLessThan(0.04);
    }

    @Test
    void channelsOfUnknownShapeAndFarTimesAreWithheldWithTheReason() throws IOException {
        TestStore store = new TestStore(folder);
        PolarOverpass pass = new PolarOverpass(80, START, 0, 1);
        put(store, OTHER, pass.reference(IASI, Apodization.GAUSSIAN));
        put(
                store,
                OWN,
                pass.monitored(new double[] {800.3, 830.1, 900.7, 950.2}, Apodization.NATIVE, (fov, kelvin) -> 0.0));
        store.drain().expect(OWN, "waiting", "one line shape");
        store.put("config/noaa20-cris.yaml", "sounder: {overpass: {largest_seconds: 60}}");
        put(store, OWN, pass.monitored(CRIS, Apodization.NONE, (fov, kelvin) -> 0.0));
        store.drain().expect(OWN, "waiting", "time", "sounder.overpass");
    }

    @Test
    @Tag("slow")
    void aStepOfTheDailyDifferenceAlertsOnceAndIsPlotted() throws IOException {
        TestStore store = new TestStore(folder);
        for (int day = 0; day < 14; day++) {
            PolarOverpass pass = new PolarOverpass(-75, START + day * 2.0 * Times.DAY, 0.3, day);
            double bias = day < 9 ? 0.1 : 0.6;
            put(store, OTHER + day, pass.reference(IASI, Apodization.GAUSSIAN));
            put(store, OWN + day, pass.monitored(CRIS, Apodization.NONE, (fov, kelvin) -> bias));
        }
        SortedMap<String, OverpassDay> days =
                OverpassDay.series("noaa20-cris").read(new Documents(store.drain().store), 3);
        assertThat(store.alerts()).singleElement().asString().contains("overpasses with metopc-iasi", "step of +0.");
        InstrumentAlert alert = AlertBook.open(store.store).get(0);
        assertThat(alert.change().orElseThrow().size()).isCloseTo(0.5, within(0.08));
        Dashboard dashboard = new Dashboard(store.store, Functions.pipeline(store.store, upload -> {}));
        assertThat(new String(
                        dashboard
                                .page("/alert", name -> name.equals("id") ? alert.id() : "noaa20-cris")
                                .orElseThrow(),
                        UTF_8))
                .contains("Difference at overpasses: ");
        assertThat(new String(
                        dashboard.page("/instrument", name -> "noaa20-cris").orElseThrow(), UTF_8))
                .contains("Daily difference at overpasses", "line shape");
        store.put(OWN + "again", store.root.resolve(OWN + 3)).drain();
        assertThat(OverpassDay.series("noaa20-cris").read(new Documents(store.store), 3))
                .hasSize(14)
                .isEqualTo(days);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.625", "1.25"})
    void measuredSpectraThatNumPyBroughtToCrisGridGiveNoBias(String step) throws IOException {
        TestStore store = new TestStore(folder);
        Outside.python("netCDF4, pandas", """
import sys, numpy as np, pandas as pd, netCDF4
folder, own, other, step = sys.argv[1:4] + [float(sys.argv[4])]
table, geo = pd.read_csv(folder + '/iasi_scaled_radiance.csv'), pd.read_csv(folder + '/iasi_geo.csv')
v, spectra = table.wavenumber.values, table.iloc[:, 3:].values.T * 10.0 ** (5 - table.scale.values)
def write(path, channels, radiance, apodization):
    with netCDF4.Dataset(path, 'w') as file:
        file.apodization = apodization
        file.createDimension('footprint', len(geo)); file.createDimension('channel', len(channels))
        file.createVariable('wavenumber', 'f8', 'channel')[:] = channels
        file.createVariable('observed_radiance', 'f4', ('footprint', 'channel'))[:] = radiance
        for name, values in dict(time=1.7e9 + geo.second, latitude=geo.latitude, longitude=geo.longitude, fov=geo.fieldOfViewNumber % 4 + 1, sensor_zenith=geo.satelliteZenithAngle, solar_zenith=geo.solarZenithAngle + 60).items():
            file.createVariable(name, 'f8', 'footprint')[:] = values.values
        file['time'].units = 'seconds since 1970-01-01'
def coarse(start, end, step):
    whole = np.zeros((len(geo), 40000))
    whole[:, 2580:2580 + len(v)] = spectra
    whole[:, 2380:2580] = spectra[:, :1] * np.linspace(0, 1, 200)
    path = np.arange(20001) / 10000
    cut = (np.fft.rfft(whole) * np.exp((np.pi * 0.5 * path) ** 2 / (4 * np.log(2))))[:, :round(5000 / step) + 1]
    grid = np.arange(round(10000 / step)) * step
    kept = (grid >= start - 2 * step) & (grid <= end + 2 * step)
    return grid[kept], np.fft.irfft(cut)[:, kept] * 0.25 / step
bands = [coarse(650, 1095, 0.625), coarse(1210, 1750, step)]
write(own, np.concatenate([band[0] for band in bands]), np.hstack([band[1] for band in bands]), 'none')
write(other, v, spectra, 'gaussian')
""", Outside.shared("real/iasi"), store.place(OWN), store.place(OTHER), step);
        store.drain().expect(OWN, "done");
        List<double[]> rows = rows(store, OWN, "all,all");
        // Below 645 cm⁻¹ IASI has no spectrum, and whatever is assumed there rings into the first channels.
        assertThat(rows).allMatch(row -> Math.abs(row[2]) < 0.05);
        rows = rows.stream().filter(row -> row[0] >= 660).toList();
        assertThat(rows.get(rows.size() - 1)[0]).isEqualTo(1750);
        assertThat(Outside.measured(
                        "IASI on CrIS's grid, worst channel in K",
                        rows.stream().mapToDouble(row -> Math.abs(row[2])).max().orElseThrow()))
                .isLessThan(0.02);
    }

    @Test
    void theCrossedGroupsTheMapAndTheMeanSpectraEqualPandas() throws IOException {
        String key = "in/matchup/fy3e-hiras/a.nc";
        TestStore store = new TestStore(folder);
        double[] channels = ChannelGrid.between(650, 2550, 10).wavenumbers();
        store.put(key, SounderPass.of(channels, 3000, START, 0.3, 5))
                .put(key + "2", SounderPass.of(channels, 500, START + Times.DAY, 0.5, 6))
                .drain();
        assertThat(Double.parseDouble(Outside.python(
                        "xarray, pandas",
                        """
import sys, numpy as np, pandas as pd, xarray
products = sys.argv[1]
seen, model = xarray.open_dataset(products + '/observed.nc'), xarray.open_dataset(sys.argv[2])
o, b, v = seen.brightness_temperature.values, model.simulated_brightness_temperature.values, seen.wavenumber.values
window = np.isin(v, [810, 830, 850, 870, 890])
clear = (o[:, window] > 290).all(1) & (abs(o - b)[:, window] < 5).all(1) & (seen.ocean.values == 1) & (seen.fov.values != 1)
sun, view, turn = (np.radians(x.values) for x in (seen.solar_zenith, seen.sensor_zenith, seen.solar_azimuth - seen.sensor_azimuth))
glint = np.degrees(np.arccos(np.cos(sun) * np.cos(view) - np.sin(sun) * np.sin(view) * np.cos(turn))) < 40
counts = clear[:, None] & ~(glint[:, None] & (v >= 2400))
whole = lambda x: np.floor(x.values).astype(int).astype(str)
places = dict(fov=whole(seen.fov), scan=whole(seen.scan_position), node=np.where(seen.ascending, 'ascending', 'descending'), lat=whole(seen.latitude), lon=whole(seen.longitude),
    light=np.where(seen.solar_zenith < 80, 'day', np.where(seen.solar_zenith > 90, 'night', 'twilight')))
long = pd.concat(pd.DataFrame(dict(places, wavenumber=v[k], d=(o - b)[:, k].astype(float)))[counts[:, k]] for k in np.flatnonzero(np.isin(v, [680, 900, 1400, 1600, 2200, 2500])))
found, cells = pd.read_csv(products + '/statistics.csv', dtype={'bin': str}), pd.read_csv(products + '/map.csv')
found = pd.concat([found, cells.assign(group='map', bin=cells.latitude.astype(str) + '/' + cells.longitude.astype(str))])
worst = 0
for group, (one, two) in dict(fov_scan_position=('fov', 'scan'), orbit_node_scan_position=('node', 'scan'), orbit_node_daylight=('node', 'light'), map=('lat', 'lon')).items():
    by = long.groupby([long[one] + '/' + long[two], 'wavenumber']).d
    ours = found[found.group == group].set_index(['bin', 'wavenumber']).sort_index()
    assert list(ours.index) == list(by.count().index), (group, set(ours.index) ^ set(by.count().index))
    assert (ours['count'].values == by.count().values).all(), group
    worst = max(worst, abs(ours.mean_k.values - by.mean().values).max(), abs(ours.std_k.values - by.std(ddof=0).values).max())
spectra = pd.read_csv(products + '/mean-spectra.csv')
print(max(worst, *(abs(spectra[name] - np.nanmean(np.where(counts, x.astype(float), np.nan), 0)).max() for name, x in (('observed_k', o), ('simulated_k', b)))))
""",
                        store.product(key, "").toString(),
                        store.root.resolve(key + ".background.nc"))))
                .isLessThan(1e-3);
        Map<String, List<Double>> means = new TreeMap<>();
        for (String upload : List.of(key, key + "2")) {
            Files.readAllLines(store.product(upload, "statistics.csv")).stream()
                    .filter(line -> line.startsWith("fov,7,900.000"))
                    .forEach(line -> means.computeIfAbsent("7", unused -> new ArrayList<>())
                            .add(Double.valueOf(line.split(",")[4])));
        }
        assertThat(store.json("monitor/fy3e-hiras/omb/stability.json")
                        .path("by_fov")
                        .valueStream()
                        .filter(one -> one.path("fov").asInt() == 7
                                && one.path("wavenumber").asDouble() == 900)
                        .map(one -> one.path("value_k").asDouble()))
                .singleElement()
                .satisfies(std -> assertThat(std)
                        .isCloseTo(
                                Math.abs(means.get("7").get(0) - means.get("7").get(1)) / 2, within(1e-4)));
        assertThat(Files.readString(store.product(key, "report.html")))
                .contains(
                        "Mean spectra", "Spread at 900 cm⁻¹", "Stability by field of view", "Orbit node and daylight");
    }
}
