package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import org.jtransforms.fft.FloatFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;

/** Inputs that would give a wrong radiance with nothing to show for it, were they not noticed. */
class SilentErrorsTest {
    private static final Settings SETTINGS =
            Settings.of(ChannelGrid.between(640, 1170, 1.25), ChannelGrid.between(680, 1130, 1.25));

    private final Interferometer instrument = new Interferometer(SETTINGS.wide(), new int[] {5}, 0.02, 3);

    /** Views 0 to 3 are cold, 4 to 7 hot, and 8 and 9 scenes; even ones are forward. */
    private final Granule granule = instrument.orbit(1, 2, 2, false);

    private interface Change {
        /** Changes the counts in place, and returns the DC level. */
        double apply(int view, float[] counts, double level);
    }

    /** The first scene's flags and RMS error in kelvin at 280 K. */
    private record Outcome(int flags, double error, String remarks) {}

    private Recording changed(Change change) {
        return Recording.of(granule.withCounts((v, d, into) -> {
            double level = granule.counts().read(v, d, into);
            return change.apply(v, into.fillCounts(), level);
        }));
    }

    private Outcome calibrate(Recording recording, Mode mode) {
        double[] error = new double[1];
        Orbit.Result result = Orbit.calibrate(
                recording,
                SETTINGS.with(mode, false),
                Detectors.of(Map.of(5, new Mu(instrument.mu(5), 0))),
                (scene, detector, view) -> {
                    for (int k = 0; k < SETTINGS.valid().count() && scene == 0; k++) {
                        double v = SETTINGS.valid().wavenumber(k);
                        error[0] += Math.pow(
                                        (view.radiance()[view.offset() + k] - instrument.radiance(0, v))
                                                / Planck.slope(v, 280),
                                        2)
                                / SETTINGS.valid().count();
                    }
                });
        return new Outcome(
                result.flags()[8][0], Math.sqrt(error[0]), result.notices().toString());
    }

    private Recording withColdAt(double kelvin, double environment) {
        Granule g = granule;
        return Recording.of(new Granule(
                g.views().stream()
                        .map(view -> view.type() == ViewType.COLD
                                ? new Granule.View(view.type(), view.sweep(), view.time(), kelvin, environment)
                                : view)
                        .toList(),
                g.detectors(),
                g.samples(),
                g.cosTheta(),
                g.laserMicrons(),
                g.emissivity(),
                g.modulationEfficiency(),
                g.lowestCount(),
                g.highestCount(),
                g.counts()));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 2.73, 4})
    void spaceReflectsNothingHoweverItIsStated(double kelvin) {
        assertThat(calibrate(withColdAt(kelvin, 280), Mode.ITERATIVE).error).isLessThan(0.02);
    }

    @Test
    void aBlackColdSourceReflectsNothingThoughTheBlackbodyIsGrey() {
        Recording shared = withColdAt(60, 330);
        Curve black = Curve.of(new double[] {1}, new double[] {1});
        assertThat(calibrate(shared, Mode.ITERATIVE).error).isGreaterThan(0.1);
        assertThat(calibrate(shared.withEmissivities(view -> view < 4 ? black : granule.emissivity()), Mode.ITERATIVE)
                        .error)
                .isLessThan(0.02);
    }

    /** Multiplies one view's light by 1 + depth, in a bell at a place from 0 to 1. */
    private Recording unsteady(int view, double depth, double place, double width) {
        return changed((v, counts, level) -> {
            for (int i = 0; i < counts.length && v == view; i++) {
                counts[i] += (float) ((level + counts[i])
                        * depth
                        * Math.exp(-Math.pow(((double) i / counts.length - place) / width, 2)));
            }
            return level;
        });
    }

    @ParameterizedTest
    @CsvSource({"-0.15, 0.5, 0.1", "0.03, 0.5, 0.2", "-0.15, 0.5, 0.01", "-0.2, 0.25, 0.05", "0.3, 1, 0.5"})
    void lightThatChangesInASceneIsFlagged(double depth, double place, double width) {
        assertThat(Quality.UNSTEADY_LIGHT.in(calibrate(unsteady(8, depth, place, width), Mode.ITERATIVE).flags))
                .isTrue();
    }

    @Test
    void aBlackbodyViewWhoseLightChangedIsLeftOut() {
        Outcome outcome = calibrate(unsteady(4, -0.05, 0.5, 0.1), Mode.ITERATIVE);
        assertThat(outcome.flags).isEqualTo(Quality.CALIBRATION_VIEW_DROPPED.mask());
        assertThat(outcome.error).isLessThan(0.02);
    }

    @Test
    void aFilteredRecordIsNotPassedOffAsCorrectedByItsArtefact() {
        Outcome outcome = calibrate(
                changed((view, counts, level) -> {
                    FloatFFT_1D fft = new FloatFFT_1D(counts.length);
                    fft.realForward(counts);
                    Arrays.fill(counts, 0, 2 * (int) (600 * counts.length * 1e-4 * granule.laserMicrons()), 0);
                    fft.realInverse(counts, true);
                    return level;
                }),
                Mode.CLASSICAL);
        assertThat(outcome.flags).isEqualTo(Quality.NO_MU.mask());
        assertThat(outcome.remarks).contains("no measurable spectrum below the band");
    }

    @Test
    void aDcLevelOfTheWrongSignIsNamedAndKeepsTheClassicalTermOut() {
        Recording opposed = changed((view, counts, level) -> -level);
        assertThat(calibrate(opposed, Mode.ITERATIVE).remarks).contains("go the other way");
        Outcome classical = calibrate(opposed, Mode.CLASSICAL);
        assertThat(Quality.NO_MU.in(classical.flags)).isTrue();
        assertThat(classical.remarks).contains("impossible sign");
    }
}
