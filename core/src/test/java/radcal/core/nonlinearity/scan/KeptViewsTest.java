package radcal.core.nonlinearity.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static radcal.core.nonlinearity.Ideal.CHANNELS;
import static radcal.core.nonlinearity.Ideal.SAMPLING;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Recording;
import radcal.core.spectrum.Spectrum;

/** A view that was read raw is made linear without its record, where that gives the same spectrum. */
class KeptViewsTest {
    private static final int SCENE = 2;

    private final AtomicInteger reads = new AtomicInteger();

    /** Space, a blackbody, and a scene with some counts by the samples from zero path difference. */
    private Recording recording(int burst, DoubleUnaryOperator scene) {
        return Ideal.recording(new double[] {0, 300, Double.NaN}, (view, n) -> {
            reads.addAndGet(view == SCENE && n == 0 ? 1 : 0);
            return view == SCENE ? scene.applyAsDouble(n - burst) : view * 4000 * Ideal.burst(n - burst);
        });
    }

    private static double worst(Spectrum found, Spectrum wanted) {
        double peak =
                IntStream.range(0, CHANNELS).mapToDouble(wanted::power).max().orElseThrow();
        return IntStream.range(0, CHANNELS)
                        .mapToDouble(k -> Math.hypot(found.re()[k] - wanted.re()[k], found.im()[k] - wanted.im()[k]))
                        .max()
                        .orElseThrow()
                / Math.sqrt(peak);
    }

    /** The window has no room on one side of the burst at sample 3110, and so lies off its place. */
    @ParameterizedTest
    @CsvSource({"3200, 2e-5, 0, 0", "3200, -3e-5, 2, 0.3", "3110, 2e-5, -3, -0.4", "3289, 4e-5, 1, 0"})
    void aBurstComesOutAsTheLinearOneFromASingleRead(int burst, double b, int slip, double delay) {
        FrontEnd frontEnd =
                Ideal.frontEnd(recording(burst, n -> Ideal.compressed(3000 * Ideal.burst(n - slip - delay), b)));
        FrontEnd linear = Ideal.frontEnd(recording(burst, n -> 3000 * Ideal.burst(n)));
        Spectrum found = Spectrum.zero(CHANNELS);

        frontEnd.read(SCENE, slip);
        frontEnd.check(SCENE, slip);
        frontEnd.read(0, 0);
        frontEnd.transform(SCENE, slip, delay, new FrontEnd.Weights(1, b, 0), found);

        assertThat(reads).hasValue(1);
        assertThat(worst(found, linear.read(SCENE, 0).spectrum())).isLessThan(2e-5);
    }

    @Test
    void aRecordWhoseWingsMatterIsReadAgain() {
        // The square of a line at 500 cm⁻¹ lies inside the band, all along the record.
        Recording recording = recording(
                3200, n -> 3000 * Ideal.burst(n) + 300 * Math.cos(2 * Math.PI * 500 * n * SAMPLING.spacing()));
        FrontEnd.Weights weights = new FrontEnd.Weights(1.02, 1e-5, 1e-10);
        FrontEnd frontEnd = Ideal.frontEnd(recording);
        Spectrum found = Spectrum.zero(CHANNELS);
        Spectrum wanted = Spectrum.zero(CHANNELS);

        frontEnd.read(SCENE, 0);
        frontEnd.read(0, 0);
        frontEnd.transform(SCENE, 0, 0, weights, found);
        assertThat(reads).hasValue(2);

        Ideal.frontEnd(recording).transform(SCENE, 0, 0, weights, wanted);
        assertThat(found.re()).containsExactly(wanted.re());
    }
}
