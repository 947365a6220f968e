package radcal.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformTest {
    @ParameterizedTest
    @CsvSource({
        "640, 1170, 0.625, 0.85236",
        "1600, 2300, 0.625, 0.85236",
        "645, 1210, 0.5, 1.55",
        "2100, 2600, 2.5, 0.6328",
        "500, 3000, 1, 0.6328",
        "900, 1000, 0.25, 0.78"
    })
    void bothTransformsAreTheFourierSumOnTheExactGrid(double from, double to, double step, double laser) {
        Random random = new Random((long) from);
        Sampling sampling =
                new Sampling(ChannelGrid.between(from, to, step), 1e-4 * laser * (1 - 1e-3 * random.nextDouble()));
        int n = sampling.length();
        Interferogram record = new Interferogram(n + 9);
        float[] counts = record.fillCounts();
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (float) (500 + random.nextGaussian());
        }
        for (Transform transform : List.of(Transform.plain(sampling), Transform.fast(sampling))) {
            Spectrum spectrum = Spectrum.zero(sampling.grid().count());
            transform.window().load(record, 5);
            transform.apply(spectrum);
            for (int k = 0; k < spectrum.re().length; k += 37) {
                double re = 0;
                double im = 0;
                for (int i = 0; i < n; i++) {
                    double phase = -2 * Math.PI * sampling.grid().wavenumber(k) * sampling.spacing() * (i - n / 2);
                    re += (counts[i + 5] - transform.window().level()) * Math.cos(phase);
                    im += (counts[i + 5] - transform.window().level()) * Math.sin(phase);
                }
                assertThat(Math.hypot(spectrum.re()[k] - re, spectrum.im()[k] - im))
                        .isLessThan(5e-4 * Math.sqrt(n));
            }
        }
    }

    @Test
    void theLengthIsThatOfEquation8() {
        assertThat(new Sampling(ChannelGrid.between(640, 1170, 0.625), 0.85236e-4).length())
                .isEqualTo(18_771);
    }

    @Test
    void aPeakIsFoundToAHundredthOfASample() {
        Random random = new Random(2);
        for (int trial = 0; trial < 200; trial++) {
            double centre = 100 + random.nextDouble();
            double cycles = 0.06 + 0.11 * random.nextDouble();
            double[] record = IntStream.range(0, 200)
                    .mapToDouble(i ->
                            Math.cos(2 * Math.PI * cycles * (i - centre)) * Math.exp(-Math.pow((i - centre) / 14, 2)))
                    .toArray();
            Subsample peak = Subsample.peak(record, 80, 120);
            assertThat(peak.position()).isCloseTo(centre, within(0.01));
            assertThat(peak.of(record)).isCloseTo(1, within(1e-4));
        }
    }
}
