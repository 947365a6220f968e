package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.dashboard.Silence;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.series.SimulatedWatch;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Upload;

@Tag("slow")
class AlertHistoryTest {
    private static final String PROFILE = "sounder: {key_channels_cm: [670, 890, 1500]}\n";

    @TempDir
    Path folder;

    private static int[] days(int from, int to) {
        return IntStream.range(from, to).toArray();
    }

    private static String state(TestStore store, String instrument) {
        return new String(
                        new Dashboard(store.store, Functions.pipeline(store.store, upload -> {}))
                                .page("/", name -> "")
                                .orElseThrow(),
                        UTF_8)
                .replaceFirst("(?s).*?>" + instrument + "</a>.*?class=\"status \\w+\">([^<]*)<.*", "$1");
    }

    @Test
    void aSecondFaultIsAnotherAlertAndAnEventLeavesItOnRecordInAnyOrderOfUploads() throws IOException {
        SimulatedWatch.Fault twice = (day, fov, v) -> (day >= 20 && day < 30) || day >= 42 ? 0.6 : 0;
        TestStore whole = new TestStore(folder.resolve("whole")).put("config/x.yaml", PROFILE);
        TestStore parts = new TestStore(folder.resolve("parts")).put("config/x.yaml", PROFILE);
        SimulatedWatch.sounder(whole, "in/matchup/x/all.nc", 1, 0, 0, days(0, 50), twice);
        for (int part = 0; part < 25; part++) {
            SimulatedWatch.sounder(
                    parts,
                    "in/matchup/x/" + part + ".nc",
                    1,
                    0,
                    0,
                    days(part * 7 % 25 * 2, part * 7 % 25 * 2 + 2),
                    twice);
            parts.event("in/matchup/x/" + part + ".nc");
        }
        assertThat(parts.published()).isEqualTo(whole.drain().published());
        assertThat(parts.alerts()).isEqualTo(whole.alerts());
        Function<TestStore, List<String>> book = store -> AlertBook.of(store.store, "x").stream()
                .map(alert -> alert.since() + " " + alert.detected() + " " + alert.open())
                .toList();
        assertThat(book.apply(whole)).containsExactly("2023-02-12 2023-02-13 true", "2023-01-21 2023-01-22 false");
        assertThat(book.apply(whole.put("config/x.yaml", PROFILE.replace("}", ", events: [2023-02-12]}"))
                        .reprocess()))
                .containsExactly("2023-02-12 2023-02-13 false", "2023-01-21 2023-01-22 false");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void weeksRoundTheClockInOneFileGiveWhatTheirDaysGiveAndADayOfThemCountsOnce(boolean dayFirst) throws IOException {
        SimulatedWatch.Fault step = (day, fov, v) -> day >= 20 ? 0.6 : 0;
        TestStore whole = new TestStore(folder.resolve("whole")).put("config/x.yaml", PROFILE);
        TestStore parts = new TestStore(folder.resolve("parts")).put("config/x.yaml", PROFILE);
        for (String name : dayFirst ? List.of("day", "all") : List.of("all", "day")) {
            String key = "in/matchup/x/" + name + ".nc";
            SimulatedWatch.sounder(whole, key, 1, 0, 0, name.equals("day") ? days(7, 8) : days(0, 24), 480, step);
            whole.event(key);
        }
        for (int part = 0; part < 4; part++) {
            SimulatedWatch.sounder(
                    parts, "in/matchup/x/" + part + ".nc", 1, 0, 0, days(6 * part, 6 * part + 6), 480, step);
        }
        assertThat(whole.drain().keys("state/index/x/long-soundings/")).hasSize(24);
        assertThat(whole.codes("in/matchup/x/day.nc")).contains("footprints_repeated");
        assertThat(whole.published()).isEqualTo(parts.drain().published());
        assertThat(whole.alerts()).singleElement().asString().contains("2023-01-21");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChangeThatTwoSoundersShareIsTheModelsThoughTheirGridsDiffer(boolean shared) throws IOException {
        TestStore store = new TestStore(folder)
                .put("config/x.yaml", PROFILE.replace("}", ", reference: y}"))
                .put("config/y.yaml", PROFILE);
        SimulatedWatch.sounder(store, "in/matchup/x/a.nc", 2, 0, 0, days(0, 30), (day, fov, v) -> day >= 20 ? 0.6 : 0);
        SimulatedWatch.sounder(
                store, "in/matchup/y/a.nc", 2, 1, 0.25, days(0, 30), (day, fov, v) -> day >= 20 && shared ? 0.6 : 0);
        assertThat(AlertBook.open(store.drain().store))
                .extracting(alert -> alert.instrument() + " " + alert.type() + " " + alert.subject())
                .containsExactlyInAnyOrder(
                        shared
                                ? new String[] {"x model bias", "y model bias"}
                                : new String[] {"x omb bias", "x omb double difference"});
        assertThat(state(store, "x")).isEqualTo(shared ? "well" : "alert");
    }

    /** Without a stated uniformity the cold scenes weigh most, and a step in kelvin is half as large in their radiance. */
    @ParameterizedTest
    @ValueSource(doubles = {-12, 5, 1})
    void anImagersStepIsReportedAtItsTrueSize(double kelvin) throws IOException {
        TestStore store = new TestStore(folder)
                .put("config/x.yaml", "imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}")
                .put(
                        "in/matchup/x/a.csv",
                        SimulatedWatch.pairs(4, 55, day -> day >= 30 ? kelvin : 0)
                                .replace(",monitored_rstd,reference_rstd", "")
                                .replace(",0.002,0.002", ""))
                .drain();
        Map<LocalDate, Double> steps = AlertBook.of(store.store, "x").stream()
                .collect(Collectors.toMap(
                        InstrumentAlert::since,
                        alert -> Double.parseDouble(alert.message()
                                .replaceFirst(".* a step of (\\S+) K.*", "$1")
                                .replace('−', '-')),
                        Double::sum,
                        HashMap::new));
        assertThat(steps.remove(SimulatedWatch.FIRST.plusDays(30))).isCloseTo(kelvin, withinPercentage(15));
        // An offset in kelvin is a curve in radiance, which a line follows only so well.
        assertThat(steps.values().stream().mapToDouble(Math::abs).sum()).isLessThan(0.02 * Math.abs(kelvin));
    }

    @Test
    void aNewDayCostsNoMoreCallsAfterAYearThanAfterAMonth() throws IOException {
        List<Integer> calls = new ArrayList<>();
        for (int history : new int[] {45, 379}) {
            TestStore store = new TestStore(folder.resolve("h" + history)).put("config/x.yaml", PROFILE);
            SimulatedWatch.sounder(store, "in/matchup/x/old.nc", 3, 0, 0, days(0, history), (day, fov, v) -> 0);
            SimulatedWatch.sounder(
                    store.drain(), "in/matchup/x/new.nc", 3, 0, 0, days(history, history + 1), (day, fov, v) -> 0);
            AtomicInteger count = new AtomicInteger();
            Functions.pipeline(
                            new Forwarding(store.store) {
                                @Override
                                protected <T> T call(String name, String key, Supplier<T> work) {
                                    count.incrementAndGet();
                                    return work.get();
                                }
                            },
                            upload -> {})
                    .process(Upload.of("in/matchup/x/new.nc").orElseThrow(), false);
            calls.add(count.get());
        }
        assertThat(Outside.measured("calls of a granule after a year", calls.get(1)))
                .isLessThanOrEqualTo(calls.get(0));
    }

    @Test
    void dataThatStopsOpensAnAlertWhichItsReturnCloses() throws IOException {
        TestStore store = new TestStore(folder).put("config/x.yaml", PROFILE + "expect_every: 36 h\n");
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        IntFunction<List<String>> on = day -> {
            Silence.patrol(
                    store.store,
                    pipeline,
                    SimulatedWatch.FIRST
                            .plusDays(day)
                            .atStartOfDay(ZoneOffset.UTC)
                            .toInstant());
            return AlertBook.of(store.store, "x").stream()
                    .map(alert -> alert.type() + " " + alert.since() + " " + alert.open())
                    .toList();
        };
        SimulatedWatch.sounder(store, "in/matchup/x/a.nc", 1, 0, 0, days(0, 3), (day, fov, v) -> 0);
        store.event("in/matchup/x/a.nc");
        assertThat(on.apply(3)).isEmpty();
        assertThat(on.apply(4)).containsExactly("gap 2023-01-04 true");
        assertThat(state(store, "x")).isEqualTo("alert");
        SimulatedWatch.sounder(store, "in/matchup/x/b.nc", 1, 0, 0, days(8, 9), (day, fov, v) -> 0);
        store.event("in/matchup/x/b.nc");
        assertThat(on.apply(9)).containsExactly("gap 2023-01-04 false");
        assertThat(store.drain().alerts())
                .singleElement()
                .asString()
                .contains("The data stopped at 2023-01-09", "every 36 hours");
    }

    @Test
    void anInstrumentWhoseNewestUploadIsOfNoUseIsNotWell() throws IOException {
        TestStore store = new TestStore(folder).put("config/x.yaml", PROFILE);
        SimulatedWatch.sounder(store, "in/matchup/x/a.nc", 1, 0, 0, days(0, 2), (day, fov, v) -> 0);
        assertThat(state(store.drain(), "x")).isEqualTo("well");
        assertThat(state(store.put("in/matchup/x/b.nc", "junk").drain(), "x")).isEqualTo("no usable data");
        assertThat(state(
                        store.withdrawing(withdrawals -> withdrawals.withdraw(
                                Upload.of("in/matchup/x/b.nc").orElseThrow())),
                        "x"))
                .isEqualTo("well");
        SimulatedWatch.sounder(store, "in/matchup/x/c.nc", 1, 0, 0, days(2, 3), (day, fov, v) -> -20);
        assertThat(state(store.drain(), "x")).isEqualTo("no usable data");
        SimulatedWatch.sounder(store, "in/matchup/x/d.nc", 1, 0, 0, days(3, 4), (day, fov, v) -> 0);
        assertThat(state(store.drain(), "x")).isEqualTo("well");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGrossBiasInAChannelThatIsNoKeyChannelAlertsUnlessTheModelMissesIt(boolean missed) throws IOException {
        TestStore store = new TestStore(folder)
                .put("config/x.yaml", missed ? PROFILE.replace("}", ", unmodelled_cm: [[1340, 1360]]}") : PROFILE);
        SimulatedWatch.sounder(store, "in/matchup/x/a.nc", 1, 0, 0, days(0, 1), (day, fov, v) -> v == 1350 ? 10 : 0);
        assertThat(store.drain().alerts())
                .hasSize(missed ? 0 : 1)
                .allMatch(alert -> alert.matches(".*to \\+(9\\.|10).* K at 1350 cm⁻¹.*"));
    }
}
