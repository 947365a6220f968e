package radcal.core.blackbody;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.LakeSeason;
import radcal.core.statistics.Moments;

class EbbFitTest {
    private static final List<String> MIRRORS = List.of("primary", "secondary", "refraction", "calibration");
    private static final SpectralResponse BAND = SpectralResponse.flat(10.3, 11.3);
    private static final EbbTransform EQUATION_3A = new EbbTransform(
            "3a",
            26.0983,
            new TreeMap<>(Map.of("primary", 1.628, "secondary", -0.8898, "refraction", -1.425, "calibration", 0.6041)),
            1.5,
            null);

    private static List<SiteView> season(double noise, int seed) {
        return LakeSeason.of(EQUATION_3A, MIRRORS, BAND, 0, 41, noise, seed).stream()
                .map(LakeSeason.Truth::view)
                .toList();
    }

    /** Rows whose T_EBB is higher by some kelvin, by row. Cloud over the lake makes it look so too. */
    private static List<EbbPeriod> periods(int rows, int seed, IntToDoubleFunction higher, Double... events) {
        List<SiteView> views = IntStream.range(0, rows)
                .mapToObj(row -> LakeSeason.of(
                                new EbbTransform(
                                        "",
                                        EQUATION_3A.intercept() + higher.applyAsDouble(row),
                                        EQUATION_3A.slopes(),
                                        0,
                                        null),
                                MIRRORS,
                                BAND,
                                row,
                                1,
                                0.3,
                                new SplittableRandom(1000L * seed + row).nextLong())
                        .get(0)
                        .view())
                .toList();
        return EbbPeriod.of(
                views, BAND, MIRRORS, List.of("secondary"), null, List.of(events), Double.NaN, episodes -> {});
    }

    private static double timeOf(int row) {
        return LakeSeason.of(EQUATION_3A, MIRRORS, BAND, row, 1, 0, 0)
                .get(0)
                .view()
                .telemetry()
                .time();
    }

    @Test
    @Tag("slow")
    void ofTwoHundredSteadySeasonsAtMostTwoAreSplit() {
        assertThat(Outside.measured(
                        "steady seasons split, of 200",
                        IntStream.range(0, 200)
                                .filter(seed ->
                                        periods(20 + seed / 4, seed, row -> 0).size() > 1)
                                .count()))
                .isLessThanOrEqualTo(2);
    }

    @Test
    void aStepSplitsAndAShortPeriodBorrowsItsSlopes() {
        for (int seed = 0; seed < 10; seed++) {
            int first = seed % 2 == 0 ? 53 : 30;
            List<EbbPeriod> periods = periods(60, seed, row -> row >= first ? -2 : 0);
            assertThat(periods).extracting(EbbPeriod::from).containsExactly(Double.NEGATIVE_INFINITY, timeOf(first));
            EbbTransform before = periods.get(0).fit().transform();
            EbbTransform after = periods.get(1).fit().transform();
            Telemetry row = periods.get(1).fit().points().get(1).telemetry();
            assertThat(after.difference(row)).isCloseTo(EQUATION_3A.difference(row) - 2, within(0.4));
            if (first == 53) {
                assertThat(after.slopes()).isEqualTo(before.slopes());
                assertThat(after.scatterK()).isGreaterThan(before.scatterK());
            }
        }
    }

    @Test
    void aCloudySpellIsNoStep() {
        for (int seed = 0; seed < 10; seed++) {
            Random cloud = new Random(seed);
            assertThat(periods(70, seed, row -> row >= 30 && row < 42 ? 3 : 0)).hasSize(1);
            assertThat(periods(70, seed, row -> row >= 62 ? 1 + 7 * cloud.nextDouble() : 0))
                    .hasSize(1);
        }
    }

    @Test
    void aKnownEventSplitsAtItsDateEvenBeforeItsFirstRow() {
        List<EbbPeriod> periods = periods(40, 1, row -> 0, timeOf(45));
        assertThat(periods).extracting(EbbPeriod::from).containsExactly(Double.NEGATIVE_INFINITY, timeOf(45));
        assertThat(periods.get(1).fit().transform().scatterK()).isGreaterThan(1.5);
    }

