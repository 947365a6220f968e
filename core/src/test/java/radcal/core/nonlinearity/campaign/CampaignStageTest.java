package radcal.core.nonlinearity.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import radcal.core.nonlinearity.Closure;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.linearity.Anchor;
import radcal.core.nonlinearity.linearity.CountPolynomial;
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
        return new LabPoints(counts, received, new double[6], new double[6], 0, 0, 0.01, 1, 0, 0, 0);
    }

    /** The same sources inside the band, where the DC level is half the linear signal and the gain is 1 + 2·b·e + 3·c·e². */
    private static InBandPoints inBand(double b, double c) {
        return new InBandPoints(
                Arrays.stream(points(0).received())
                        .mapToObj(received -> {
                            double level = Ideal.compressed(received / 0.1, 2e-5);
                            double raw = received / (1 + 2 * b * level + 3 * c * level * level);
                            return new InBandPoints.Point(
                                    raw,
                                    2 * level * raw,
                                    3 * level * level * raw,
                                    received,
                                    received,
                                    1e-3 * received,
                                    0,
                                    0,
                                    0,
                                    1e-3);
                        })
                        .toList(),
                new InBandPoints.Point(0, 0, 0, 0, 0, 0, 0, 0, 0, 1e-3),
                Optional.empty());
    }

    private static Lab.Fit fit(double b, double c) {
        LabPoints points = points(0);
        int top = 3;
        Anchor anchor = new Anchor(points.received()[top], 0, points.counts()[top], new double[0], Double.NaN);
        Anchors anchors = new Anchors(Map.of(top, new Anchors.Source(anchor, unused -> anchor, List.of())), List.of());
        return LabFit.of(
                        new Campaign.Settled(points, inBand(b, c), anchors, b, Set.of(), false, false),
                        points(0).rows(t -> true),
                        KELVINS,
                        Ideal.SETTINGS)
                .orElseThrow()
                .result(1);
    }

    @Test
    void exactPointsGiveTheirCoefficients() {
        Lab.Fit fit = fit(2e-5, 0);
        assertThat(new double[] {fit.a1(), 1e6 * fit.a2(), 1e4 * fit.mu().value()})
                .containsExactly(new double[] {0.05, 1, 4}, within(1e-7));
        assertThat(fit.closure().orElseThrow().inBand()).isFalse();
        assertThat(fit.closure().orElseThrow().kelvin()).isLessThan(1e-6);
    }

    @Test
    void theFitInTheBandServesWhereItClosesBetter() {
        Closure closure = fit(2.5e-5, 4e-9).closure().orElseThrow();
        assertThat(closure.paperMu().value()).isCloseTo(4e-4, withinPercentage(1e-4));
        assertThat(closure.paperKelvin()).isGreaterThan(0.5);
        assertThat(closure.kelvin()).isLessThan(1e-6);
        CountPolynomial found = CountPolynomial.through(
                closure.cubic().orElseThrow(),
                points(0).received()[3],
                0,
                points(0).counts()[3]);
        assertThat(new double[] {1e5 * found.b(), 1e9 * found.c()})
                .containsExactly(new double[] {2.5, 4}, within(1e-4));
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
        assertThat(plateaus.of(1, 0)).containsExactly(1, 3);
    }
}
