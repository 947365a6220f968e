package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Regression;
import radcal.pipeline.TestStore;

/**
 * A product's errors in kelvin at each scene's temperature. Short-wave spectra are apodised first, and noisy ones are averaged
 * over the scenes of a kind and fitted by a cubic.
 *
 * @param covered the share of the unsmoothed errors that lie within twice the stated uncertainty
 */
record SceneErrors(double worst, double rms, double covered) {
    /** Against whichever of the truth's two forms is nearer. */
    static SceneErrors of(Path spectra, Path truth, boolean noisy) {
        return Stream.of("radiance", "radiance_without_ringing")
                .map(form -> of(spectra, TestStore.values(truth, form), noisy))
                .min(Comparator.comparingDouble(SceneErrors::worst))
                .orElseThrow();
    }

    static SceneErrors of(Path spectra, double[] truth, boolean noisy) {
        double[] v = TestStore.values(spectra, "wavenumber");
        double[] radiance = TestStore.values(spectra, "radiance");
        double[] random = TestStore.values(spectra, "radiance_uncertainty_random");
        double[] systematic = TestStore.values(spectra, "radiance_uncertainty_systematic");
        int detectors = TestStore.values(spectra, "detector").length;
        assertThat(radiance).hasSize(truth.length * detectors);
        Map<List<Double>, List<double[]>> kinds = new HashMap<>();
        int covered = 0;
        for (int row = 0; row < radiance.length / v.length; row++) {
            double[] known = Arrays.copyOfRange(truth, row / detectors * v.length, (row / detectors + 1) * v.length);
            double[] found = Arrays.copyOfRange(radiance, row * v.length, (row + 1) * v.length);
            for (int k = 0, at = row * v.length; k < v.length; k++, at++) {
                covered += Math.abs(found[k] - known[k]) <= 2 * Math.hypot(random[at], systematic[at]) ? 1 : 0;
            }
            double[] a = v[0] > 2000 ? hamming(found) : found;
            double[] b = v[0] > 2000 ? hamming(known) : known;
            kinds.computeIfAbsent(
                            List.of(noisy ? known[0] : row, (double) (row % detectors)), unused -> new ArrayList<>())
                    .add(IntStream.range(0, v.length)
                            .mapToDouble(k -> (a[k] - b[k]) / Planck.slope(v[k], Planck.temperature(v[k], b[k])))
                            .toArray());
        }
        double[] errors = kinds.values().stream()
                .map(rows -> noisy ? cubic(rows) : rows.get(0))
                .flatMapToDouble(row -> Arrays.stream(row, v[0] > 2000 ? 1 : 0, v.length - (v[0] > 2000 ? 1 : 0)))
                .toArray();
        return new SceneErrors(
                Arrays.stream(errors).map(Math::abs).max().orElseThrow(),
                Math.sqrt(Arrays.stream(errors)
                        .map(error -> error * error)
                        .average()
                        .orElseThrow()),
                (double) covered / radiance.length);
    }

    private static double[] hamming(double[] spectrum) {
        return IntStream.range(0, spectrum.length)
                .mapToDouble(k -> 0.54 * spectrum[k]
                        + 0.23 * (spectrum[Math.max(0, k - 1)] + spectrum[Math.min(spectrum.length - 1, k + 1)]))
                .toArray();
    }

    private static double[] cubic(List<double[]> rows) {
        int count = rows.get(0).length;
        double[][] powers = IntStream.range(0, count)
                .mapToObj(k -> IntStream.range(0, 4)
                        .mapToDouble(n -> Math.pow(2.0 * k / count - 1, n))
                        .toArray())
                .toArray(double[][]::new);
        Regression fit = Regression.of(
                        powers,
                        IntStream.range(0, count)
                                .mapToDouble(k -> rows.stream()
                                        .mapToDouble(row -> row[k])
                                        .average()
                                        .orElseThrow())
                                .toArray())
                .orElseThrow();
        return Stream.of(powers).mapToDouble(fit::predict).toArray();
    }

    void check(String name) {
        Outside.measured(name + ", worst K", worst);
        Outside.measured(name + ", RMS K", rms);
        Outside.measured(name + ", covered", covered);
        assertThat(worst).as(name).isLessThan(0.1);
        assertThat(rms).as(name).isLessThan(0.02);
        assertThat(covered).as(name).isGreaterThanOrEqualTo(0.95);
    }
}
