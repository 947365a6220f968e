package radcal.core.nonlinearity.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Quality;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Spectrum;

class ScanStageTest {
    private static final int MIDDLE = 3205;

    /** Space, a blackbody, and a scene that a test shapes. */
    private static FrontEnd frontEnd(IntToDoubleFunction scene) {
        return Ideal.frontEnd(Ideal.recording(
                new double[] {0, 300, Double.NaN}, (view, n) -> view == 2 ? scene.applyAsDouble(n) : view * clean(n)));
    }

    private static double clean(int n) {
        return 2000 + 1500 * Ideal.burst(n - MIDDLE);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "3, 0", "-2, 0.4"})
    void aGaussianBurstGivesAGaussianBandOnceItsDelayIsTakenOut(int slip, double delay) {
        Spectrum spectrum = Spectrum.zero(Ideal.CHANNELS);
        frontEnd(n -> 2000 + 1500 * Ideal.burst(n - MIDDLE - slip - delay)).transform(2, slip, delay, spectrum);
        for (int k = Ideal.SETTINGS.firstValid(); k < Ideal.SETTINGS.endValid(); k++) {
            assertThat(Math.hypot(spectrum.re()[k] - 1500 * Ideal.band(600 + 2 * k), spectrum.im()[k]))
                    .isLessThan(1e-4 * 1500 * Ideal.band(900));
        }
    }

    @Test
    void theBurstIsFoundInWarmLessColdWhicheverWayItPoints() {
        for (int sign : new int[] {1, -1}) {
            Granule granule = Ideal.recording(
                            new double[] {0, 300}, (view, n) -> 900 * Ideal.burst(n - 3000) + sign * view * clean(n))
                    .granule();
            CentreBurst burst = CentreBurst.find(
                            Records.of(granule, 0, new Interferogram(Ideal.SAMPLES)), new int[] {1}, new int[] {0})
                    .orElseThrow();
            assertThat(burst.sample()).isEqualTo(MIDDLE);
            assertThat(burst.height()).isCloseTo(1500, within(0.01));
        }
    }

    @Test
    void aSpikeAloneIsNoBurst() {
        Granule granule = Ideal.recording(new double[] {0, 300}, (view, n) -> view == 1 && n == MIDDLE ? 500 : 0)
                .granule();
        assertThat(CentreBurst.find(
                        Records.of(granule, 0, new Interferogram(Ideal.SAMPLES)), new int[] {1}, new int[] {0}))
                .isEmpty();
    }

    @Test
    void eachFaultOfARecordHasItsFlag() {
        assertThat(frontEnd(ScanStageTest::clean).check(2, 0).flags()).isZero();
        assertThat(frontEnd(ScanStageTest::clean).check(2, 0).level()).isEqualTo(2000);
        assertThat(frontEnd(n -> Math.min(3000, clean(n))).check(2, 0).flags()).isEqualTo(Quality.SATURATED.mask());
        assertThat(frontEnd(n -> 6500 + clean(n)).check(2, 0).flags()).isEqualTo(Quality.SATURATED.mask());
        assertThat(frontEnd(n -> clean(n) + (n == 900 ? 20 : 0)).check(2, 0).flags())
                .isEqualTo(Quality.SPIKE.mask());
        assertThat(frontEnd(n -> clean(n) * (1 - 0.05 * Math.sin(Math.PI * n / Ideal.SAMPLES)))
                        .check(2, 0)
                        .flags())
                .isEqualTo(Quality.UNSTEADY_LIGHT.mask());
    }
}
