package radcal.core.format.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class MissingTest {
    @Test
    void valuesWithinReachAreScaledAndAllOthersAreMissing() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            float reach = (float) Math.pow(10, 0.1 + 30 * random.nextDouble());
            float middle = reach * (float) random.nextGaussian();
            float[] values = {
                middle,
                middle + 0.9999f * reach,
                middle - 0.9999f * reach,
                middle + 1.0001f * reach,
                middle - 1.0001f * reach,
                Float.NaN,
                Float.POSITIVE_INFINITY,
                Float.NEGATIVE_INFINITY,
                Float.MAX_VALUE,
                7
            };
            float[] stored = values.clone();
            for (int i = 0; i < 5; i++) {
                stored[i] /= 4;
            }
            Missing.beyond(middle, reach, 4, 0, stored, 0, 9);
            assertThat(stored)
                    .containsExactly(
                            values[0], values[1], values[2], Float.NaN, Float.NaN, Float.NaN, Float.NaN, Float.NaN,
                            Float.NaN, 7);
        }
    }
}
