package radcal.core.matchup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.table.Dates;
import radcal.core.statistics.Moments;

class MatchupTest {
    @ParameterizedTest
    @CsvSource({"0.015, 0.015", "0.02, 0.005", "0.005, 0.02"})
    void theSlopeIsUnbiasedAndItsErrorTrueWhicheverSideIsNoisy(double monitoredRstd, double referenceRstd) {
        Band band = Band.ofConstants(838.7063, 1342.7187);
        Comparison comparison = new Comparison(band, Map.of(), SpectralMatch.IDENTITY, 0.05, 60);
        Random random = new Random(3);
        Moments misses = Moments.of(IntStream.range(0, 100)
                .mapToDouble(trial -> {
                    Correction fit = Correction.fit(
                            PairSums.of(
                                    random.doubles(1000, 6, 10)
                                            .mapToObj(x -> comparison.compare(new Pair(
                                                    0,
                                                    "B2",
                                                    "",
                                                    "",
                                                    0,
                                                    0,
                                                    0,
                                                    0.98 * x * (1 + monitoredRstd * random.nextGaussian()),
                                                    0,
                                                    monitoredRstd,
                                                    x * (1 + referenceRstd * random.nextGaussian()),
                                                    0,
                                                    referenceRstd)))
                                            .toList(),
                                    band,
                                    0.01),
                            band,
                            286,
                            30,
                            10);
                    return (fit.slope() - 0.98) / fit.slopeSe();
                })
                .toArray());
        assertThat(misses.mean()).isCloseTo(0, within(0.4));
        assertThat(misses.deviation()).isCloseTo(1, within(0.2));
    }

    @Test
    void theStandardSceneFormulaReproducesARealGsicsFile() {
        try (ArrayFile file = ArrayFile.open(InputFile.of(Outside.shared("real/gsics/GEOLEOIR.nc"), new Scratch()))) {
            Map<String, double[]> v = Stream.of(
                            "wnc",
                            "alpha",
                            "beta",
                            "std_scene_tb",
                            "slope",
                            "offset",
                            "slope_se",
                            "offset_se",
                            "covariance",
                            "std_scene_tb_bias",
                            "std_scene_tb_bias_se")
                    .collect(Collectors.toMap(
                            name -> name, name -> file.require(name).values()));
            DoubleSummaryStatistics bias = new DoubleSummaryStatistics();
            for (int i = 0; i < v.get("slope").length; i++) {
                Band band = Band.ofEffective(v.get("wnc")[i % 8], v.get("alpha")[i % 8], v.get("beta")[i % 8]);
                Correction line = Correction.ofLine(
                        1,
                        v.get("slope")[i],
                        v.get("offset")[i],
                        v.get("slope_se")[i],
                        v.get("offset_se")[i],
                        v.get("covariance")[i],
                        band,
                        v.get("std_scene_tb")[i % 8]);
                if (!Double.isNaN(line.slope() + v.get("std_scene_tb_bias")[i])) {
                    bias.accept(Math.abs(line.standardSceneBiasK() - v.get("std_scene_tb_bias")[i]));
                    assertThat(line.standardSceneBiasSeK()).isCloseTo(v.get("std_scene_tb_bias_se")[i], within(0.015));
                }
            }
            assertThat(bias.getCount()).isGreaterThan(7000);
            assertThat(Outside.measured("GSICS standard-scene bias, K", bias.getMax()))
                    .isLessThan(0.015);
        }
    }

    @Test
    void aCorrectionRecoversItsLineWithAnHonestCovariance() {
        Band band = Band.ofConstants(838.7063, 1342.7187);
        Comparison comparison = new Comparison(band, Map.of(), SpectralMatch.IDENTITY, 0.05, 60);
        Random random = new Random(6);
        double[] pulls = IntStream.range(0, 300)
                .mapToDouble(trial -> {
                    List<Comparison.Matchup> pairs = random.doubles(40, 3, 10)
                            .mapToObj(x -> comparison.compare(new Pair(
                                    0,
                                    "B2",
                                    "",
                                    "",
                                    0,
                                    0,
                                    0,
                                    0.1 + 0.99 * x + 0.02 * random.nextGaussian(),
                                    0,
                                    0,
                                    x,
                                    0,
                                    0)))
                            .toList();
                    Correction fit = Correction.fit(
                            PairSums.of(pairs.subList(0, 15), band, 0.2)
                                    .plus(PairSums.of(pairs.subList(15, 40), band, 0.2)),
                            band,
                            286,
                            30,
                            10);
                    return (fit.standardSceneBiasK() - (band.temperature(0.1 + 0.99 * band.radiance(286)) - 286))
                            / fit.standardSceneBiasSeK();
                })
                .toArray();
        assertThat(Moments.of(pulls).rms()).isBetween(0.88, 1.15);
    }

    @Test
    void theViewAngleFitGivesTableIIBack() {
        ViewAngle winter = new ViewAngle(0.08622, -0.10503, -16.16793);
        double[] angles = IntStream.rangeClosed(0, 12).mapToDouble(i -> 5 * i).toArray();
        ViewAngle fit =
                ViewAngle.fit(angles, Arrays.stream(angles).map(winter::percent).toArray());
        assertThat(new double[] {fit.a(), fit.b(), fit.c()})
                .containsExactly(new double[] {winter.a(), winter.b(), winter.c()}, within(1e-4));
    }

    @Test
    void projectionsAgreeWithProj() {
        String[] words = Outside.python("pyproj", """
        import pyproj
        print(*pyproj.Proj('EPSG:32647')(640000, 4100000, inverse=True), *pyproj.Proj('EPSG:32750')(210000, 7000000, inverse=True))
        x, y = pyproj.Proj(proj='geos', lon_0=104.7, h=42164000 - 6378137, a=6378137, b=6356752.3, sweep='y')(140, -35)
        step = (42164000 - 6378137) * 65536 / 10233137 * 3.141592653589793 / 180
        print(1373.5 - y / step, 1373.5 + x / step)
        """).strip().split("\\s+");
        Place north = Place.ofUtm(47, 640_000, 4_100_000);
        Place south = Place.ofUtm(-50, 210_000, 7_000_000);
        Grid.Pixel pixel = new Geostationary(104.7).pixel(new Place(-35, 140));
        assertThat(new double[] {
                    north.longitude(),
                    north.latitude(),
                    south.longitude(),
                    south.latitude(),
                    pixel.line(),
                    pixel.column()
                })
                .containsExactly(
                        Arrays.stream(words).mapToDouble(Double::parseDouble).toArray(), within(1e-6));
    }

    @Test
    void anglesAreThoseOfThePaperAndTheAlmanac() {
        Place qinghai = new Place(36.75, 100.37);
        assertThat(new Geostationary(104.7).zenith(qinghai)).isCloseTo(43, within(0.5));
        assertThat(new Geostationary(104.7).pixel(new Place(0, -75)).line()).isNaN();
        assertThat(Sun.zenith(Dates.of("2024-06-21T12:02:00Z"), 51.48, 0)).isCloseTo(51.48 - 23.44, within(0.1));
    }
}
