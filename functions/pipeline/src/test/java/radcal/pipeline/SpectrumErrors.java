package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import radcal.core.Outside;
import radcal.core.nonlinearity.Quality;
import radcal.core.radiometry.Planck;

/** The worst bin bias and channel RMS of a product over its scenes and live detectors, against the samples' truth. */
public record SpectrumErrors(double binBias, double channelRms) {
    private static final int BIN = 40;

    public static SpectrumErrors of(Path spectra, String band) {
        double[][] truth = Outside.numbers(Outside.shared("samples/truth/scenes-" + band + ".csv"));
        double[] radiance = TestStore.values(spectra, "radiance");
        double[] flags = TestStore.values(spectra, "quality_flag");
        int detectors = TestStore.values(spectra, "detector").length;
        assertThat(TestStore.values(spectra, "wavenumber")).containsExactly(Outside.column(truth, 0));
        assertThat(flags).hasSize(8 * detectors);
        double bias = 0;
        double rms = 0;
        for (int spectrum = 0; spectrum < flags.length; spectrum++) {
            if (Quality.DEAD.in((int) flags[spectrum])) {
                continue;
            }
            double[] found = Arrays.copyOfRange(radiance, spectrum * truth.length, (spectrum + 1) * truth.length);
            double[] known = Outside.column(truth, 1 + spectrum / detectors);
            for (int k = 0; k + BIN <= truth.length; k += BIN) {
                double v = (truth[k][0] + truth[k + BIN - 1][0]) / 2;
                bias = Math.max(
                        bias,
                        Math.abs(Planck.temperature(
                                        v, Arrays.stream(found, k, k + BIN).sum() / BIN)
                                - Planck.temperature(
                                        v, Arrays.stream(known, k, k + BIN).sum() / BIN)));
            }
            rms = Math.max(
                    rms,
                    Math.sqrt(IntStream.range(0, found.length)
                            .mapToDouble(k -> Math.pow((found[k] - known[k]) / Planck.slope(truth[k][0], 280), 2))
                            .average()
                            .orElseThrow()));
        }
        assertThat(rms).as("some detector is live").isPositive();
        return new SpectrumErrors(bias, rms);
    }
}
