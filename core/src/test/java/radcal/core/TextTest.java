package radcal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TextTest {
    @Test
    void digitsAreThoseThatBigDecimalGives() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 50_000; trial++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(-12, 13));
            int digits = random.nextInt(1, 10);
            double exact = new BigDecimal(value).round(new MathContext(digits)).doubleValue();
            assertThat(Double.parseDouble(Text.digits(value, digits))).isEqualTo(exact);
            assertThat(Text.rounded(value, digits)).isEqualTo(exact);
        }
    }
}
