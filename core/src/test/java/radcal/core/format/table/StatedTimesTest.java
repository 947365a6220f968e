package radcal.core.format.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;

/** What a table says about its times, and where it may have been cut. */
class StatedTimesTest {
    @TempDir
    Path folder;

    private <T> Parsed<T> read(String text, Function<Table, Function<Table.Row, T>> reader) throws IOException {
        try (Scratch scratch = new Scratch()) {
            Table table = Table.read(
                    InputFile.of(Files.writeString(folder.resolve("a.csv"), text.replace('~', '\n')), scratch),
                    List.of("time", "date", "x"));
            return table.map(reader.apply(table));
        }
    }

    private Object time(String text) throws IOException {
        return Times.iso(this.<Double>read(text + "~", table -> table.times()::applyAsDouble)
                .whole()
                .get(0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time (yyyy-mm-dd hh:mm UTC+8),x~2023-03-02 05:30,1",
                        "time [GMT+08:00; dd/mm/yyyy HH:MM:SS],x~02/03/2023 05:30:00,1",
                        "time (%Y-%m-%dT%H:%M -0500),x~2023-03-01T16:30,1",
                "time (ISO 8601 BJT),x~2023-03-02T05:30,1", "time (yyyy-MM-ddTHH:mm:ssZ),x~2023-03-01T21:30:00Z,1",
                        "date (mm/dd/yyyy),time (hh:mm UTC+8),x~03/02/2023,05:30,1",
                "date (UTC+8),time (hh:mm),x~2023-03-02,05:30,1", "time,timezone,x~2023-03-02 05:30,UTC+8,1",
                        "time,utc_offset,x~2023-03-02 05:30,8,1",
                "# Time zone: UTC+8~time,x~2023-03-02 05:30,1", "time (UTC+8),x~2023-03-01 21:30Z,1",
                        "time (yyyymmddhhmm UTC+8),x~202303020530,1"
            })
    void aZoneHoldsWhereverItIsStated(String text) throws IOException {
        assertThat(time(text)).isEqualTo("2023-03-01T21:30:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time (yyyy-mm-dd hh:mm local),x~2023-03-02 05:30,1|\"local\"",
                "time (yyyy-mm-dd hh:mm MST),x~2023-03-02 05:30,1|\"mst\"",
                "date,time_bjt,x~2023-03-02,05:30,1|time_bjt"
            })
    void aZoneThatIsNotUnderstoodIsRefused(String text, String word) {
        assertThatThrownBy(() -> time(text)).hasMessageContaining(word);
    }

    @ParameterizedTest
    @ValueSource(strings = {"8.73282", "8.73282e+02", "0.00873282"})
    void noCutOfALastNumberChangesItByAThousandth(String number) throws IOException {
        for (String above : List.of("", "2023-01-01," + number + "~")) {
            for (int length = above.isEmpty() && number.contains("e") ? 8 : 1; length <= number.length(); length++) {
                String text = "time,x~" + above + "2023-01-02," + number.substring(0, length);
                try {
                    read(text, table -> table.field("x", null, -1e9, 1e9)::required)
                            .values()
                            .forEach(value -> assertThat((Double) value / Double.parseDouble(number))
                                    .as(text)
                                    .isCloseTo(1, within(1e-3)));
                } catch (InputException e) {
                    assertThat(e).as(text).hasMessageContaining("cut short");
                    assertThat(length).isLessThan(number.length());
                }
            }
        }
    }
}
