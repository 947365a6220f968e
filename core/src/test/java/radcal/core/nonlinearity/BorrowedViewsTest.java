package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.InputException;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;

class BorrowedViewsTest {
    private static final Settings SETTINGS =
            Settings.of(ChannelGrid.between(640, 1170, 0.625), ChannelGrid.between(680, 1130, 0.625));
    private final Interferometer instrument = new Interferometer(SETTINGS.wide(), new int[] {1}, 0.02, 3);
    private final Map<Integer, Mu> mus = Map.of(1, new Mu(instrument.mu(1), 0));

    /** Views 0 and 1 are cold, 2 and 3 hot, and 4 and 5 scenes. */
    private final Granule granule = instrument.orbit(1, 1, 2, false);

    private Recording clippedAt(double rail) {
        return Recording.of(new Granule(
                granule.views(),
                granule.detectors(),
                granule.samples(),
                granule.cosTheta(),
                granule.laserMicrons(),
                granule.emissivity(),
                granule.modulationEfficiency(),
                -rail,
                rail,
                granule.counts()));
    }

    private boolean[] saturated(Recording joined) {
        short[][] flags = Orbit.calibrate(joined, SETTINGS, Detectors.of(mus), (scene, detector, view) -> {})
                .flags();
        return new boolean[] {Quality.SATURATED.in(flags[2][0]), Quality.SATURATED.in(flags[6][0])};
    }

    @Test
    void eachViewIsJudgedByTheConverterOfItsOwnFile() {
        int[] hot = {2, 3};
        assertThat(saturated(clippedAt(1000).with(clippedAt(30_000), hot))).containsExactly(true, false);
        assertThat(saturated(clippedAt(30_000).with(clippedAt(1000), hot).rescaled(new double[] {1})))
                .containsExactly(false, true);
        assertThat(saturated(clippedAt(30_000).with(clippedAt(1000), hot).with(clippedAt(30_000), hot)))
                .containsExactly(false, true);
    }

    @ParameterizedTest
    @CsvSource({"2, no cold view", "0, no hot blackbody view"})
    void evidenceWithoutASourceIsRefusedByName(int first, String words) {
        Granule none = new Granule(
                List.of(),
                granule.detectors(),
                granule.samples(),
                granule.cosTheta(),
                granule.laserMicrons(),
                granule.emissivity(),
                1,
                -1e9,
                1e9,
                granule.counts());
        Recording lacking = Recording.of(none).with(Recording.of(granule), new int[] {first, first + 1, 4, 5});
        assertThatThrownBy(() -> Orbit.evidence(lacking, SETTINGS, mus, view -> true))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
