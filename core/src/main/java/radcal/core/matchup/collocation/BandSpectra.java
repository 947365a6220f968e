package radcal.core.matchup.collocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.ResponseError;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;

/** A sample of a sounder's spectra, as imagers' bands see them. */
public final class BandSpectra {
    private static final int PARTS = 32;
    /** Channels that are farther apart, in cm⁻¹, or have more gaps, are a selection. */
    private static final double WIDEST_STEP = 2.5;

    private static final int MOST_GAPS = 4;
    /** A response of which the spectra miss less than this share counts as covered. */
    private static final double WHOLE = 1e-3;
    /** By how much the part of a band that is not covered may differ from the rest. */
    private static final double UNSEEN_KELVIN = 10;

    /** Scenes that spread less give no line. */
    private static final double LEAST_SPREAD_KELVIN = 2.5;

    private final Sounding sounding;
    private final Spectra spectra;
    private final List<float[]> rows = new ArrayList<>();

    /** An even share of some footprints, with at most so many. */
    public BandSpectra(Sounding sounding, int[] footprints, int most) {
        this.sounding = sounding;
        spectra = sounding.observed().asRadiance();
        for (int i = 0; i < footprints.length; i += (footprints.length - 1) / most + 1) {
            rows.add(new float[spectra.wavenumbers().length]);
            spectra.rows().read(footprints[i], rows.get(rows.size() - 1));
        }
    }

    /** Each spectrum's temperature in a band; NaN for one with gaps. */
    public double[] kelvins(SpectralResponse response) {
        return rows.stream().mapToDouble(convolution(spectra, response)).toArray();
    }

    /**
     * What the doubt about a response, and the part of it that the spectra miss, do to a band's temperature. A correction carries it on to the standard scene, so the larger of the two counts.
     *
     * @param radiances whether the imager gives radiances, whose conversion to temperature then errs too
     */
    public double responseK(SpectralResponse response, boolean nominal, boolean radiances, double standardK) {
        double[] own = kelvins(response);
        return Math.hypot(
                UNSEEN_KELVIN * Math.max(0, 1 - coverage(response, sounding)),
                ResponseError.of(response, nominal).effect(response, other -> {
                    double[] seen = kelvins(other);
                    Arrays.setAll(
                            seen, i -> (radiances ? response.temperature(other.radiance(seen[i])) : seen[i]) - own[i]);
                    SimpleRegression line = new SimpleRegression();
                    IntStream.range(0, own.length)
                            .filter(i -> Double.isFinite(seen[i]))
                            .forEach(i -> line.addData(own[i], seen[i]));
                    return Math.max(
                            Moments.of(seen).rms(),
                            Moments.of(own).deviation() > LEAST_SPREAD_KELVIN ? Math.abs(line.predict(standardK)) : 0);
                }));
    }

    /** From a spectrum to its temperature in the part of a band that it covers. */
    static ToDoubleFunction<float[]> convolution(Spectra spectra, SpectralResponse response) {
        int[] distinct = spectra.distinctChannels();
        double[] all = spectra.wavenumbers();
        double step = Moments.median(
                steps(Arrays.stream(distinct).mapToDouble(k -> all[k]).toArray()));
        // Each channel takes the response across its own width, or a steep edge would shift the band.
        double[] weights = Arrays.stream(all)
                .map(v -> IntStream.range(0, PARTS)
                        .mapToDouble(p -> response.density(v + step * ((p + 0.5) / PARTS - 0.5)))
                        .sum())
                .toArray();
        int[] used = Arrays.stream(distinct).filter(k -> weights[k] != 0).toArray();
        double area = Arrays.stream(used).mapToDouble(k -> weights[k]).sum();
        double[] covered = Arrays.stream(used).mapToDouble(k -> all[k]).toArray();
        SpectralResponse seen = Math.abs(area * step / PARTS - 1) < WHOLE
                ? response
                : SpectralResponse.of(
                        covered,
                        Arrays.stream(used).mapToDouble(k -> weights[k]).toArray());
        return spectrum -> {
            double sum = 0;
            for (int k : used) {
                sum += weights[k] * spectrum[k];
            }
            return seen.temperature(sum / area);
        };
    }

    /** The share of a response that a sounder's channels cover; 0 for a selection of channels. */
    public static double coverage(SpectralResponse response, Sounding sounding) {
        return isWhole(sounding) ? response.coverage(rising(sounding)) : 0;
    }

    /** Whether its channels can be convolved, as a selection of them cannot. */
    public static boolean isWhole(Sounding sounding) {
        double[] steps = steps(rising(sounding));
        double step = Moments.median(steps);
        return step <= WIDEST_STEP
                && Arrays.stream(steps).filter(one -> one > 1.5 * step).count() <= MOST_GAPS;
    }

    private static double[] rising(Sounding sounding) {
        return Arrays.stream(sounding.observed().distinctChannels())
                .mapToDouble(k -> sounding.observed().wavenumbers()[k])
                .toArray();
    }

    private static double[] steps(double[] rising) {
        return IntStream.range(1, rising.length)
                .mapToDouble(k -> rising[k] - rising[k - 1])
                .toArray();
    }
}
