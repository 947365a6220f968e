package radcal.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;

class StatisticsTest {
    private static final Steps.Rule STEP = new Steps.Rule(0.2, 3, 10);

    private static Steps steps(int length, IntToDoubleFunction value) {
        return Steps.find(
                IntStream.range(0, length).asDoubleStream().toArray(),
                IntStream.range(0, length).mapToDouble(value).toArray(),
                new double[length],
                STEP);
    }

    @ParameterizedTest
    @CsvSource({"white, 0, 0, 0", "drifting, 0.02, 0, 0", "seasonal, 0, 1, 0", "weather, 0, 0, 0.5"})
    void ofTwoHundredSteadySeriesAtMostTwoAreSplit(String name, double drift, double season, double memory) {
        long split = IntStream.range(0, 200)
                .filter(seed -> {
                    Random random = new Random(7919L * seed + 1);
                    double[] noise = {0};
                    return !steps(20 + 2 * seed, i -> {
                                noise[0] = memory * noise[0] + 0.2 * random.nextGaussian();
                                return noise[0]
                                        + drift * i
                                        + season * Math.sin(i / 58.0)
                                        + (random.nextInt(50) == 0 ? 3 : 0);
                            })
                            .steps()
                            .isEmpty();
                })
                .count();
        assertThat(Outside.measured(name + " series split, of 200", split)).isLessThanOrEqualTo(2);
    }

    @Test
    void stepsAreFoundWhereTheyAreAndASpellIsNone() {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            Steps found = steps(
                    150,
                    i -> 0.06 * random.nextGaussian()
                            + (i >= 30 ? 1 : 0)
                            + (i >= 70 && i < 76 ? -2 : 0)
                            + (i >= 146 ? -0.8 : 0));
            assertThat(found.steps()).extracting(Steps.Step::after).containsExactly(30, 146);
            assertThat(found.steps().get(0).size()).isCloseTo(1, within(0.2));
            assertThat(steps(100, i -> 0.06 * random.nextGaussian() - (i >= 92 ? 0.5 + 4 * random.nextDouble() : 0))
                            .steps())
                    .isEmpty();
        }
    }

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
}
