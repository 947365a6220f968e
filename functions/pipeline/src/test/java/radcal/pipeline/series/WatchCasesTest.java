package radcal.pipeline.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;

/** Faults from a simulator that shares no code with this project, each with the day on which it began. */
@Tag("slow")
class WatchCasesTest {
    @TempDir
    Path folder;

    private TestStore drained(String... instruments) throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.shared("watch"), "config/");
        for (String name : instruments) {
            store.copy(Outside.shared("watch"), "in/ebb/" + name + "/", "in/matchup/" + name + "/");
        }
        return store.drain();
    }

    static Stream<Arguments> expected() throws IOException {
        return Files.readAllLines(Outside.shared("watch/expected.csv")).stream()
                .skip(1)
                .map(line -> Arguments.of((Object[]) line.strip().split(",", -1)));
    }

    @ParameterizedTest
    @MethodSource("expected")
    void everyCaseHasItsAlertOnItsDayAndNoOther(String instrument, String since) throws IOException {
        List<InstrumentAlert> alerts = AlertBook.of(
                drained(instrument, instrument.replace("double-difference", "its-partner")).store, instrument);
        assertThat(alerts.isEmpty()).as("%s", alerts).isEqualTo(since.isEmpty());
        for (InstrumentAlert alert : alerts) {
            assertThat(Outside.measured(
                            instrument + " onset less truth, days",
                            ChronoUnit.DAYS.between(LocalDate.parse(since), alert.since())))
                    .isCloseTo(0, within(instrument.equals("slow-drift") ? 25.0 : 1.0));
            // The drift reaches 0.7 K after 42 days.
            assertThat(Outside.measured(
                            instrument + " delay, days",
                            ChronoUnit.DAYS.between(LocalDate.parse(since), alert.detected())))
                    .isBetween(0.0, instrument.equals("slow-drift") ? 41.0 : 2.0);
            assertThat(alert.open()).isEqualTo(!instrument.equals("one-bad-day"));
            assertThat(alert.message())
                    .contains(Map.of(
                                    "one-detector",
                                    "field of view 1 ",
                                    "double-difference",
                                    "its-partner",
                                    "thermometer",
                                    "thermometer is in doubt",
                                    "response",
                                    "response to the blackbody by −20 %")
                            .getOrDefault(instrument, ""));
        }
    }

    @ParameterizedTest
    @CsvSource({"steady, 0, 0", "thermometer, 1080, 1440", "response, 1080, 1440", "moon-row, 1200, 1201"})
    void justTheRowsThatAFaultTouchesHaveAProblemAndAWideUncertainty(String instrument, int from, int to)
            throws IOException {
        TestStore store = drained(instrument);
        String key = "in/ebb/" + instrument + "/telemetry.csv";
        double[] uncertainty = store.column(key, "calibration.csv", "uncertainty_k");
        List<String> lines = Files.readAllLines(store.product(key, "calibration.csv"));
        assertThat(uncertainty).hasSize(1440);
        for (int row = 0; row < uncertainty.length; row++) {
            assertThat(List.of(
                            uncertainty[row] > 2.5,
                            !lines.get(row + 1).split(",", -1)[8].isEmpty()))
                    .as("row %d", row)
                    .containsOnly(row >= from && row < to);
        }
    }

    /** Such a spell is too long for a glitch of one row, and too short to move its day's median. */
    @ParameterizedTest
    @CsvSource({"1085, 7, 3", "1100, 11, -2", "1430, 10, 3"})
    void aThermometerThatIsOffForSomeHoursSpoilsJustThoseRows(int from, int hours, double kelvin) throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Outside.shared("watch/in/ebb/steady/telemetry.csv")));
        for (int line = from + 1; line <= from + hours; line++) {
            String[] cells = lines.get(line).split(",", -1);
            cells[4] = Text.digits(Double.parseDouble(cells[4]) + kelvin, 8);
            lines.set(line, String.join(",", cells));
        }
        String key = "in/ebb/steady/telemetry.csv";
        TestStore store = new TestStore(folder)
                .copy(Outside.shared("watch"), "config/", "in/ebb/steady/lake.csv")
                .put(key, String.join("\n", lines) + "\n")
                .drain();
        double[] uncertainty = store.column(key, "calibration.csv", "uncertainty_k");
        assertThat(IntStream.range(0, uncertainty.length).filter(row -> uncertainty[row] > 0.8 * Math.abs(kelvin)))
                .isEqualTo(IntStream.range(from, from + hours).boxed().toList());
    }

    @Test
    void telemetryAloneShowsAThermometersJumpWithNoLakeAndNoMirrorsInAnyOrderOfDays() throws IOException {
        List<String> lines = Files.readAllLines(Outside.shared("watch/in/ebb/thermometer/telemetry.csv"));
        String profile = "ebb: {channels: {ir1: {band_um: [10.3, 11.3]}}}";
        TestStore whole = new TestStore(folder.resolve("whole"))
                .put("config/bare.yaml", profile)
                .put("in/ebb/bare/all.csv", String.join("\n", lines))
                .drain();
        TestStore parts = new TestStore(folder.resolve("parts")).put("config/bare.yaml", profile);
        for (int part = 0; part < 48; part++) {
            int first = 1 + part * 19 % 48 * 30;
            parts.put(
                            "in/ebb/bare/" + part + ".csv",
                            lines.get(0) + "\n" + String.join("\n", lines.subList(first, first + 30)))
                    .event("in/ebb/bare/" + part + ".csv");
        }
        whole.expect("in/ebb/bare/all.csv", "waiting");
        assertThat(whole.alerts()).singleElement().asString().contains("2023-02-15", "t_blackbody by +3 K");
        assertThat(parts.published()).isEqualTo(whole.published());
        assertThat(parts.alerts()).isEqualTo(whole.alerts());
    }
}
