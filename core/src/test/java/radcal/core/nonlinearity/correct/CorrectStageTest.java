package radcal.core.nonlinearity.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Kernels;

class CorrectStageTest {
    private static final ChannelGrid GRID = Ideal.SETTINGS.wide();

    /** A band with fringes of 0.2 cm, of the 0.25 cm that the channels reach. */
    private static double fringed(double wavenumber) {
        return Ideal.band(wavenumber) / Ideal.band(900) * (1 + 0.5 * Math.cos(2 * Math.PI * wavenumber * 0.2));
    }

    @Test
    void aDiscOnTheAxisLosesItsFringesAsASincDoes() {
        // Its cosines are spread evenly from cos(radius) to 1.
        double spread = Math.PI * 250 * (1 - Math.cos(Math.toRadians(3))) / new Recording.Field(0, 3).meanCosine();
        Complex contrast = new SelfApodisation(new Recording.Field(0, 3), GRID, Kernels.plain()).contrast(250);
        assertThat(contrast.subtract(Math.sin(spread) / spread).abs()).isLessThan(1e-9);
    }

    @ParameterizedTest
    @CsvSource({"0, 3", "3, 1", "5, 0.5"})
    void theMeanOverAFieldsRaysIsUndone(double angle, double radius) {
        Recording.Field field = new Recording.Field(angle, radius);
        double[] scales = IntStream.range(0, 40 * 40)
                .mapToDouble(ray -> {
                    double off = Math.toRadians(radius) * Math.sqrt((ray % 40 + 0.5) / 40);
                    return field.meanCosine()
                            / (Math.cos(Math.toRadians(angle)) * Math.cos(off)
                                    + Math.sin(Math.toRadians(angle))
                                            * Math.sin(off)
                                            * Math.cos(Math.PI * (ray / 40 + 0.5) / 40));
                })
                .toArray();
        Spectrum seen = Ideal.spectrum(
                v -> Arrays.stream(scales)
                        .map(scale -> scale * fringed(v * scale))
                        .average()
                        .orElseThrow(),
                0.7,
                0);
        SelfApodisation inverse = new SelfApodisation(field, GRID, Kernels.plain());
        assertThat(Math.sqrt(seen.power(150))).isLessThan(1.49);
        inverse.remove(seen);
        assertThat(seen.re())
                .containsExactly(
                        Ideal.spectrum(CorrectStageTest::fringed, 0.7, 0).re(), within(1e-3f));
    }

    @Test
    void theNoiseGainIsWhatTheInverseDoesToNoise() {
        SelfApodisation inverse = new SelfApodisation(new Recording.Field(3, 1.5), GRID, Kernels.plain());
        Random random = new Random(2);
        double power = 0;
        for (int trial = 0; trial < 100; trial++) {
            Spectrum noise = Spectrum.zero(Ideal.CHANNELS);
            IntStream.range(0, Ideal.CHANNELS).forEach(k -> noise.re()[k] = (float) random.nextGaussian());
            inverse.remove(noise);
            power += IntStream.rangeClosed(175, 225)
                            .mapToDouble(noise::power)
                            .average()
                            .orElseThrow()
                    / 100;
        }
        assertThat(power).isGreaterThan(1.5).isCloseTo(inverse.noiseGain()[200], withinPercentage(6));
    }

