package radcal.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StatisticsTest {

    /** Anscombe's first set, whose line is 3.00 + 0.500 x with p = 0.00217, and his third, which has one outlier. */
    @Test
    void anscombesQuartet() {
        double[][] x = DoubleStream.of(10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5)
                .mapToObj(v -> new double[] {1, v})
                .toArray(double[][]::new);
        double[] first = {8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68};
        Regression fit = Regression.of(x, first).orElseThrow();
        assertThat(fit.coefficient(1)).isCloseTo(0.5001, within(1e-4));
        assertThat(Math.sqrt(fit.covariance(1, 1))).isCloseTo(0.1179, within(1e-4));
        assertThat(fit.pValue(1)).isCloseTo(0.00217, within(1e-5));
        assertThat(Outliers.keep(x, first, i -> 0)).hasSize(11);
        assertThat(Outliers.keep(
                        x, new double[] {7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73}, i -> 0))
                .hasSize(10)
                .doesNotContain(2);
    }

    @Test
    void momentsMergeAndPassOverNan() {
        Moments merged = Moments.of(2, 4, 4, Double.NaN).plus(Moments.NONE).plus(Moments.of(4, 5, 5, 7, 9));
        assertThat(merged.count()).isEqualTo(8);
        assertThat(merged.mean()).isCloseTo(5, within(1e-12));
        assertThat(merged.squares()).isCloseTo(32, within(1e-12));
    }

    @Test
    void aChebyshevSeriesHoldsForASmoothFunctionAndSaysWhereItDoesNot() {
        Chebyshev smooth = new Chebyshev(x -> 300 * Math.exp(x / 900), 160, 360);
        new Random(1).doubles(1000, 160, 360).forEach(x -> {
            assertThat(smooth.holds(x, 1e-9)).isTrue();
            assertThat(smooth.at(x)).isCloseTo(300 * Math.exp(x / 900), within(1e-9));
        });
        assertThat(smooth.holds(361, 1e-9)).isFalse();
        assertThat(new Chebyshev(x -> Math.abs(x - 200), 160, 360).holds(300, 1e-9))
                .isFalse();
    }
}
