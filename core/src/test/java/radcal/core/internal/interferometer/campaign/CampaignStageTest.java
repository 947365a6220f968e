package radcal.core.internal.interferometer.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import radcal.core.internal.interferometer.Ideal;
import radcal.core.nonlinearity.Lab;
import radcal.core.radiometry.Planck;

class CampaignStageTest {
    private static final double[] KELVINS = {200, 230, 260, 280, 300, 320};

    /** Points on I = 0.05·DN + 1e-6·DN², whose source at 260 K is too warm by so many kelvin. */
    private static LabPoints points(double wrong) {
        double[] received = Arrays.stream(KELVINS)
                .map(kelvin -> 2 * Planck.radiance(900, kelvin))
                .toArray();
        double[] counts = Arrays.stream(KELVINS)
                .map(kelvin ->
                        Ideal.compressed(2 * Planck.radiance(900, kelvin + (kelvin == 260 ? wrong : 0)) / 0.05, 2e-5))
                .toArray();
        return new LabPoints(
                counts, received, new double[6], new double[6], 0, 0, 0.01, 1, new double[0], 0, 0, 0, List.of());
    }

    @Test
    void exactPointsGiveTheirCoefficients() {
        Lab.Fit fit = LabFit.of(points(0), points(0).rows(t -> true), KELVINS, Ideal.SETTINGS)
                .orElseThrow()
                .result(1);
        assertThat(new double[] {fit.a1(), 1e6 * fit.a2(), 1e4 * fit.mu().value()})
                .containsExactly(new double[] {0.05, 1, 4}, within(1e-7));
    }

    @Test
    void aWrongSourceIsLeftOut() {
        assertThat(new CampaignChecks(KELVINS, Ideal.SETTINGS).goodTemperatures(List.of(points(2))))
                .containsExactly(0, 1, 3, 4, 5);
    }

    @Test
    void viewsOfAWanderingSourceAreOneTemperature() {
        Plateaus plateaus = Plateaus.of(Ideal.recording(new double[] {0, 300.2, 250, 299.8, 250.1}, (view, n) -> 0)
                .granule());
        assertThat(plateaus.kelvins()).containsExactly(new double[] {250.05, 300}, within(1e-9));
        assertThat(plateaus.of(1, 0)).containsExactly(3, 1);
    }
}
