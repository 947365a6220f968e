package radcal.core.nonlinearity.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.align.NoiseSpectrum;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Spectrum;

class CalibrateStageTest {
    /** That of 1000 cm⁻¹. */
    private static final int CHANNEL = 200;

    private final Sources sources = new Sources(Ideal.recording(new double[] {0, 300}, (view, n) -> 0), Ideal.SETTINGS);

    private Calibrated calibrated(double kelvin, double curvatureUncertainty) {
        float[] variance = new float[Ideal.CHANNELS];
        Arrays.fill(variance, 25);
        ReferencePair pair = new ReferencePair(
                new ReferencePair.Reference(Ideal.view(300, 0), 3000, sources.of(1), 0.25, 0),
                new ReferencePair.Reference(Ideal.view(0, 0), 0, sources.of(0), 0.25, 0));
        Calibrated out = new Calibrated(Ideal.SETTINGS);
        new TwoPointCalibration(pair, null, new NoiseSpectrum(variance, variance), Ideal.SETTINGS)
                .calibrate(
                        Ideal.view(kelvin, 0),
                        new UncertaintyBudget.Scene(
                                0.5,
                                3000,
                                0,
                                curvatureUncertainty,
                                0,
                                0,
                                new float[Ideal.SETTINGS.wide().count()]),
                        out);
        return out;
    }

    @ParameterizedTest
    @ValueSource(doubles = {200, 270, 330})
    void theInstrumentsOwnEmissionCancelsWhateverItsPhase(double kelvin) {
        float[] radiance = calibrated(kelvin, 0).radiance();
        for (int k = Ideal.SETTINGS.firstValid(); k < Ideal.SETTINGS.endValid(); k++) {
            assertThat((double) radiance[k]).isCloseTo(Planck.radiance(600 + 2 * k, kelvin), withinPercentage(1e-3));
        }
    }

    @Test
    void aSceneLikeTheBlackbodyHasItsUncertaintyAndNoneFromMu() {
        Calibrated out = calibrated(300, 1e-6);
        // 5 counts of noise at 50 counts for a unit of radiance, with a quarter of that variance from the reference.
        assertThat(out.random()[CHANNEL]).isCloseTo((float) (0.1 * Math.sqrt(1.25)), withinPercentage(0.01));
        assertThat(out.systematic()[CHANNEL]).isCloseTo(0.05f * 1.5997f, withinPercentage(0.1));
    }

    @Test
    void aSourceIsFollowedAlongALineInTimeAndThenHeld() {
        List<LinearScan> views = DoubleStream.of(0, 200, 400)
                .mapToObj(time -> {
                    Spectrum spectrum = Ideal.spectrum(v -> 100 + time / 10, 0, 0);
                    return new LinearScan(Ideal.scan(1, time, spectrum), time, spectrum);
                })
                .toList();
        ReferenceTrend trend = new ReferenceTrend(views, 1, sources, Ideal.SETTINGS);
        assertThat(trend.at(trend.offset(450, 450)).spectrum().re()[CHANNEL]).isCloseTo(145, within(1e-3f));
        assertThat(trend.at(trend.offset(450, 450)).share()).isCloseTo(1 / 3.0 + 250.0 * 250 / 80_000, within(1e-12));
        assertThat(trend.at(trend.offset(5000, 5000)).excess()).isCloseTo(500, within(1e-6));
    }
}
