package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.statistics.Moments;

class TableTest {
    @TempDir
    Path folder;

    private Table table(String text) throws IOException {
        return Table.read(
                InputFile.of(Files.writeString(folder.resolve("t.csv"), text), new Scratch()),
                List.of("time", "date", "x", "t_water"));
    }

    private double[] values(Table table, ToDoubleFunction<Table.Row> cell) {
        Parsed<Double> rows = table.map(cell::applyAsDouble);
        return IntStream.range(0, rows.size())
                .mapToDouble(r -> Objects.requireNonNullElse(rows.value(r), -1.0))
                .toArray();
    }

    private double[] numbers(String text) throws IOException {
        Table table = table(text);
        return values(table, table.field("x", null, -1e9, 1e9)::optional);
    }

    @Test
    void numbersOfAnyLengthAndNotationAreReadAsJavaReadsThem() throws IOException {
        Random random = new Random(1);
        List<String> forms = List.of("%s", "%.3f", "%.15f", "%.17g", "%.6e", "%.18E", "%.70f", "%+.2f");
        List<String> cells = IntStream.range(0, 5000)
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        forms.get(i % forms.size()),
                        random.nextGaussian() * Math.pow(10, random.nextInt(14) - 12)))
                .toList();
        assertThat(numbers("time,x\n," + String.join("\n,", cells) + "\n"))
                .containsExactly(cells.stream().mapToDouble(Double::parseDouble).toArray());
    }

    @Test
    void isoTimesWithFractionsAndOffsetsAreReadAsJavaReadsThem() throws IOException {
        Random random = new Random(2);
        List<OffsetDateTime> times = random.longs(3000, -600_000_000, 7_000_000_000L)
                .mapToObj(second -> Instant.ofEpochSecond(
                                second,
                                random.nextInt(1_000_000_000)
                                        / (int) Math.pow(10, random.nextInt(10))
                                        * 1000L
                                        % 1_000_000_000)
                        .atOffset(ZoneOffset.ofTotalSeconds(1800 * (random.nextInt(9) - 4))))
                .toList();
        Table table = table(times.stream()
                .map(DateTimeFormatter.ISO_OFFSET_DATE_TIME::format)
                .collect(Collectors.joining(",1\n", "time,x\n", ",1\n")));
        assertThat(values(table, table.times()))
                .containsExactly(
                        times.stream()
                                .mapToDouble(time -> time.toEpochSecond() + time.getNano() / 1e9)
                                .toArray(),
                        within(2e-6));
    }

    @Test
    void aYearOfABuoyReadsWithItsGaps() {
        Table table =
                Table.read(InputFile.of(Outside.shared("real/buoy/44009h2013.txt"), new Scratch()), List.of("wtmp"));
        double[] kelvins = values(table, table.kelvin("wtmp", 230, 330)::optional);
        assertThat(Arrays.stream(kelvins).filter(Double::isNaN)).hasSize(28);
        assertThat(Moments.of(kelvins).mean() - 273.15).isCloseTo(15.0301, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2005-07-23T06:30:00Z",
                "2005-07-23 06:30",
                "2005-07-23 14:30:00+08:00",
                "2005/7/23 6:30",
                "23/07/2005 06:30",
                "7/23/2005 6:30:00 AM",
                "7/23/05 6:30",
                "23.07.2005 06:30:00",
                "23-Jul-2005 06:30:00",
                "July 23, 2005 6:30 am",
                "Sat, 23 Jul 2005 06:30:00 GMT",
                "200507230630",
                "20050723T063000Z",
                "2005年7月23日 06:30",
                "1122100200",
                "2005-07-23 06:30:00.000 UTC",
                "2005-07-22T23:30:00-0700"
            })
    void usualSpellingsOfATime(String text) throws IOException {
        Table table = table("time;x\n" + text + ";1\n");
        assertThat(values(table, table.times())).containsExactly(1_122_100_200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time (dd/mm/yyyy),x\n03/04/2005,1\n",
                "time,x\n03/04/2005,1\n13/04/2005,2",
                "time,x\n04/03/2005,1\n04/13/2005,2",
                "time (UTC+8),x\n2005-04-03 08:00,1\n",
                "Date,Time\n2005-04-03,00:00:00"
            })
    void theHeaderOrTheColumnSettlesATime(String text) throws IOException {
        Table table = table(text);
        assertThat(Times.iso(values(table, table.times())[0])).isEqualTo("2005-04-03T00:00:00Z");
    }

    @Test
    void whatIsAmbiguousIsRefusedWithTheCause() {
        assertThatThrownBy(() -> table("time,x\n03/04/2005,1\n").times())
                .hasMessageContainingAll("t.csv, line 2", "ambiguous");
        assertThatThrownBy(() -> table("time,t_water\n1,15.2\n2,\n").kelvin("t_water", 230, 330))
                .hasMessage(
                        "t.csv, line 2: t_water is 15.2 K, outside 230 to 330 K. If it is in Celsius, name the column \"t_water (C)\".");
        assertThatThrownBy(() -> table("time,t_water (F)\n1,60\n").kelvin("t_water", 230, 330))
                .hasMessageContaining("unit \"F\"");
        assertThatThrownBy(() -> numbers("time;x\n1;1,234\n")).hasMessageContaining("thousands");
        assertThatThrownBy(() -> numbers("x,time,X\n1,2,3\n")).hasMessageContaining("twice");
    }

    @Test
    void numbersAreReadByWhatTheTableShows() throws IOException {
        assertThat(numbers("time;x\n1;1,234\n2;0,5\n3;1.234\n4;1.234,5\n5;1 234,5\n6;−2,5E1"))
                .containsExactly(1.234, 0.5, 1234, 1234.5, 1234.5, -25);
        assertThat(numbers("time,x\n1,\"1,234\"\n2,0.5\n3,1.234\n4,1.5D2\n5,999"))
                .containsExactly(1234, 0.5, 1.234, 150, 999);
        assertThat(Arrays.stream(numbers("time,x\n1,NA\n2,#N/A\n3,-9999\n4,\n5,nan\n6,-")))
                .hasSize(6)
                .allMatch(value -> value.isNaN());
        assertThat(numbers("time   x     t_water\n----   ---   ---\n1      2.5   3\n2            4\n"))
                .containsExactly(2.5, Double.NaN);
    }

    @Test
    void aBadRowIsReportedByLineAndTheRestRead() throws IOException {
        Table table = table("A title\n\n# a comment\ntime,x\n1,1\n2,oops\n3,3\n4,4,5\n5,5\n");
        Parsed<Double> rows = table.map(table.field("x", null, 0, 9)::required);
        assertThat(rows.values()).containsExactly(1.0, 3.0, 5.0);
        assertThat(rows.problem(1)).contains("t.csv, line 6", "\"oops\" is not a number");
        assertThat(rows.problem(3)).contains("line 8", "3 cells");
    }

    @ParameterizedTest
    @CsvSource({
        "GBK, 青海湖",
        "windows-1252, Lac Léman 15 °C",
        "windows-1251, Озеро Байкал",
        "windows-31j, びわ湖ブイ",
        "x-UTF-16LE-BOM, 青海湖 lake"
    })
    void namesInAFewRowsSurviveTheirCodePage(String page, String name) {
        assertThat(Decoded.of(("site" + ("\n" + name).repeat(3)).getBytes(Charset.forName(page)))
                        .text())
                .endsWith(name);
    }

    @Test
    void csvKeepsTextAsText() {
        assertThat(new String(
                        new Csv("a")
                                .row("=1+1", "@x", "-20", -0.5, "b,\"c\"", Double.NaN)
                                .cell(-0.004, 2)
                                .cell(12.345678, 3)
                                .end()
                                .bytes(),
                        UTF_8))
                .isEqualTo("a\n'=1+1,'@x,-20,-0.5,\"b,\"\"c\"\"\",\n0.00,12.346\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hours since 1900-01-01 00:00:00.0|1047348|",
                "days since 2019-6-25|0.5|",
                "minutes since 2019-06-25T19:00:00+08:00|60|",
                "nanoseconds since 2019-06-25 11:59:59|1e9|proleptic_gregorian",
                "days since 0001-01-01|737236.5|standard",
                "days since 0001-01-01|737234.5|proleptic_gregorian",
                "days since 0000-01-00|737601.5|"
            })
    void cfTimeUnits(String unit, double value, String calendar) {
        assertThat(Times.iso(Times.from(unit, calendar == null ? "" : calendar).applyAsDouble(value)))
                .isEqualTo("2019-06-25T12:00:00Z");
    }

    @Test
    void utf16WithoutItsMarkIsRefusedByName(@TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("a.csv"), "time,dn_space\n2020-01-01,1\n".getBytes(Charset.forName("UTF-16BE")));
        try (Scratch scratch = new Scratch()) {
            assertThatThrownBy(() -> Table.read(InputFile.of(file, scratch), List.of("time", "dn_space")))
                    .hasMessageContaining("UTF-16 without a byte-order mark");
        }
    }

    /** Such a table is split and read in parts, and its cells lie in many arrays. */
    @ParameterizedTest
    @CsvSource({"LF, false", "CRLF, false", "CR, false", "LF, true"})
    void aLongTableKeepsEveryCellAndLineNumber(String ending, boolean quoted) throws IOException {
        String end = ending.replace("CR", "\r").replace("LF", "\n");
        Random random = new Random(ending.length());
        StringBuilder text = new StringBuilder("x,note").append(end);
        List<String> expected = new ArrayList<>();
        for (int line = 2; line < 70_000; line++) {
            String note =
                    random.nextInt(5000) == 0 ? "湖".repeat(random.nextInt(200_000)) : "n".repeat(random.nextInt(20));
            boolean bad = random.nextInt(100) == 0;
            if (random.nextInt(50) > 0) {
                text.append(bad ? "?!" : line % 7 == 0 ? " " + line + ".5 " : line + ".5")
                        .append(quoted ? ",\"" + note + '"' : "," + note);
                expected.add(line + " " + (bad ? "bad" : line + ".5 " + note));
            }
            text.append(end);
        }
        Table table = table(text.toString());
        Table.Field x = table.field("x", null, 0, 1e9);

        Parsed<String> rows = table.map(row -> x.required(row) + " " + row.text("note"));
        assertThat(IntStream.range(0, rows.size())
                        .mapToObj(r -> rows.line(r) + " " + Objects.toString(rows.value(r), "bad"))
                        .toList())
                .isEqualTo(expected);
    }

    @Test
    void aLongTableThatIsMostlyBadIsRefusedAtItsFirstRowThatIsNoFill() throws IOException {
        Table table = table("x,note\n" + "1,\n".repeat(10) + ",a\n,,,\n".repeat(5000) + "?!,\n".repeat(20_000));

        assertThatThrownBy(() -> table.map(table.field("x", null, 0, 9)::required))
                .hasMessageContaining("line 10012")
                .hasMessageContaining("is not a number");
    }
}
