package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Times;

class CsvTest {
    private static String text(Csv csv) {
        return new String(csv.bytes(), UTF_8);
    }

    @Test
    void numbersAreWrittenAsBigDecimalWritesThem() {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            BigDecimal number = BigDecimal.valueOf(random.nextLong() >> (14 + random.nextInt(50)), random.nextInt(10));
            assertThat(text(new Csv("a")
                            .cell(number.doubleValue(), number.scale())
                            .end()))
                    .isEqualTo("a\n" + number.toPlainString() + "\n");
        }
    }

    @Test
    void aNumberOfAnySizeIsReadBack() {
        Random random = new Random(2);
        for (int round = 0; round < 2000; round++) {
            double number = Math.scalb(random.nextBoolean() ? 1 + random.nextDouble() : -1, 53 + random.nextInt(60));
            String cell =
                    text(new Csv("a").cell(number, random.nextInt(10)).end()).substring(2);
            assertThat(Double.parseDouble(cell)).isCloseTo(number, within(2 * Math.ulp(number)));
        }
    }

    @Test
    void missingValuesAreEmptyAndTextKeepsItsCharacters() {
        Csv csv = new Csv("青海", "a,b")
                .cell("=x")
                .cell("é")
                .cell(Double.NaN, 3)
                .cell(-1e-9, 3)
                .cell(-1e18, 0)
                .end();
        assertThat(text(csv)).isEqualTo("青海,\"a,b\"\n'=x,é,,0.000,-1000000000000000000\n");
    }

    @Test
    void significantDigitsAreThoseOfBigDecimal() {
        Random random = new Random(3);
        for (int round = 0; round < 20_000; round++) {
            double number = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 15);
            assertThat(new BigDecimal(text(new Csv().cell(number))))
                    .isEqualByComparingTo(new BigDecimal(number, new MathContext(9)));
        }
    }

    @Test
    void timesAreWrittenAndReadAsInstantHasThem() {
        new Random(4).longs(20_000, -631_152_000, 7_258_118_400L).forEach(second -> {
            String iso = Instant.ofEpochSecond(second).toString();
            assertThat(text(new Csv().time((double) second))).isEqualTo(iso);
            assertThat(Times.ofIso(iso)).isEqualTo((double) second);
            int millis = Math.floorMod(second, 1000);
            assertThat(Times.iso(second + millis / 1000.0))
                    .isEqualTo(Instant.ofEpochMilli(1000 * second + millis).toString());
        });
    }

    @Test
    void aLongTableIsWrittenInOrderAndItsCellsComeBackFromAnotherReader(@TempDir Path folder) throws IOException {
        List<String> words = List.of("ir1", "", "#1", "a \"b\", c", "青海;", "two\nlines");
        Path file = folder.resolve("long.csv");
        new Csv("word", "row")
                .write(
                        file,
                        30_001,
                        (csv, row) -> csv.cell(words.get(row % 6)).cell(row, 0).end());

        try (CsvReader<CsvRecord> reader =
                CsvReader.builder().commentStrategy(CommentStrategy.SKIP).ofCsvRecord(file)) {
            assertThat(reader.stream().skip(1).map(CsvRecord::getFields).toList())
                    .isEqualTo(IntStream.range(0, 30_001)
                            .mapToObj(row -> List.of(words.get(row % 6), "" + row))
                            .toList());
        }
    }
}
