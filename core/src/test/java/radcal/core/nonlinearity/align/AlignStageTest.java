package radcal.core.nonlinearity.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;

class AlignStageTest {
    private final SubsampleAlignment jitter = new SubsampleAlignment(0.3, Ideal.SAMPLING);

    @Test
    void theImaginaryPartOfAViewIsItsDistanceFromTheLineBetweenTheSources() {
        Spectrum view = Ideal.view(300, 0);
        assertThat(Ideal.residual().fit(view).ratio()).isCloseTo(1, within(1e-5));
        view.add(Ideal.spectrum(v -> 7, 0.3 + Math.PI / 2, 0), 1);
        assertThat(Ideal.residual().fit(view).residual())
                .isCloseTo(49 * Ideal.SETTINGS.valid().count(), withinPercentage(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.6, -0.05, 0, 0.3})
    void aDelayIsFoundAndTakenOut(double late) {
        Spectrum view = Ideal.view(270, late);
        assertThat(jitter.align(view, 0, Ideal.residual())).isCloseTo(late, within(1e-3));
        assertThat(view.im()).containsExactly(Ideal.view(270, 0).im(), within(1f));
    }

    @Test
    void theDelaysOfOneSourceAreTakenAgainstTheirMean() {
        SourceDelays found = SourceDelays.of(
                DoubleStream.of(0.1, 0.3, 0.5)
                        .mapToObj(late -> Ideal.scan(0, 0, Ideal.view(300, late)))
                        .toList(),
                Ideal.SAMPLING);
        assertThat(found.delays()).containsExactly(new double[] {-0.2, 0, 0.2}, within(1e-3));
        assertThat(found.jitter()).isCloseTo(0.2, within(1e-3));
    }

    @Test
    void otherViewsTellTheDelayOfTheColdSource() {
        ImaginaryResidual skewed = new ImaginaryResidual(
                Ideal.view(300, 0), Ideal.view(0, 0.25), new ImaginaryResidual.Scale(1e-3, 1, 1, 1), Ideal.SETTINGS);
        List<ColdDelay.Probe> probes = List.of(
                new ColdDelay.Probe(Ideal.view(220, 0.1), skewed, 0),
                new ColdDelay.Probe(Ideal.view(260, -0.2), skewed, 0));
        assertThat(ColdDelay.of(probes, jitter, new int[] {0}).offset()).isCloseTo(0.25, within(0.01));
    }

    @Test
    void aViewThatSlippedIsBroughtIntoStepWithMostOthers() {
        int[] late = {0, 0, 5, 0, -1};
        FrontEnd frontEnd = Ideal.frontEnd(Ideal.recording(
                new double[] {0, 300, 300, 300, 300},
                (view, n) -> view == 0 ? 0 : 1000 * Ideal.burst(n - 3200 - late[view])));
        FringeSlipSearch search = new FringeSlipSearch(frontEnd);
        assertThat(search.group(new int[] {2, 1, 3, 4}))
                .extracting(RawScan::slip)
                .containsExactly(5, 0, 0, -1);
        Spectrum scene = Ideal.view(250, -7);
        assertThat(search.slipOf(scene, Ideal.residual().fit(scene), Ideal.residual()))
                .isEqualTo(-7);
    }

    @Test
    void theNoiseIsTheScatterOfTheViewsWithoutTheirDrift() {
        Random random = new Random(1);
        List<RawScan> views = IntStream.range(0, 20)
                .mapToObj(i -> {
                    Spectrum view = Ideal.view(300 + i, 0);
                    for (int k = 0; k < Ideal.CHANNELS; k++) {
                        view.re()[k] += (float) (3 * random.nextGaussian());
                        view.im()[k] += (float) (3 * random.nextGaussian());
                    }
                    return Ideal.scan(i, 60 * i, view);
                })
                .toList();
        assertThat(NoiseSpectrum.of(views, views, Ideal.SAMPLING, new float[0], Ideal.SETTINGS)
                        .hot()[150])
                .isCloseTo(9, withinPercentage(15));
    }
}
