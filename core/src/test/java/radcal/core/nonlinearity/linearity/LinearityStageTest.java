package radcal.core.nonlinearity.linearity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.OutOfBand;

class LinearityStageTest {
    private static final double B = 2e-5;
    private static final double LEVEL = 2000;

    /** Space gives nothing, and the blackbody a fully modulated burst through a detector for which x + B·x² is linear. */
    private static FrontEnd frontEnd(int sign, boolean acOnly) {
        return Ideal.frontEnd(Ideal.recording(
                new double[] {0, 300},
                (view, n) -> sign
                        * view
                        * (Ideal.compressed(LEVEL * (1 + Ideal.burst(n - 3200.3)), B)
                                - (acOnly ? Ideal.compressed(LEVEL, B) : 0))));
    }

    @ParameterizedTest
    @CsvSource({"1, false", "-1, false", "1, true", "-1, true"})
    void theDcLevelAndThePeakAreThoseOfTheDetector(int sign, boolean acOnly) {
        FrontEnd frontEnd = frontEnd(sign, acOnly);
        RawScan warm = frontEnd.read(1, 0);
        DcModel dc = new DcModel(warm, frontEnd.read(0, 0), Ideal.SAMPLING, 1, Polarity.AUTO, false);
        assertThat(dc.acOnly()).isEqualTo(acOnly);
        assertThat(dc.burst().sign()).isEqualTo(sign);
        assertThat(dc.excess(warm, sign * B)).isCloseTo(sign * Ideal.compressed(LEVEL, B), withinPercentage(0.1));
        assertThat(dc.counts(warm, sign * B)).isCloseTo(sign * Ideal.compressed(2 * LEVEL, B), withinPercentage(0.1));
    }

    @Test
    void thePolynomialPassesThroughTheBlackbodyAndExpandsAboutAnyLevel() {
        // With a1 = 0.05, 4000 counts are z = 200, and z + 3e-4·z² + 1e-7·z³ is 212.8.
        CountPolynomial polynomial = CountPolynomial.through(new Terms(new Mu(3e-4, 0), 1e-7), 212.8, 0, 4000);
        assertThat(new double[] {polynomial.a1(), 1e5 * polynomial.b(), 1e10 * polynomial.c()})
                .containsExactly(new double[] {0.05, 1.5, 2.5}, within(1e-9));
        DoubleUnaryOperator linear = x -> x + 1.5e-5 * x * x + 2.5e-10 * x * x * x;
        FrontEnd.Weights about = polynomial.about(1000);
        assertThat(300 * (about.gain() + 300 * (about.square() + 300 * about.cube())))
                .isCloseTo(linear.applyAsDouble(1300) - linear.applyAsDouble(1000), within(1e-6));
    }

    @Test
    void theReceivedRadianceIsTwiceTheMeanThroughTheResponse() {
        Responsivity response =
                new Responsivity(3).add(new double[] {10, 60, 0}, new float[] {11, 21, 31}, new float[] {1, 1, 1});
        assertThat(response.received(new float[] {4, 8, 100})).isEqualTo(2 * (4 + 3 * 8) / 4.0);
        assertThat(response.outline()).containsExactly(new double[] {1 / 3.0, 1, 0}, within(1e-12));
    }

    @Test
    void theArtefactsGiveMuFromAWrongStart() {
        RawScan warm = frontEnd(1, false).read(1, 0);
        // With a1 = 0.05, μ is B/a1.
        Evidence evidence = new OutOfBandFit(
                        List.of(new OutOfBandFit.View(OutOfBand.of(warm.centre(), Ideal.SAMPLING), warm.level(), 0)),
                        0.05 * 2 * LEVEL,
                        0,
                        Ideal.compressed(2 * LEVEL, B))
                .fit(new Mu(3e-4, 0))
                .orElseThrow()
                .evidence();
        assertThat(evidence.freely(new Mu(3e-4, 0), Baseline.NONE).mu().value())
                .isCloseTo(B / 0.05, withinPercentage(0.5));
    }

    @Test
    void aLinearisedViewHasTheSpectrumOfTheFlux() {
        FrontEnd frontEnd = frontEnd(1, false);
        List<RawScan> hot = List.of(frontEnd.read(1, 0));
        List<RawScan> cold = List.of(frontEnd.read(0, 0));
        Sources sources = new Sources(frontEnd.recording(), Ideal.SETTINGS);
        double received = Linearisation.of(hot, cold, sources, frontEnd, null, Mode.NONE, Double.NaN, false)
                .received();
        Linearisation found = Linearisation.of(
                hot,
                cold,
                sources,
                frontEnd,
                new Terms(new Mu(B * 2 * LEVEL / received, 0), 0),
                Mode.ITERATIVE,
                Double.NaN,
                false);
        assertThat(found.curvature()).isCloseTo(B, withinPercentage(0.2));
        assertThat(Math.sqrt(found.apply(hot.get(0), frontEnd).spectrum().power(150)))
                .isCloseTo(LEVEL * Ideal.band(900), withinPercentage(0.02));
    }
}
