package radcal.pipeline.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.blackbody.EbbPeriod;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.SiteView;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.LakeSeason;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;

/**
 * The chance and the delay of finding a fault, and the false alerts, over seeds. The manual's table is this with {@code -Dradcal.seeds=30}.
 */
@Tag("slow")
class DetectionTest {
    private static final int SEEDS = Integer.getInteger("radcal.seeds", 2);
    private static final int ONSET = 30;

    @TempDir
    Path folder;

    private List<InstrumentAlert> alerts(String what, int seed, int days, double size, boolean ramp)
            throws IOException {
        TestStore store = new TestStore(folder.resolve(what + seed));
        IntToDoubleFunction fault = day -> day < ONSET ? 0 : ramp ? size * (day - ONSET) / 90 : size;
        if (what.equals("imager")) {
            store.put("config/x.yaml", "imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}")
                    .put("in/matchup/x/a.csv", SimulatedWatch.pairs(seed, days, fault));
        } else {
            SimulatedWatch.sounder(
                    store.put("config/x.yaml", "sounder: {key_channels_cm: [670, 890, 1500]}"),
                    "in/matchup/x/a.nc",
                    seed,
                    0,
                    0,
                    IntStream.range(0, days).toArray(),
                    (day, fov, v) ->
                            (what.equals("fov") && fov != 4) || (what.equals("vapour") && (v < 1300 || v > 1700))
                                    ? 0
                                    : fault.applyAsDouble(day));
        }
        store.drain().keys("in/").forEach(key -> store.expect(key, "done"));
        return AlertBook.of(store.store, "x");
    }

    @ParameterizedTest
    @CsvSource({
        "sounder, 0.2, false, 0.7",
        "sounder, -0.5, false, 1",
        "sounder, 1.5, true, 1",
        "vapour, 0.5, false, 0.7",
        "fov, 0.2, false, 0.7",
        // A step of just the setting's size often measures under three quarters of it, and must then raise no alert.
        "imager, 0.2, false, 0.5",
        "imager, -0.5, false, 1",
        "imager, 1.5, true, 1"
    })
    void aFaultIsFound(String what, double size, boolean ramp, double chance) throws IOException {
        List<InstrumentAlert> found = new ArrayList<>();
        LocalDate onset = SimulatedWatch.FIRST.plusDays(ONSET);
        for (int seed = 1; seed <= SEEDS; seed++) {
            alerts(what, seed, ramp ? 100 : 55, size, ramp).stream()
                    .filter(alert -> !alert.detected().isBefore(onset))
                    .min(Comparator.comparing(InstrumentAlert::detected))
                    .ifPresent(found::add);
        }
        String name = Text.of("{} {} of {} K", what, ramp ? "drift" : "step", size);
        Outside.measured(
                name + ", median delay in days",
                Moments.median(found.stream()
                        .mapToDouble(alert -> ChronoUnit.DAYS.between(onset, alert.detected()))
                        .toArray()));
        Outside.measured(
                name + ", onsets right",
                found.stream()
                        .filter(alert -> Math.abs(ChronoUnit.DAYS.between(onset, alert.since())) <= (ramp ? 25 : 1))
                        .count());
        assertThat(Outside.measured(name + ", found of " + SEEDS, found.size()))
                .isGreaterThanOrEqualTo(Math.floor(chance * SEEDS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sounder", "imager"})
    void aHealthyYearHasAtMostOneAlertOnAverage(String what) throws IOException {
        List<InstrumentAlert> all = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            all.addAll(alerts(what, seed, 365, 0, false));
        }
        assertThat(Outside.measured(what + " false alerts in " + SEEDS + " years", all.size()))
                .as("%s", all)
                .isLessThanOrEqualTo(SEEDS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void aStepAmongCloudyLakeRowsIsFoundAndItsRangeHoldsTheDay(double size) {
        SpectralResponse response = SpectralResponse.flat(10.3, 11.3);
        List<String> mirrors = List.of("primary", "secondary");
        int found = 0;
        int held = 0;
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(31L * seed + 5);
            int at = 20 + random.nextInt(20);
            List<SiteView> rows = new ArrayList<>();
            for (int side = 0; side < 2; side++) {
                EbbTransform truth =
                        new EbbTransform("true", -86 + side * size, new TreeMap<>(Map.of("secondary", 0.3)), 0, null);
                LakeSeason.of(truth, mirrors, response, side * at, side == 0 ? at : 60 - at, 0.3, 1000L * seed)
                        .forEach(row -> rows.add(new SiteView(
                                row.view().telemetry(),
                                row.view().dnSite(),
                                Double.NaN,
                                row.view().tWater() + (random.nextDouble() < 0.08 ? 1 + 7 * random.nextDouble() : 0),
                                row.view().transmittance(),
                                row.view().pathRadiance())));
            }
            List<EbbPeriod> periods =
                    EbbPeriod.of(rows, response, mirrors, mirrors, null, List.of(), Double.NaN, episodes -> {});
            double truth = rows.get(at).telemetry().time();
            found += periods.size() == 2 ? 1 : 0;
            held += periods.size() == 2
                            && periods.get(1).earliest() < truth
                            && truth <= periods.get(1).from()
                    ? 1
                    : 0;
        }
        assertThat(Outside.measured("lake step of " + size + " K, found of 30", found))
                .isGreaterThanOrEqualTo(29);
        assertThat(Outside.measured("lake step of " + size + " K, ranges that hold the day", held))
                .isGreaterThanOrEqualTo(28);
    }
}
