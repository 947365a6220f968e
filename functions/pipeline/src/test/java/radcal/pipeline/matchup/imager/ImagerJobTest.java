package radcal.pipeline.matchup.imager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.imager.AgriWriter;
import radcal.core.format.imager.TisWriter;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.matchup.Band;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.ViewAngle;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;
import radcal.core.omb.Footprints;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.ScenePair;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.profile.ImagerProfile;

class ImagerJobTest {
    private static final String TIS = "in/matchup/sdgsat1-tis/";
    private static final String STEM = TIS + "KX10_TIS_20221115_E100.35_N36.86_202200000001_L4A";
    private static final String SCENE = STEM + ".tiff";
    private static final double TIME = 1_668_481_200;

    @TempDir
    Path folder;

    private static double bias(JsonNode result, String reference, String band) {
        return result.at("/references/" + reference + "/bands/" + band + "/bias_k")
                .asDouble(Double.NaN);
    }

    private static ScenePair pair(TestStore store, int seed, double bias) {
        ImagerProfile tis = Functions.profiles(store.store, null)
                .find("sdgsat1-tis")
                .orElseThrow()
                .imager();
        return new ScenePair(
                500,
                TIME,
                bias,
                Stream.of("B2", "B3")
                        .map(tis::band)
                        .map(band -> new ScenePair.Channel(
                                band.referenceBand(),
                                Band.ofConstants(band.k1(), band.k2()),
                                Band.of(SpectralResponse.flat(band.bandUm()[0], band.bandUm()[1]), true),
                                band.match(),
                                band.viewAngle().get("winter")))
                        .toList(),
                seed);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.4", "2, -0.8", "3, 0", "4, 1.5"})
    void aScenePairGivesItsBiasInAnyOrder(int seed, double bias) throws IOException {
        TestStore source = new TestStore(folder.resolve("source"));
        ScenePair pair = pair(source, seed, bias);
        TisWriter.write(source.place(SCENE).getParent(), pair);
        AgriWriter.write(source.place("in/matchup/fy4a-agri/x").getParent(), "FY4A", pair.reference(104.7, false));
        List<String> keys = new ArrayList<>(source.keys("in/"));
        Collections.rotate(keys, seed);
        TestStore store = new TestStore(folder.resolve("store"));
        for (String key : keys) {
            if (store.store.head(SCENE).isPresent()) {
                store.expect(SCENE, "waiting");
            }
            store.copy(source.root, key).event(key);
        }
        JsonNode result = store.expect(SCENE, "done");
        for (String band : List.of("B2", "B3")) {
            assertThat(Outside.measured("scene bias error, K", Math.abs(bias(result, "fy4a-agri", band) - bias)))
                    .isLessThan(0.05);
            assertThat(result.at("/references/fy4a-agri/bands/" + band + "/screened/not uniform")
                            .asInt())
                    .isPositive();
            assertThat(result.at("/references/fy4a-agri/correction/bands/" + band + "/standard_scene_bias_k")
                            .asDouble())
                    .isCloseTo(bias, within(0.05));
        }
    }

    @Test
    void theCorrectionHasTheVariablesOfARealGsicsFile() throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.TEST_DATA, TIS, "in/matchup/fy4a", "config/")
                .drain();
        String printed = Outside.python(
                "netCDF4",
                """
        import sys, netCDF4, numpy
        ours, real = map(netCDF4.Dataset, sys.argv[1:])
        for name, variable in real.variables.items():
            assert (ours[name].dimensions, ours[name].dtype) == (variable.dimensions, variable.dtype), name
        wnc, tb, offset, slope, bias = (ours[name][:].ravel().astype(float) for name in 'wnc std_scene_tb offset slope std_scene_tb_bias'.split())
        c1, c2 = ours.planck_function_constant_c1, ours.planck_function_constant_c2
        again = c2 * wnc / numpy.log(1 + c1 * wnc ** 3 / (offset + slope * c1 * wnc ** 3 / numpy.expm1(c2 * wnc / tb))) - tb
        assert abs(again - bias).max() < 1e-3
        print(*netCDF4.chartostring(ours['channel_name'][:]))
        """,
                folder.resolve("coefficients/sdgsat1-tis/gsics-fy4a-agri/latest.nc"),
                Outside.shared("real/gsics/GEOLEOIR.nc"));
        assertThat(printed.strip()).isEqualTo("B2 B3");
        assertThat(store.json("monitor/sdgsat1-tis/bias-fy4a-agri/2022-11.json")
                        .path("days")
                        .has("2022-11-15"))
                .isTrue();
    }

    @Test
    @Tag("slow")
    void everyTiffLayoutGivesTheSameAndUnknownOnesAreRefused() throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, TIS, "in/matchup/fy4a", "config/");
        Outside.python("rasterio", """
        import sys, shutil, rasterio
        stem, out = sys.argv[1:]
        with rasterio.open(stem + '.tiff') as source:
            counts, base = source.read(), source.meta
        forms = dict(lzw=dict(compress='lzw', predictor=2), tiles=dict(tiled=True, blockxsize=128, blockysize=64, compress='deflate', interleave='band'),
                     big=dict(bigtiff='yes', endianness='big', compress='lzw', blockysize=400), planes=dict(interleave='band'),
                     floats=dict(dtype='float32'), mercator=dict(crs='EPSG:3857'), packbits=dict(compress='packbits'))
        for name, options in forms.items():
            with rasterio.open(f'{out}/{name}.tif', 'w', **{**base, **options}) as file:
                file.write(counts)
            for ending in ('.calib.xml', '.meta.xml'):
                shutil.copy(stem + ending, f'{out}/{name}{ending}')
        """, folder.resolve(STEM), folder.resolve(TIS));
        JsonNode clean = store.drain().expect(SCENE, "done");
        Stream.of("lzw", "tiles", "big", "planes")
                .forEach(name -> assertThat(bias(store.expect(TIS + name + ".tif", "done"), "fy4a-agri", "B3"))
                        .isEqualTo(bias(clean, "fy4a-agri", "B3")));
        Map.of("floats", "32 bits", "mercator", "3857", "packbits", "compression 32773")
                .forEach((name, words) -> store.expect(TIS + name + ".tif", "rejected", words));
        assertThat(store.json("coefficients/sdgsat1-tis/gsics-fy4a-agri/latest.json")
                        .at("/bands/B2/count"))
                .as("copies count once")
                .isEqualTo(clean.at("/references/fy4a-agri/bands/B2/count"));

        store.put(STEM + ".calib.xml", "<a><MII><RADIANCE_GAIN_BAND_2>1</RADIANCE_GAIN_BAND_2></MII></a>")
                .drain()
                .expect(SCENE, "rejected", "calib.xml", "/A/MII/RADIANCE_GAIN_BAND_2");
        store.put(
                        STEM + ".meta.xml",
                        "<!DOCTYPE a [<!ENTITY e SYSTEM \""
                                + folder.resolve(SCENE).toUri() + "\">]><a>&e;</a>")
                .drain()
                .expect(STEM + ".meta.xml", "rejected", "entities are never resolved");
    }

    @Test
    @Tag("slow")
    void satpyReadsOurAgriFilesAsWeDo() throws IOException {
        ScenePair pair = pair(new TestStore(folder), 1, 0);
        List<Path> paths = new ArrayList<>();
        for (boolean disk : List.of(true, false)) {
            Scene scene = pair.reference(104.7, disk);
            Stream.of("FY4A", "FY4B").forEach(platform -> paths.add(AgriWriter.write(folder, platform, scene)));
        }
        assertThat(paths).doesNotHaveDuplicates();
        Outside.python("satpy", Outside.script("satpy_points.py"), paths.toArray());
        for (Path path : paths) {
            assertReadAs(Outside.numbers(Path.of(path + ".txt")), path);
        }
    }

    private static void assertReadAs(double[][] theirs, Path path) {
        try (Scratch scratch = new Scratch();
                ArrayFile file = ArrayFile.open(InputFile.of(path, scratch))) {
            Scene scene = AgriReader.read(file, List.of("ch13"), band -> Band.ofConstants(500, 1200));
            float[][] kelvins = new float[scene.grid().lines()][];
            scene.pixels()
                    .scan(
                            scene.channels(),
                            line -> true,
                            () -> (channel, line, column, row) -> kelvins[line] = row.clone());
            DoubleSummaryStatistics offsets = new DoubleSummaryStatistics();
            for (double[] point : theirs) {
                assertThat((double) kelvins[(int) point[0]][(int) point[1]]).isCloseTo(point[2], within(1e-4));
                Grid.Pixel pixel = scene.grid().pixel(new Place(point[4], point[3]));
                if (!Double.isNaN(pixel.line())) {
                    offsets.accept(
                            Math.hypot(pixel.line() - point[0] - point[5], pixel.column() - point[1] - point[6]));
                }
            }
            assertThat(offsets.getCount()).isGreaterThan(40);
            assertThat(Outside.measured("position against Satpy, less its known offset, pixels", offsets.getMax()))
                    .isLessThan(0.1);
        }
    }

    @Test
    void pairsAreScreenedGroupedAndTrended() throws IOException {
        Band band = Band.ofConstants(838.7063, 1342.7187);
        ViewAngle summer = new ViewAngle(0.2301, -0.20772, -18.23054);
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder(
                "time,band,monitored_radiance,reference_radiance,reference_zenith,monitored_zenith,solar_zenith,latitude,reference_rstd\n");
        for (int day = 0; day < 80; day++) {
            double kelvin = 270 + 30 * random.nextDouble();
            double reference = (band.radiance(kelvin) + 0.1485301)
                    / 1.0202968
                    / (1 - summer.percent(50) / 100)
                    * (1 - summer.percent(20) / 100);
            rows.append(Text.of(
                    "{},b2,{},{},{},20,{},-30,{}\n",
                    LocalDate.of(2022, 11, 1).plusDays(day),
                    band.radiance(kelvin + 2 * day / 365.25 + 0.02 * random.nextGaussian()),
                    reference,
                    day == 5 ? 65 : 50,
                    day % 2 * 100,
                    day == 7 ? 0.2 : 0.01));
        }
        JsonNode summary = new TestStore(folder)
                .put(TIS + "a.csv", rows.toString())
                .event(TIS + "a.csv")
                .at("/references/fy4a-agri/bands/B2");
        assertThat(summary.path("screened").toString()).isEqualTo("{\"not uniform\":1,\"zenith angle too large\":1}");
        assertThat(summary.path("groups")
                        .valueStream()
                        .map(group -> group.path("bin").asText()))
                .contains("day", "night", "spring", "summer", "270", "290");
        assertThat(2.0)
                .isBetween(
                        summary.at("/trend/low").asDouble(),
                        summary.at("/trend/high").asDouble());
        assertThat(summary.at("/trend/high").asDouble()
                        - summary.at("/trend/low").asDouble())
                .isLessThan(0.3);
        assertThat(summary.path("bias_k").asDouble()).isCloseTo(0.22, within(0.02));
        assertThat(summary.path("budget_k").properties().stream().map(Map.Entry::getKey))
                .contains("background", "resampling", "atmosphere", "spectral_matching", "total");
    }

    @Test
    void coefficientsAreRefittedFromSimulations() throws IOException {
        String pairs = TIS + "pairs.csv";
        TestStore store = new TestStore(folder)
                .put(
                        pairs,
                        "time,band,monitored_radiance,reference_radiance,reference_zenith\n2022-01-01,B2,8.08,8,40\n")
                .drain();
        ViewAngle truth = new ViewAngle(0.2, -0.2, -40 / Math.log(6));
        store.put(
                TIS + "angles.csv",
                "band,atmosphere,zenith,radiance\n"
                        + IntStream.range(0, 7)
                                .mapToObj(i -> "B2,Winter," + 10 * i + "," + 7 * (1 + truth.percent(10 * i) / 100))
                                .collect(Collectors.joining("\n")));
        store.put(
                TIS + "spectra.csv",
                "wavenumber,cold,mild,warm\n"
                        + IntStream.range(860, 1000)
                                .mapToObj(v -> v + "," + Planck.radiance(v, 270) + "," + Planck.radiance(v, 285) + ","
                                        + Planck.radiance(v, 300))
                                .collect(Collectors.joining("\n")));
        assertThat(store.drain().result(TIS + "spectra.csv").path("warnings").toString())
                .contains("B3 is refused: the spectra cover");
        assertThat(store.stale(pairs)).isTrue();
        // Both nominal bands are the same, and R(40°) is −1 %, so nothing is left of the difference.
        assertThat(store.reprocess().column(pairs, "matchups.csv", "bias_k")[0]).isCloseTo(0, within(0.002));
    }

    @Test
    void aSounderIsAnImagersReferenceWhereItsSpectraCoverTheBand() throws IOException {
        TestStore store = new TestStore(folder);
        Geostationary projection = new Geostationary(104.7);
        double[] times = new double[200];
        Arrays.fill(times, TIME);
        IntToDoubleFunction kelvin = line -> 250 + 0.247 * line;
        Grid grid = new Geostationary(104.7, 1200, 1300, 200, 40);
        Scene.Lines lines = (band, line, out) -> Arrays.fill(out, (float) kelvin.applyAsDouble(line) + 0.3f);
        Path scene = AgriWriter.write(
                store.place("in/matchup/fy4a-agri/x").getParent(),
                "FY4A",
                new Scene(
                        grid,
                        Timing.of(times),
                        Optional.empty(),
                        Stream.of("ch08", "ch12")
                                .map(band -> new Scene.Channel(band, band, true, Band.ofConstants(500, 1200)))
                                .toList(),
                        lines.of(grid)));
        String key = "in/matchup/fy4a-agri/" + scene.getFileName();
        assertThat(store.event(key).path("message").asText()).contains("no footprint");
        List<Place> places = IntStream.range(0, 60)
                .mapToObj(f -> projection.place(1205 + 3 * f, 1320))
                .toList();
        Footprints footprints = new Footprints(
                60,
                new EnumMap<>(Map.of(
                        Footprints.Field.TIME,
                        IntStream.range(0, 60)
                                .mapToDouble(f -> TIME + (f < 55 ? 100 : 400))
                                .toArray(),
                        Footprints.Field.LATITUDE,
                        places.stream().mapToDouble(Place::latitude).toArray(),
                        Footprints.Field.LONGITUDE,
                        places.stream().mapToDouble(Place::longitude).toArray(),
                        Footprints.Field.SENSOR_ZENITH,
                        IntStream.range(0, 60)
                                .mapToDouble(f -> f < 5 ? 45 : projection.zenith(places.get(f)))
                                .toArray())));
        SounderWriter.write(
                store.place("in/matchup/fy3e-hiras/g.nc"),
                footprints,
                new Spectra(
                                ChannelGrid.between(650, 2550, 0.625).wavenumbers(),
                                Apodization.HAMMING,
                                true,
                                (f, out) -> Arrays.fill(out, (float) kelvin.applyAsDouble(5 + 3 * f)))
                        .asRadiance(),
                "observed_radiance");
        store.event("in/matchup/fy3e-hiras/g.nc");
        JsonNode result = store.expect(key, "done");
        assertThat(bias(result, "fy3e-hiras", "ch12")).isCloseTo(0.3, within(0.01));
        assertThat(result.at("/references/fy3e-hiras/correction/bands/ch12/count")
                        .asInt())
                .isEqualTo(50);
        assertThat(result.at("/refused_coverage/fy3e-hiras~1ch08").asDouble())
                .isCloseTo(50 / (1e4 / 3.5 - 2500), within(0.005));
        assertThat(result.path("warnings").toString()).contains("ch08 is refused", "99 % is needed");
    }
}