    @Test
    void aFieldInRadiansTakenForDegreesIsRefused() {
        assertThatThrownBy(() -> new SelfApodisation(new Recording.Field(10, 5), GRID, Kernels.plain()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("lost its fringes");
    }

    @ParameterizedTest
    @ValueSource(doubles = {540, -7000, 400_000})
    void aSpectrumIsEvaluatedWhereTheSceneAppears(double velocity) {
        Spectrum seen = Ideal.spectrum(v -> fringed(v / (1 + velocity / 299_792_458)), 0, 0);
        new DopplerShift(Ideal.SETTINGS, Kernels.plain()).shift(seen, velocity);
        assertThat(seen.re())
                .containsExactly(
                        Ideal.spectrum(CorrectStageTest::fringed, 0, 0).re(), within(velocity > 1e5 ? 2e-3f : 1e-4f));
    }

    @Test
    void theMirrorsShareIsTakenOutWithItsUncertainty() {
        Recording recording = Ideal.recording(new double[] {0, 300, Double.NaN}, (view, n) -> 0)
                .withPolarisation(new Recording.Polarisation(0.01, 10, 0.2))
                .withPointing(view -> new Recording.Pointing(view == 2 ? 100 : 55, 300, 0));
        Sources sources = new Sources(recording, Ideal.SETTINGS);
        Calibrated out = new Calibrated(Ideal.SETTINGS);
        // Across the axis t is −0.01, at 45° to it 0, and at 1000 cm⁻¹ the mirror emits 99.24.
        Arrays.fill(out.radiance(), 30 - 0.01f * (30 - 99.24f));
        new MirrorPolarisation(sources.mirror(), Ideal.SETTINGS, 0.2f).remove(2, sources.of(1), sources.of(0), out);
        assertThat(out.radiance()[200]).isCloseTo(30, within(1e-4f));
        assertThat(out.systematic()[200]).isCloseTo(0.2f * 0.6924f, within(1e-4f));
    }

    /** Each line's spectrum is the integral of its fringes, which the field weakens by that line's own contrast. */
    @ParameterizedTest
    @CsvSource({"3, 1, 1", "5, 0.5, 2", "0, 3, 3", "2, 1, 4"})
    void theRippleOfNarrowLinesIsAsLargeAsStated(double angle, double radius, long seed) {
        SelfApodisation inverse = new SelfApodisation(new Recording.Field(angle, radius), GRID, Kernels.plain());
        Random random = new Random(seed);
        double errors = 0;
        double stated = 0;
        for (int trial = 0; trial < 12; trial++) {
            Spectrum seen = Spectrum.zero(GRID.count());
            double[] truth = new double[GRID.count()];
            for (double line : random.doubles(12, 40, GRID.count() - 40).toArray()) {
                for (int p = 0; p < 1024; p++) {
                    double path = (p + 0.5) / 2048;
                    Complex contrast = inverse.contrast((GRID.first() + line) * path);
                    for (int k = 0; k < truth.length; k++) {
                        double turn = 2 * Math.PI * (line - k) * path;
                        truth[k] += Math.cos(turn) / 1024;
                        seen.re()[k] += (float)
                                ((contrast.getReal() * Math.cos(turn) - contrast.getImaginary() * Math.sin(turn))
                                        / 1024);
                    }
                }
            }
            inverse.remove(seen);
            errors += IntStream.range(40, truth.length - 40)
                    .mapToDouble(k -> Math.pow(seen.re()[k] - truth[k], 2))
                    .average()
                    .orElseThrow();
            stated += Math.pow(inverse.ripple(seen.re(), 0, truth.length), 2);
        }
        assertThat(Math.sqrt(stated / errors)).isBetween(0.75, 3.0);
    }

    @Test
    void anUnknownMirrorIsAllowedForAtItsWorstAngle() {
        Sources sources =
                new Sources(Ideal.recording(new double[] {0, 300, Double.NaN}, (view, n) -> 0), Ideal.SETTINGS);
        Calibrated out = new Calibrated(Ideal.SETTINGS);
        Arrays.fill(out.radiance(), 30);
        new MirrorPolarisation(sources.mirror(), Ideal.SETTINGS, 0.2f).allowFor(0.01f, sources.of(1), out);
        // Space seen along the axis and a scene across it differ by twice the product, times 99.24 less 30.
        assertThat(2 * out.systematic()[200]).isCloseTo(0.02f * 69.24f, within(1e-3f));
    }

    @ParameterizedTest
    @CsvSource({"0.9986295348, 0.9985534866", "0.9985, 0.9985"})
    void theCosineOfAFieldsCentreGivesWayToItsMean(double given, double used) {
        Recording recording =
                Ideal.recording(new double[] {0, 300}, (view, n) -> 0).rescaled(new double[] {1e6 * (1 / given - 1)});
        assertThat(recording
                        .withFields(List.of(new Recording.Field(3, 1)))
                        .withMeanCosines(2e-6)
                        .granule()
                        .cosTheta()[0][0])
                .isCloseTo(used, within(1e-9));
    }
}
