package radcal.core.matchup;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Regression;

/**
 * The monitored band's radiance from the reference band's, L = slope·L_reference + offset (Eq. 5, 6).
 *
 * @param uncertaintyK what widening or narrowing the monitored response by 15 % does to a bias
 */
public record SpectralMatch(double slope, double offset, double uncertaintyK) {
    /** For a reference that is in the monitored band already. */
    public static final SpectralMatch IDENTITY = new SpectralMatch(1, 0, 0);

    private static final double[] WIDTHS = {1, 1.15, 0.85};

    public double apply(double referenceRadiance) {
        return slope * referenceRadiance + offset;
    }

    /**
     * One spectrum's band radiances, as {@link #fit} takes them: the reference's, the monitored band's, and that with its
     * response widened and narrowed.
     */
    public static double[] radiances(
            Curve spectrum, SpectralResponse monitored, SpectralResponse reference, boolean perMicron) {
        return Stream.concat(Stream.of(reference), Arrays.stream(WIDTHS).mapToObj(monitored::widened))
                .mapToDouble(response -> response.convolve(spectrum) * (perMicron ? response.perMicron() : 1))
                .toArray();
    }

    /** Least squares over at least three spectra. */
    public static SpectralMatch fit(List<double[]> radiances, Band band) {
        double[][] x = radiances.stream().map(row -> new double[] {row[0], 1}).toArray(double[][]::new);
        IntFunction<Regression> line = column -> Regression.of(
                        x, radiances.stream().mapToDouble(row -> row[column]).toArray())
                .filter(fit -> fit.freedom() > 0)
                .orElseThrow(() -> InputException.of(
                        "spectral matching needs at least three spectra of different brightness. Add more."));
        double typical = Moments.of(radiances, row -> row[0]).mean();
        IntToDoubleFunction kelvin =
                column -> band.temperature(line.apply(column).predict(typical, 1));
        double change = Math.max(
                Math.abs(kelvin.applyAsDouble(2) - kelvin.applyAsDouble(1)),
                Math.abs(kelvin.applyAsDouble(3) - kelvin.applyAsDouble(1)));
        return new SpectralMatch(line.apply(1).coefficient(0), line.apply(1).coefficient(1), change);
    }
}
