package radcal.pipeline.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;

/** A part of a sounder that gives nothing any more leaves the bias of the others as it was. */
class FailedPartsTest {
    private static final int DAYS = 32;

    @TempDir
    Path folder;

    private TestStore watched(int seed, SimulatedWatch.Fault fault) throws IOException {
        TestStore store = new TestStore(folder).put("config/x.yaml", "sounder: {key_channels_cm: [670, 890]}");
        SimulatedWatch.sounder(
                store, "in/matchup/x/a.nc", seed, 0, 0, IntStream.range(0, DAYS).toArray(), fault);
        return store.drain();
    }

    /** Field of view 0 stands for all of them. */
    @ParameterizedTest
    @CsvSource({
        "1, 20, 3, 0, 3000, -9, coverage of fov 3",
        "2, 0, 8, 0, 3000, -20, coverage of fov 8",
        "3, 20, 5, 0, 3000, NaN, coverage of fov 5",
        "4, 20, 9, 1200, 2000, NaN, coverage of fov 9",
        "5, 20, 1, 0, 3000, -Infinity, coverage of fov 1",
        "6, 20, 0, 1200, 2000, NaN, coverage of mid-wave",
        "7, 20, 0, 2000, 3000, NaN, coverage of short-wave"
    })
    void itIsNamedWithItsDay(int seed, int onset, int failed, double from, double to, double kelvin, String subject)
            throws IOException {
        TestStore store = watched(
                seed,
                (day, fov, v) -> day >= onset && (failed == 0 || fov == failed) && v >= from && v < to ? kelvin : 0);
        assertThat(AlertBook.open(store.store)).singleElement().satisfies(alert -> {
            assertThat(alert.subject()).isEqualTo(subject);
            assertThat(ChronoUnit.DAYS.between(SimulatedWatch.FIRST, alert.since()))
                    .isBetween(onset - 1L, onset + 1L);
        });
    }

    @Test
    void theAlertClosesWhenThePartComesBack() throws IOException {
        TestStore store = watched(8, (day, fov, v) -> day >= 15 && day < 22 && v > 1200 && v < 2000 ? Double.NaN : 0);
        assertThat(AlertBook.of(store.store, "x"))
                .extracting(alert -> alert.subject() + " " + alert.since() + " " + alert.open())
                .containsExactly("coverage of mid-wave 2023-01-16 false");
    }

    @Test
    void aFieldOfViewThatTheProfileDropsHasNotFailed() throws IOException {
        TestStore store = watched(9, (day, fov, v) -> 0)
                .put("config/x.yaml", "sounder: {key_channels_cm: [670, 890], screening: {drop_fovs: [4]}}");
        SimulatedWatch.sounder(
                store,
                "in/matchup/x/b.nc",
                9,
                0,
                0,
                IntStream.range(DAYS, DAYS + 10).toArray(),
                (day, fov, v) -> 0);
        store.event("in/matchup/x/b.nc");
        assertThat(store.expect("in/matchup/x/b.nc", "done").at("/screened/fov").asInt())
                .isPositive();
        assertThat(AlertBook.of(store.store, "x")).isEmpty();
    }
}
