package radcal.pipeline.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.radiometry.Planck;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.dashboard.Line;
import radcal.pipeline.dashboard.Lines;

/** EUMETSAT's 915 days of SEVIRI against IASI, replayed with 0.03 K of daily error. The manual's counts are this with {@code -Dradcal.seeds=10}. */
@Tag("slow")
class SeviriReplayTest {
    private static final double[] MICRONS = {3.92, 6.25, 7.35, 8.7, 9.66, 10.8, 12, 13.4};

    /** The channel, the first and last day and the size of each large change, as read off the series. */
    private static final double[][] CHANGES = {
        {7, 165, 187, 1.47},
        {7, 361, 383, 0.53},
        {7, 682, 705, 0.68},
        {0, 20, 55, -0.45},
        {0, 165, 190, 0.45},
        {1, 7, 38, -0.5},
        {4, 24, 50, -0.4}
    };

    @TempDir
    Path folder;

    private static String profile(double[] standard) {
        return IntStream.range(0, MICRONS.length)
                .mapToObj(c -> Text.of(
                        "c{}: {band_um: [{}, {}], standard_scene_k: {}, k1: {}, k2: {}}",
                        c,
                        MICRONS[c] - 0.1,
                        MICRONS[c] + 0.1,
                        standard[c],
                        Planck.C1 * Math.pow(1e4 / MICRONS[c], 3),
                        Planck.C2 * 1e4 / MICRONS[c]))
                .collect(Collectors.joining(", ", "imager: {references: [metopc-iasi], bands: {", "}}"));
    }

    private static void check(List<InstrumentAlert> alerts, LocalDate first, String run) {

        for (double[] change : CHANGES) {
            assertThat(alerts)
                    .as("%s: %s", run, Arrays.toString(change))
                    .filteredOn(alert -> alert.subject().startsWith("c" + (int) change[0])
                            && alert.change().isPresent()
                            && alert.change().get().size() * change[3] > 0
                            && alert.since().isAfter(first.plusDays((long) change[1] - 20))
                            && alert.since().isBefore(first.plusDays((long) change[2])))
                    .singleElement()
                    .satisfies(alert ->
                            assertThat(alert.change().orElseThrow().size()).isCloseTo(change[3], withinPercentage(25)));
        }
        assertThat(alerts)
                .allMatch(alert -> alert.change()
                        .filter(change -> Math.abs(change.size()) < 0.15)
                        .isEmpty());
        Outside.measured(run + ", all alerts", alerts.size());
        assertThat(Outside.measured(
                        run + ", alerts in the quiet channels",
                        alerts.stream()
                                .filter(alert -> alert.subject().matches("c[2356] .*"))
                                .count()))
                .isLessThanOrEqualTo(1);
    }

    @Test
    void theLargeChangesAreFoundAndSizedAndTheQuietChannelsStayQuiet() throws IOException {
        Path real = Outside.shared("real/gsics/GEOLEOIR.nc");
        double[] dates = TestStore.values(real, "date");
        double[] bias = TestStore.values(real, "std_scene_tb_bias");
        double[] standard = TestStore.values(real, "std_scene_tb");
        for (int seed = 1; seed <= Integer.getInteger("radcal.seeds", 1); seed++) {
            Random random = new Random(seed);
            StringBuilder table =
                    new StringBuilder("time,band,reference_zenith,monitored_zenith,reference_k,monitored_k\n");
            for (int cell = 0; cell < bias.length; cell++) {
                int c = cell % MICRONS.length;
                double daily = bias[cell] + 0.03 * random.nextGaussian();
                for (int pair = 0; pair < 24 && Math.abs(daily) < 9; pair++) {
                    double kelvin = standard[c] + 8 * random.nextGaussian();
                    table.append(Text.of(
                            "{},c{},5,5,{},{}\n",
                            Times.iso(dates[cell / MICRONS.length] + pair),
                            c,
                            kelvin,
                            kelvin + daily + 0.1 * random.nextGaussian()));
                }
            }
            TestStore store = new TestStore(folder.resolve("s" + seed))
                    .put("config/x.yaml", profile(standard))
                    .put("in/matchup/x/a.csv", table.toString())
                    .drain();
            store.expect("in/matchup/x/a.csv", "done");
            check(AlertBook.of(store.store, "x"), Times.date(dates[0]), "seed " + seed);
        }
    }

    @Test
    void theImportedFileIsASeriesThatIsWatchedToo() throws IOException {
        Path real = Outside.shared("real/gsics/GEOLEOIR.nc");
        TestStore store = new TestStore(folder)
                .put("config/x.yaml", profile(TestStore.values(real, "std_scene_tb")))
                .edit(editor -> editor.importFile("x", "gsics-metopc-iasi", real, Optional.empty(), Optional.empty()));
        check(AlertBook.of(store.store, "x"), Times.date(TestStore.values(real, "date")[0]), "imported");
        List<Line> lines = new Lines(
                        store.store,
                        "x",
                        Functions.pipeline(store.store, upload -> {}).profile("x"))
                .of("bias");
        assertThat(lines).hasSize(MICRONS.length);
        assertThat(Collections.min(lines.get(7).days().values())).isCloseTo(-1.9965, within(1e-3));
    }
}
