package radcal.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;

class ResamplingTest {
    private static final double[] IASI =
            IntStream.range(0, 8461).mapToDouble(k -> 645 + 0.25 * k).toArray();

    private static float[] apply(Resampling resampling, double[] radiance) {
        float[] in = new float[radiance.length];
        for (int k = 0; k < in.length; k++) {
            in[k] = (float) radiance[k];
        }
        float[] out = new float[resampling.wavenumbers().length];
        resampling.workers().get().accept(in, out);
        return out;
    }

    @Test
    void hammingTurnsTheCrisSpectrumIntoItsApodisedTwin() {
        double[][] raw = Outside.numbers(Outside.shared("real/cris/spec_noapo.tab"));
        Map<Double, double[]> twin = Arrays.stream(Outside.numbers(Outside.shared("real/cris/spec_apo.tab")))
                .collect(Collectors.toMap(row -> row[5], row -> row));
        Resampling hamming = Resampling.hamming(Outside.column(raw, 5), 2);
        float[] apodised = apply(hamming, Outside.column(raw, 7));
        assertThat(apodised).hasSize(2211);
        for (int k = 0; k < apodised.length; k++) {
            double[] row = twin.get(hamming.wavenumbers()[k]);
            if (Double.isNaN(row[6])) {
                continue;
            }
            assertThat((double) apodised[k]).isCloseTo(row[7], within(1e-5 * Math.abs(row[7]) + 1e-9));
            assertThat(Planck.temperature(row[5], 1000 * row[7])).isCloseTo(row[6], within(1e-3));
        }
    }

    /** Narrow lines on a blackbody, under a line shape. */
    private static double lines(double v, DoubleUnaryOperator shape) {
        Random random = new Random(3);
        double radiance = Planck.radiance(v, 285);
        for (int line = 0; line < 300; line++) {
            double at = 700 + 2000 * random.nextDouble();
            radiance -= 0.15 * random.nextDouble() * Planck.radiance(at, 285) * shape.applyAsDouble(v - at);
        }
        return radiance;
    }

    @Test
    void aLineSpectrumTakenToBothInstrumentsAgrees() {
        double sigma = 0.5 / Math.sqrt(8 * Math.log(2));
        DoubleUnaryOperator gaussian = d -> Math.exp(-d * d / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
        DoubleUnaryOperator sinc = d -> Math.sin(Math.PI * d / 0.625) / (Math.PI * d);
        DoubleUnaryOperator hamming = d ->
                0.54 * sinc.applyAsDouble(d) + 0.23 * (sinc.applyAsDouble(d - 0.625) + sinc.applyAsDouble(d + 0.625));
        Resampling conversion = Resampling.fromGaussian(IASI);
        float[] converted = apply(
                conversion, Arrays.stream(IASI).map(v -> lines(v, gaussian)).toArray());
        double worst = 0;
        for (int k = 0; k < converted.length; k++) {
            double v = conversion.wavenumbers()[k];
            if (v >= 670 && v <= 2550) {
                worst = Math.max(
                        worst,
                        Math.abs(Planck.temperature(v, converted[k]) - Planck.temperature(v, lines(v, hamming))));
            }
        }
        assertThat(Outside.measured("IASI conversion, K", worst)).isLessThan(0.02);
    }

    @Test
    void realIasiSpectraConvertWithoutAGap() {
        double[][] table = Outside.numbers(Outside.shared("real/iasi/iasi_scaled_radiance.csv"));
        Resampling conversion = Resampling.fromGaussian(Outside.column(table, 1));
        assertThat(conversion.wavenumbers()).startsWith(650).endsWith(2755);
        for (int s = 3; s < 123; s++) {
            int spectrum = s;
            double[] radiance = Arrays.stream(table)
                    .mapToDouble(row -> row[spectrum] * Math.pow(10, 5 - row[2]))
                    .toArray();
            float[] converted = apply(conversion, radiance);
            assertThat(IntStream.range(0, converted.length).filter(k -> !Float.isFinite(converted[k])))
                    .isEmpty();
            assertThat(IntStream.range(400, 480)
                            .mapToDouble(k -> converted[k])
                            .average()
                            .orElseThrow())
                    .isCloseTo(
                            Moments.of(Arrays.copyOfRange(radiance, 1020, 1220)).mean(), withinPercentage(0.1));
        }
    }

    @Test
    void aSelectionOfChannelsIsRefused() {
        double[] some = {700, 700.625, 701.25, 701.875, 750, 900, 900.625};
        assertThatThrownBy(() -> Resampling.hamming(some, 1)).hasMessageContaining("evenly spaced");
        assertThatThrownBy(() -> Resampling.fromGaussian(some)).hasMessageContaining("every channel");
    }
}
