package radcal.core.nonlinearity;

import radcal.core.spectrum.OutOfBand;
import radcal.core.spectrum.SquaredSpectra;
import radcal.core.spectrum.Taper;

/**
 * The classical out-of-band estimate (Eq. 14 to 18): the b′ for which g + b′·g² has least power where the detector sees
 * nothing.
 *
 * @param coefficient b′, per count
 * @param removed the share of the artefact's amplitude that it removes
 */
public record ClassicalEstimate(double coefficient, double removed) {
    /**
     * Least squares on the complex spectra of Hann-weighted samples.
     *
     * @param centre the samples round zero path difference, less the record's mean
     * @param spacing between samples, cm
     * @param from lowest wavenumber of the empty range
     * @param to its highest
     */
    public static ClassicalEstimate of(double[] centre, double spacing, double from, double to) {
        int n = centre.length;
        SquaredSpectra spectra = SquaredSpectra.of(centre, Taper.hann(n, n - 1));
        int first = firstBin(n, spacing, from);
        int end = lastBin(n, spacing, to) + 1;
        double coefficient = spectra.nulling(first, end);
        return new ClassicalEstimate(
                spectra.squarePower(first, end) > 0 ? coefficient : Double.NaN,
                1 - Math.sqrt(Math.max(0, spectra.power(first, end, coefficient) / spectra.power(first, end, 0))));
    }

    /** The window spreads any constant left in the record over bin 1. */
    private static int firstBin(int samples, double spacing, double from) {
        return Math.max(2, (int) Math.ceil(from * samples * spacing));
    }

    private static int lastBin(int samples, double spacing, double to) {
        return Math.min(samples / 2 - 1, (int) (to * samples * spacing));
    }

    /** By how many standard uncertainties an estimate from so many samples and that range stands clear of zero; NaN for an empty range. */
    public double significance(int samples, double spacing, double from, double to) {
        double values = 2 * (lastBin(samples, spacing, to) - firstBin(samples, spacing, from) + 1);
        double left = (1 - removed) * (1 - removed);
        return Math.sqrt((values / OutOfBand.NOISE_AT_CENTRE - 1) * (1 - left) / left);
    }

    /** The coefficient about another zero: Eq. 18's b2 when {@code level} is the view's DC count. */
    public double about(double level) {
        return coefficient / (1 - 2 * coefficient * level);
    }
}
