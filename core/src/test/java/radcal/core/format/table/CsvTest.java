package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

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
}
