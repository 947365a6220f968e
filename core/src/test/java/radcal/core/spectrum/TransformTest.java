package radcal.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.spectrum.fft.Lanes;
import radcal.core.spectrum.fft.LinearCodes;

class TransformTest {
    private static final long MANY = 1_000_000;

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
        for (Transform transform :
                List.of(Transform.plain(sampling), Transform.fast(sampling), Transform.fast(sampling, MANY))) {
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

    @ParameterizedTest
    @CsvSource({"true, 1, 0", "false, 1, 0", "true, 0.37, 900", "false, -0.01, 3"})
    void codesUnpackOnLanesAsThroughTheirTable(boolean signed, double scale, double offset) {
        assumeTrue(Lanes.kernels().isPresent(), "this processor has no 256-bit vectors");
        float[] table = new float[1 << 16];
        for (int code = 0; code < table.length; code++) {
            table[code] = (float) (offset + scale * (signed ? (short) code : code));
        }
        short fill = (short) (signed ? -32_767 : 65_535);
        table[fill & 0xffff] = Float.NaN;
        assertThat(LinearCodes.of(table)).isPresent();
        Random random = new Random(3);
        // The widths give 8, 12, 16, 20 and 32 rows.
        for (int width : new int[] {1000, 750, 530, 450, 200}) {
            Sampling sampling = new Sampling(ChannelGrid.between(640, 640 + width, 0.625), 0.85236e-4);
            Window onLanes = Transform.fast(sampling, MANY).window();
            Window inRows = Transform.fast(sampling).window();
            Interferogram record = new Interferogram(sampling.length() + 41);
            short[] codes = record.fillCodes(table);
            for (int start : new int[] {0, 7, 41}) {
                for (int i = 0; i < codes.length; i++) {
                    codes[i] = (short) (random.nextInt(65_000) + (signed ? -32_500 : 0));
                }
                codes[1000 + random.nextInt(10_000)] = start == 7 ? fill : 0;
                onLanes.load(record, start);
                inRows.load(record, start);
                for (int row = 0; row < inRows.rows.length; row++) {
                    assertThat(onLanes.rows[row])
                            .containsExactly(inRows.rows[row], within(scale == 1 ? 0 : (float) Math.abs(scale) / 50));
                }
            }
        }
    }

    @Test
    void anFftOnLanesIsThatOfJTransforms() {
        assumeTrue(Lanes.kernels().isPresent(), "this processor has no 256-bit vectors");
        Random random = new Random(4);
        for (int length = 8; length <= 8192; length *= 2) {
            double[] pairs = random.doubles(2L * length, -1, 1).toArray();
            Spectrum row = Spectrum.zero(length);
            for (int i = 0; i < length; i++) {
                row.re()[i] = (float) pairs[2 * i];
                row.im()[i] = (float) pairs[2 * i + 1];
            }
            new DoubleFFT_1D(length).complexForward(pairs);
            Lanes.kernels().orElseThrow().fft(length).forward(row.re(), row.im());
            for (int k = 0; k < length; k++) {
                assertThat(Math.hypot(row.re()[k] - pairs[2 * k], row.im()[k] - pairs[2 * k + 1]))
                        .isLessThan(2e-6 * Math.sqrt(length));
            }
        }
    }

    @Test
    void aShiftIsThePhaseRampOfItsDelayOnAnyGrid() {
        Random random = new Random(5);
        for (int count : new int[] {2, 63, 64, 65, 128, 849, 8461, 33}) {
            Sampling sampling = new Sampling(new ChannelGrid(1000 + random.nextInt(2000), count, 0.25), 0.85e-4);
            double samples = 40 * random.nextGaussian();
            Spectrum spectrum = Spectrum.zero(count);
            Arrays.fill(spectrum.re(), 1);
            sampling.shift(spectrum, samples, spectrum);
            for (int k = 0; k < count; k++) {
                double phase = 2 * Math.PI * sampling.grid().wavenumber(k) * sampling.spacing() * samples;
                assertThat(Math.hypot(spectrum.re()[k] - Math.cos(phase), spectrum.im()[k] - Math.sin(phase)))
                        .isLessThan(6e-7);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1.7, -0.3, 0.5, 2})
    void aShiftedRecordIsItsFringesLaterAndKeepsItsEnds(double samples) {
        double[] record =
                IntStream.range(0, 100).mapToDouble(i -> Math.cos(0.6 * i)).toArray();
        double[] moved = Subsample.shifted(record, samples);
        IntStream.range(26, 73)
                .forEach(i -> assertThat(moved[i]).isCloseTo(Math.cos(0.6 * (i + samples)), within(1e-5)));
        assertThat(moved).startsWith(record[0]).endsWith(record[99]);
        assertThat(Subsample.shifted(new double[] {1, 2}, samples)).containsExactly(1, 2);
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
