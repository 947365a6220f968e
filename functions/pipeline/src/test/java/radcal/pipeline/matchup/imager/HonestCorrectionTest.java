package radcal.pipeline.matchup.imager;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.TestStore;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;

/** References, local times and the stated uncertainty. */
class HonestCorrectionTest {
    private static final Band BAND =
            Band.of(SpectralResponse.flat(10.3, 11.3), false).effective();
    private static final String PROFILE = "imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}";
    private static final double START = 1_672_531_200;

    @TempDir
    Path folder;

    private TestStore watched(String instrument, String... more) throws IOException {
        return new TestStore(folder.resolve("store"))
                .copy(
                        Outside.shared("watch"),
                        Stream.concat(
                                        Stream.of("config/" + instrument, "in/matchup/" + instrument + "/"),
                                        Stream.of(more))
                                .toArray(String[]::new))
                .drain();
    }

    private static double bias(TestStore store, String instrument, String reference) {
        return store.json("coefficients/" + instrument + "/gsics-" + reference + "/latest.json")
                .at("/bands/ir/standard_scene_bias_k")
                .asDouble();
    }

    @Test
    void theCfSceneGivesItsBias() throws IOException {
        TestStore store = watched("cf-imager", "in/matchup/metopc-iasi/under.nc");
        store.expect("in/matchup/metopc-iasi/under.nc", "done");
        assertThat(Outside.measured("CF scene, error in K", bias(store, "cf-imager", "metopc-iasi") - 0.4))
                .isCloseTo(0, within(0.04));
    }