    private static EbbFit fit(List<SiteView> rows) {
        return EbbFit.of(rows, BAND, MIRRORS, List.of("secondary", "calibration"), null);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noiseFreeRowsGiveEquation3BackWhicheverWayCountsRun(boolean rising) {
        DoubleUnaryOperator count = dn -> rising ? 1023 - dn : dn;
        EbbFit fit = fit(season(0, 1).stream()
                .map(row -> new SiteView(
                        new Telemetry(
                                row.telemetry().time(),
                                count.applyAsDouble(row.telemetry().dnSpace()),
                                count.applyAsDouble(row.telemetry().dnBlackbody()),
                                289.1,
                                row.telemetry().mirrors()),
                        count.applyAsDouble(row.dnSite()),
                        Double.NaN,
                        row.tWater(),
                        row.transmittance(),
                        row.pathRadiance()))
                .toList());
        MIRRORS.forEach(mirror -> assertThat(fit.transform().slopes().get(mirror))
                .isCloseTo(EQUATION_3A.slopes().get(mirror), within(1e-6)));
        assertThat(fit.transform().intercept()).isCloseTo(26.0983, within(1e-4));
        assertThat(fit.holdOutTimes()).hasSize(9);
        assertThat(fit.models()).hasSize(3);
        EbbTransform.Gain gain = fit.transform().calibrate(fit.points().get(0).telemetry(), BAND);
        assertThat(gain.gain() > 0).isEqualTo(rising);
        assertThat(gain.gain() * count.applyAsDouble(1000) + gain.offset()).isCloseTo(0, within(1e-9));
    }

    @Test
    void cloudIsScreenedAndTheUncertaintyCoversTheErrorsOverSeeds() {
        List<Double> errors = new ArrayList<>();
        int covered = 0;
        int goodRowsLost = 0;
        for (int seed = 0; seed < 25; seed++) {
            List<SiteView> rows = new ArrayList<>(season(0.3, 100 * seed));
            for (int i : List.of(3, 17, 30)) {
                SiteView row = rows.get(i);
                rows.set(
                        i,
                        new SiteView(
                                row.telemetry(),
                                row.dnSite() + 25 + i,
                                Double.NaN,
                                row.tWater(),
                                row.transmittance(),
                                row.pathRadiance()));
            }
            EbbFit fit = fit(rows);
            assertThat(IntStream.of(3, 17, 30))
                    .allMatch(i -> fit.points().get(i).outlier());
            goodRowsLost +=
                    (int) fit.points().stream().filter(EbbFit.Point::outlier).count() - 3;
            for (LakeSeason.Truth later : LakeSeason.of(EQUATION_3A, MIRRORS, BAND, 41, 20, 0, 100 * seed)) {
                EbbTransform.Gain gain = fit.transform().calibrate(later.view().telemetry(), BAND);
                errors.add(gain.tEbb() - later.tEbb());
                covered += Math.abs(gain.tEbb() - later.tEbb()) <= gain.uncertaintyK() ? 1 : 0;
            }
        }
        assertThat(goodRowsLost).isLessThanOrEqualTo(2);
        assertThat(Outside.measured(
                        "T_EBB over 25 seasons, K RMS",
                        Moments.of(errors, error -> error).rms()))
                .isLessThan(0.25);
        assertThat(Outside.measured("share within one uncertainty", (double) covered / errors.size()))
                .isGreaterThan(0.68);
    }

    @Test
    void stepwiseLeavesOutMirrorsThatDoNotMatterAndFarTelemetryIsFlagged() {
        EbbTransform one = new EbbTransform("5a", -263.2648, new TreeMap<>(Map.of("calibration", 0.9351)), 0, null);
        EbbFit fit = fit(LakeSeason.of(one, MIRRORS, BAND, 0, 41, 0.3, 5).stream()
                .map(LakeSeason.Truth::view)
                .toList());
        assertThat(fit.transform().slopes()).containsOnlyKeys("calibration");
        Telemetry seen = fit.points().get(5).telemetry();
        SortedMap<String, Double> warm = new TreeMap<>(seen.mirrors());
        warm.put("secondary", 295.0);
        assertThat(fit.transform().calibrate(seen, BAND).extrapolated()).isFalse();
        assertThat(fit.transform()
                        .calibrate(new Telemetry(0, 1000, 500, 289.1, warm), BAND)
                        .extrapolated())
                .isTrue();
    }
}
