package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Regression;

class CoefficientsTest {
    @ParameterizedTest
    @CsvSource({"4.3897, 4.6115, 2.3932", "4.2688, 6.2198, 3.4132", "4.7546, 4.3118, 1.9074"})
    void muIsThatOfTable4(double a1, double a2, double mu) {
        assertThat(new Quadratic(a1 * 1e-2, a2 * 1e-7, 0, true).mu()).isCloseTo(mu * 1e-4, within(1e-8));
    }

    @Test
    void theIterationReachesItsFixedPoint() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            double received = 1 + 300 * random.nextDouble();
            double mu = (0.5 * random.nextDouble() - 0.1) / received;
            double counts = 100 + 30_000 * random.nextDouble();
            Quadratic found = Quadratic.iterate(mu, received, counts, 1e-6);
            assertThat(found.converged()).isTrue();
            assertThat(found.a1())
                    .isCloseTo((Math.sqrt(1 + 4 * mu * received) - 1) / (2 * mu * counts), withinPercentage(1e-4));
        }
        assertThat(Quadratic.iterate(-0.01, 200, 5000, 1e-6).converged()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, -0.537", "1, -0.454"})
    void theClassicalEstimateOnRealInterferograms(int column, double expected) {
        double[] record =
                Outside.column(Outside.numbers(Outside.shared("real/interferogram/bruker-forward.csv")), column);
        double mean = Moments.of(record).mean();
        ClassicalEstimate estimate = ClassicalEstimate.of(
                Arrays.stream(record, 3553 - 256, 3553 + 256).map(g -> g - mean).toArray(), 1 / 15_799.88, 100, 450);
        assertThat(Outside.measured("classical b", estimate.coefficient())).isCloseTo(expected, within(0.001));
        assertThat(Outside.measured("share of the artefact removed", estimate.removed()))
                .isGreaterThan(0.9);
    }

    @ParameterizedTest
    @CsvSource({"3, 1, false", "7, 99, false", "20, 1048365, false", "30, 1048576, true"})
    void subsetsAreCountedAndEachIsALeastSquaresFit(int n, long count, boolean sampled) {
        double[] x = IntStream.rangeClosed(1, n).mapToDouble(i -> 300.0 * i).toArray();
        double[] y = Arrays.stream(x)
                .map(dn -> 0.04 * dn + 6e-7 * dn * dn + 0.02 * Math.sin(dn))
                .toArray();
        Subsets subsets = Subsets.of(x, y);
        assertThat(subsets.sampled()).isEqualTo(sampled);
        assertThat(subsets.count())
                .isCloseTo(count, within(sampled ? 10L : 0L))
                .isEqualTo(Arrays.stream(subsets.a2().counts()).sum());
        if (n < 10) {
            double[][] design =
                    Arrays.stream(x).mapToObj(dn -> new double[] {dn, dn * dn}).toArray(double[][]::new);
            Moments each = Moments.of(IntStream.range(0, 1 << n)
                    .filter(bits -> Integer.bitCount(bits) >= 3)
                    .mapToDouble(bits -> Regression.of(
                                    design,
                                    y,
                                    BitSet.valueOf(new long[] {bits}).stream().toArray())
                            .orElseThrow()
                            .coefficient(1))
                    .toArray());
            assertThat(subsets.a2().mean()).isCloseTo(each.mean(), withinPercentage(1e-6));
        }
    }
}