    /** A centre's file holds hours of all the globe, of which a scene has a few footprints in a row. */
    @Test
    void aFewFootprintsOfALongFileAreFound() throws IOException {
        TestStore store = new TestStore(folder.resolve("store"))
                .copy(Outside.shared("watch"), "config/cf-imager", "in/matchup/cf-imager/");
        try (Scratch scratch = new Scratch();
                ArrayFile file = ArrayFile.open(
                        InputFile.of(Outside.shared("watch").resolve("in/matchup/metopc-iasi/under.nc"), scratch))) {
            Sounding under = SoundingReader.read(file, new double[0]);
            int few = 60;
            int count = 40 * few;
            IntUnaryOperator source = f -> f % few * (under.footprints().count() / few);
            Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);
            under.footprints()
                    .fields()
                    .forEach((field, values) -> fields.put(
                            field,
                            IntStream.range(0, count)
                                    .mapToDouble(f -> values[source.applyAsInt(f)]
                                            + (field == Footprints.Field.LONGITUDE && (f < 5 || f >= 5 + few)
                                                    ? -120
                                                    : 0))
                                    .toArray()));
            Spectra spectra = under.observed();
            SounderWriter.write(
                    store.place("in/matchup/metopc-iasi/long.nc"),
                    new Footprints(count, fields),
                    new Spectra(
                            spectra.wavenumbers(),
                            spectra.apodization(),
                            spectra.kelvin(),
                            (f, out) -> spectra.rows().read(source.applyAsInt(f), out)),
                    "observed_radiance");
        }
        store.drain().expect("in/matchup/metopc-iasi/long.nc", "done", "reference of cf-imager");
        assertThat(bias(store, "cf-imager", "metopc-iasi")).isCloseTo(0.4, within(0.1));
    }

    @Test
    void referencesAreKeptApart() throws IOException {
        TestStore store = watched("two-references");
        assertThat(Outside.measured("against IASI, K", bias(store, "two-references", "metopc-iasi")))
                .isCloseTo(0.3, within(0.02));
        assertThat(Outside.measured("against CrIS, K", bias(store, "two-references", "noaa20-cris")))
                .isCloseTo(0.1, within(0.02));
        assertThat(store.codes("in/matchup/two-references/noaa20-cris.csv")).doesNotContain("local_time_bias");
    }

    /** What is left of a bias at some local times and longitudes, in kelvin. */
    private double left(TestStore store, String instrument, double hour, double longitude, double kelvin, double bias)
            throws IOException {
        Path out = folder.resolve("out.csv");
        Functions.apply(
                store.store,
                instrument,
                Files.writeString(
                        folder.resolve("a.csv"),
                        Text.of(
                                "time,band,radiance,longitude\n{},ir,{},{}\n",
                                Times.iso(START + 7 * Times.DAY + 3600 * (hour - longitude / 15)),
                                BAND.radiance(kelvin + bias),
                                longitude)),
                Optional.empty(),
                out);
        return BAND.temperature(
                        Double.parseDouble(Files.readAllLines(out).get(1).split(",")[4]))
                - kelvin;
    }

    @Test
    void aBiasAtMidnightIsCorrectedThenAndOnlyThen() throws IOException {
        TestStore store = watched("midnight");
        assertThat(store.codes("in/matchup/midnight/pairs.csv")).contains("local_time_bias");
        for (double hour : new double[] {0.05, 3, 9.5, 13.5, 21.5}) {
            for (double kelvin : new double[] {240, 290}) {
                assertThat(Outside.measured(
                                "left at " + hour + " h and " + kelvin + " K",
                                left(store, "midnight", hour, kelvin == 240 ? 0 : -135, kelvin, hour < 1 ? -0.6 : 0)))
                        .isCloseTo(0, within(0.08));
            }
        }
    }

    /** Pairs in kelvin, whose noise grows towards cold scenes in a way that nothing states. */
    private static String pairs(int seed, int days, double dayErrorK, DoubleBinaryOperator bias) {
        Random random = new Random(7919L * seed + days);
        StringBuilder rows =
                new StringBuilder("time,band,monitored_k,reference_k,reference_zenith,monitored_zenith,longitude\n");
        for (int day = 0; day < days; day++) {
            double shared = dayErrorK * random.nextGaussian();
            for (int pair = 0; pair < 1400 / days; pair++) {
                double kelvin = pair % 3 == 0 ? 210 + 60 * random.nextDouble() : 275 + 25 * random.nextDouble();
                double noise = 0.1 + (300 - kelvin) / 120;
                double hour = 1.2 + 6 * (pair % 4);
                rows.append(Text.of(
                        "{},ir,{},{},20,20,105\n",
                        Times.iso(START + day * Times.DAY + 3600 * ((hour + 17) % 24)),
                        kelvin + bias.applyAsDouble(hour, kelvin) + shared + noise * random.nextGaussian(),
                        kelvin + noise * random.nextGaussian()));
            }
        }
        return rows.toString();
    }

    @Test
    void aGainThatChangesAtOneLocalTimeIsFollowedToColdScenes() throws IOException {
        DoubleBinaryOperator truth = (hour, kelvin) -> hour < 2 ? 1.5 * (kelvin - 200) / 90 : 0;
        TestStore store = new TestStore(folder.resolve("store"))
                .put("config/x.yaml", PROFILE)
                .put("in/matchup/x/a.csv", pairs(1, 14, 0, truth))
                .drain();
        assertThat(left(store, "x", 1.2, 105, 290, 1.5)).isCloseTo(0, within(0.1));
        assertThat(left(store, "x", 1.2, 105, 230, 0.5)).isCloseTo(0, within(0.25));
        assertThat(left(store, "x", 13.2, 105, 290, 0)).isCloseTo(0, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"14, 0.05, 286", "14, 0, 220", "14, 0.15, 220", "1, 0.05, 286", "5, 0.1, 286"})
    @Tag("slow")
    void twiceTheUncertaintyCoversAndIsNotTooWide(int days, double dayErrorK, double kelvin) {
        int covered = 0;
        int localTimes = 0;
        double errors = 0;
        double stated = 0;
        for (int seed = 0; seed < 50; seed++) {
            MemoryStore store = new MemoryStore();
            store.write("config/x.yaml", PROFILE.getBytes(UTF_8));
            // An error of gain and offset, as a line in radiance is.
            store.write(
                    "in/matchup/x/a.csv",
                    pairs(
                                    seed,
                                    days,
                                    dayErrorK,
                                    (hour, scene) -> BAND.temperature(0.1 + 1.004 * BAND.radiance(scene)) - scene)
                            .getBytes(UTF_8));
            Functions.drain(store, null, (upload, queued) -> {}).all(false);
            Catalogue catalogue = new Catalogue(store, "x");
            Kind<ImagerCorrection> kind = ImagerCorrection.kind("metopc-iasi");
            ImagerCorrection fit = catalogue
                    .version(
                            kind,
                            catalogue
                                    .timeline(kind.name())
                                    .fits()
                                    .last()
                                    .orElseThrow()
                                    .version())
                    .content();
            Correction.Corrected corrected = fit.bands().get("ir").apply(0.1 + 1.004 * BAND.radiance(kelvin), BAND);
            double error = corrected.radiance() - BAND.radiance(kelvin);
            covered += Math.abs(error) <= 2 * corrected.uncertainty() ? 1 : 0;
            localTimes += fit.localTimes().isPresent() ? 1 : 0;
            errors += error * error;
            stated += corrected.uncertainty() * corrected.uncertainty();
        }
        assertThat(Outside.measured(days + " days at " + kelvin + " K, covered of 50", covered))
                .isGreaterThanOrEqualTo(44);
        assertThat(Outside.measured("stated over true error", Math.sqrt(stated / errors)))
                .isLessThan(2);
        assertThat(localTimes).isZero();
    }

    @Test
    @Tag("slow")
    void pairsAsNetcdfGiveWhatTheTableDoesAndABiasAloneHasALine() throws IOException {
        TestStore store = new TestStore(folder).put("in/matchup/table/a.csv", pairs(1, 3, 0, (hour, kelvin) -> 0.3));
        Outside.python(
                "xarray",
                """
import sys, pandas
table = pandas.read_csv(sys.argv[1], parse_dates=['time'])
table['time'] = table.time.dt.tz_localize(None)
table['monitored_k'] -= 273.15
pairs = table.to_xarray()
pairs.monitored_k.attrs['units'] = 'degC'
pairs.to_netcdf(sys.argv[2])
pairs.to_netcdf(sys.argv[3], format='NETCDF3_64BIT')
""",
                folder.resolve("in/matchup/table/a.csv"),
                store.place("in/matchup/four/a.nc"),
                store.place("in/matchup/three/a.nc"));
        Stream.of("table", "four", "three")
                .forEach(name -> store.put(
                        "config/" + name + ".yaml", PROFILE.replace("{references", "{least_range_k: 200, references")));
        double bias = bias(store.drain(), "table", "metopc-iasi");
        assertThat(Stream.of("four", "three"))
                .allSatisfy(name -> assertThat(bias(store, name, "metopc-iasi")).isCloseTo(bias, within(1e-5)));
        Path file = folder.resolve("coefficients/table/gsics-metopc-iasi/latest.nc");
        assertThat(BAND.temperature((BAND.radiance(270 + bias) - TestStore.values(file, "offset")[0])
                        / TestStore.values(file, "slope")[0]))
                .isCloseTo(270, within(0.01));
    }
}
