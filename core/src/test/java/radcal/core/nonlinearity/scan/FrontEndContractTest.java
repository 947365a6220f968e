package radcal.core.nonlinearity.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.spectrum.Spectrum;

/** Every kind of record gives the same spectrum, level and flags. */
class FrontEndContractTest {
    private static final int MIDDLE = 3205;

    /** Of a burst with two echoes, so many samples from its peak; the imaginary part is that of its positive wavenumbers. */
    private static double signal(double samples, boolean imaginary) {
        return Stream.of(-2000, 0, 2000)
                .mapToDouble(echo -> {
                    double x = (samples - echo) * Ideal.SAMPLING.spacing();
                    return (echo == 0 ? 1000 : 100)
                            * Math.exp(-2 * Math.pow(Math.PI * 60 * x, 2))
                            * Math.cos(2 * Math.PI * 900 * x - (imaginary ? Math.PI / 2 : 0));
                })
                .sum();
    }

    /** Space, a blackbody, and a scene that is so many samples late and has a fault in one count. */
    private static FrontEnd frontEnd(int factor, int from, double late, float fault) {
        Granule plain = Ideal.recording(new double[] {0, 300, Double.NaN}, (view, n) -> 0)
                .granule();
        int parts = factor > 1 ? 2 : 1;
        return Ideal.frontEnd(Recording.of(new Granule(
                        plain.views(),
                        plain.detectors(),
                        (6600 - from) / factor * parts,
                        plain.cosTheta(),
                        plain.laserMicrons(),
                        Ideal.BLACK,
                        1,
                        -1e4,
                        1e4,
                        (view, detector, into) -> {
                            float[] counts = into.fillCounts();
                            for (int i = 0; i < counts.length; i++) {
                                counts[i] = view == 0
                                        ? 0
                                        : (float) signal(
                                                        from + i / parts * factor - MIDDLE - (view == 2 ? late : 0),
                                                        i % parts == 1)
                                                / parts;
                            }
                            counts[(3600 - from) / factor * parts] += view == 2 ? fault : 0;
                            return 500 * view;
                        }))
                .withDecimation(new Recording.Decimation(factor, factor > 1)));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1, 2500", "20, 0", "20, 2500"})
    void aLateViewHasTheClosedFormOfItsSpectrum(int factor, int from) {
        FrontEnd frontEnd = frontEnd(factor, from, 3.25, 0);
        assertThat(frontEnd.whole().isPresent()).isEqualTo(from > 0);
        assertThat(frontEnd.check(2, 3).level()).isCloseTo(1000, within(1e-3));
        assertThat(frontEnd.check(2, 3).flags()).isEqualTo(Quality.FRINGE_SLIP.mask());
        Spectrum spectrum = Spectrum.zero(Ideal.CHANNELS);
        frontEnd.whole().orElse(frontEnd).transform(2, 3, 0.25, new FrontEnd.Weights(2, 0, 0), spectrum);
        for (int k = Ideal.SETTINGS.firstValid(); k < Ideal.SETTINGS.endValid(); k++) {
            double v = 600 + 2 * k;
            assertThat(spectrum.re()[k] / (2000 * Ideal.band(900)))
                    .isCloseTo(
                            Ideal.band(v)
                                    / Ideal.band(900)
                                    * (1 + 0.2 * Math.cos(2 * Math.PI * v * 2000 * Ideal.SAMPLING.spacing())),
                            within(2e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1, 2500", "20, 0", "20, 2500"})
    void eachFaultHasItsFlag(int factor, int from) {
        assertThat(frontEnd(factor, from, 0, 30).check(2, 0).flags()).isEqualTo(Quality.SPIKE.mask());
        assertThat(frontEnd(factor, from, 0, Float.NaN).check(2, 0).flags()).isEqualTo(Quality.MISSING.mask());
        assertThat(frontEnd(factor, from, 0, 0).check(0, 0).flags()).isEqualTo(Quality.DEAD.mask());
    }
}
