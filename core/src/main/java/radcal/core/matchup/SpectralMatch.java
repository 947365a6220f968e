package radcal.core.matchup;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    /** Measured scenes serve where this share of the others has so many of them within so many kelvin. */
    private static final double ALIKE_SHARE = 0.9;

    private static final int LEAST_ALIKE = 3;
    private static final double ALIKE_KELVIN = 5;
    /** The share of the bands' difference that is in doubt even where the measured scenes all agree. */
    private static final double OTHER_ATMOSPHERES = 0.1;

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

    /**
     * From measured scenes, each as its temperature in the reference band and in the monitored one; empty unless they are like those that it is to serve.
     * Those may share an atmosphere that lies as far off the line as one of these, so the scatter joins the doubt about the responses, which is in kelvin.
     */
    public static Optional<SpectralMatch> ofScenes(
            List<double[]> scenes, Band reference, Band band, double responsesK, double[] served) {
        double[] known = Arrays.stream(served).filter(Double::isFinite).toArray();
        long alike = Arrays.stream(known)
                .filter(kelvin -> scenes.stream()
                                .filter(scene -> Math.abs(scene[1] - kelvin) < ALIKE_KELVIN)
                                .limit(LEAST_ALIKE)
                                .count()
                        == LEAST_ALIKE)
                .count();
        double unseen = OTHER_ATMOSPHERES
                * Moments.of(scenes, scene -> scene[1] - scene[0]).rms();
        return Regression.of(
                        scenes.stream()
                                .map(scene -> new double[] {reference.radiance(scene[0]), 1})
                                .toArray(double[][]::new),
                        scenes.stream()
                                .mapToDouble(scene -> band.radiance(scene[1]))
                                .toArray())
                .filter(line -> (double) alike > ALIKE_SHARE * known.length)
                .map(line -> new SpectralMatch(
                        line.coefficient(0),
                        line.coefficient(1),
                        Math.hypot(
                                Math.hypot(responsesK, unseen),
                                Moments.of(
                                                scenes,
                                                scene -> band.temperature(line.predict(reference.radiance(scene[0]), 1))
                                                        - scene[1])
                                        .rms())));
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
