package radcal.core.nonlinearity.spectrometer;

import java.util.stream.IntStream;

/**
 * The quadratic term a of linear = y + a·y², from the spectrum below a detector's cut-off, where a linear interferogram has none
 * (Guo et al., Eq. 14 to 18). The stretch is found from the spectrum itself. That above the band is not used, since the
 * electronics filter it.
 *
 * @param from the first bin of the fit
 * @param to the bin after its last; no greater than {@code from} where the band leaves no room
 * @param cutOff the first bin in which the detector sees light
 * @param quadratic a, per count; 0 where there is no room
 * @param uncertainty its standard uncertainty, from noise and from what the fit leaves; infinite where there is no room
 * @param removed the share of the amplitude in the stretch that the term removes
 * @param noise the modulus that noise gives a bin
 */
public record ArtefactFit(
        BurstSpectra spectra,
        int from,
        int to,
        int cutOff,
        double quadratic,
        double uncertainty,
        double removed,
        double noise) {
    /** The fewest samples on each side of the burst. */
    public static final int LEAST_SIDE = 64;

    private static final int USUAL_LENGTH = 1024;
    private static final int LONGEST = 16384;

    /** A window is lengthened until the artefact below the band spans so many bins. */
    private static final int WANTED_BINS = 16;

    /** The window's main lobe reaches so many bins to each side, so fewer are not independent. */
    private static final int LOBE = 4;

    /** Light begins where the corrected spectrum stands this many times above what the fit leaves. */
    private static final double ABOVE_FLOOR = 4;

    /** The fit ends at this share of the cut-off, clear of the band's foot. */
    private static final double CLEARANCE = 0.85;

    /** The fit starts at this share of the artefact's span, above the electronics' high-pass filter and the 1/f noise. */
    private static final double LOWEST_SHARE = 0.2;

    /** The mean square of the window. */
    private static final double TAPER_POWER = 0.258;

    /** The share of an unexplained residual that is taken to look like the artefact, and so to bias the term. */
    private static final double LOOKALIKE = 0.5;

    /** A term counts when it stands this many standard uncertainties clear of zero. */
    private static final double SIGNIFICANT = 4;

    /** The fit for a record with at least {@link #LEAST_SIDE} samples on each side of its burst, which lie {@code spacing} cm apart. */
    public static ArtefactFit of(double[] counts, double spacing, HighPassed highPassed) {
        int most = Math.min(LONGEST, 2 * highPassed.shortSide());
        BurstSpectra spectra = BurstSpectra.of(counts, spacing, highPassed.burst(), Math.min(USUAL_LENGTH, most));
        while (Math.min(spectra.coreFrom(), spectra.coreWidth()) < WANTED_BINS
                && 2 * spectra.both().bins() < most) {
            spectra = BurstSpectra.of(
                    counts,
                    spacing,
                    highPassed.burst(),
                    Math.min(4 * spectra.both().bins(), most));
        }
        double noise =
                highPassed.noise() * Math.sqrt(TAPER_POWER * 2 * spectra.both().bins());
        int cutOff = cutOff(spectra);
        int from = Math.max(BurstSpectra.FIRST_BIN, (int) (LOWEST_SHARE * Math.min(cutOff, spectra.coreWidth())));
        int to = (int) (CLEARANCE * cutOff);
        if (to - from < LOBE) {
            return new ArtefactFit(spectra, from, from, cutOff, 0, Double.POSITIVE_INFINITY, 0, noise);
        }
        double a = spectra.both().nulling(from, to);
        double left = Math.max(0, spectra.both().power(from, to, a));
        // The wings' noise is an upper bound, so the residual serves where it is smaller.
        double ofNoise = Math.min(noise * noise * (to - from), 2 * left);
        // The artefact lies at the window's top, where it meets the whole noise.
        double variance =
                ofNoise / (2 * (to - from) * TAPER_POWER) + LOOKALIKE * LOOKALIKE * Math.max(0, left - ofNoise);
        double removed =
                1 - Math.sqrt(left / Math.max(Double.MIN_NORMAL, spectra.both().power(from, to, 0)));
        return new ArtefactFit(
                spectra,
                from,
                to,
                cutOff,
                a,
                Math.sqrt(variance / spectra.both().squarePower(from, to)),
                removed,
                noise);
    }

    /** Grows the stretch upwards until the next bins hold something that no quadratic term explains. */
    private static int cutOff(BurstSpectra spectra) {
        int first = BurstSpectra.FIRST_BIN;
        int core = spectra.coreFrom();
        for (int end = first + LOBE; end < core && end + LOBE <= spectra.both().bins(); end++) {
            double a = spectra.both().nulling(first, end);
            double floor = spectra.both().power(first, end, a) / (end - first);
            if (spectra.both().power(end, end + LOBE, a) / LOBE > ABOVE_FLOOR * ABOVE_FLOOR * floor
                    && staysLit(spectra, end, floor, a)) {
                return end + LOBE / 2;
            }
        }
        return core;
    }

    /** A line of hum, or a fit that is still rough, raises only a few bins. Light goes on. */
    private static boolean staysLit(BurstSpectra spectra, int end, double floor, double a) {
        int from = Math.min(end + 2 * LOBE, spectra.both().bins() - LOBE);
        return spectra.both().power(from, from + LOBE, a) / LOBE > ABOVE_FLOOR * ABOVE_FLOOR * floor;
    }

    /** Whether the band leaves an empty stretch below it. */
    public boolean hasRoom() {
        return to > from;
    }

    /** Whether the term is beyond doubt. */
    public boolean significant() {
        return Math.abs(quadratic) > SIGNIFICANT * uncertainty;
    }

    /** The first and the last wavenumber at which the corrected spectrum has some share of its peak, and stands clear of noise. */
    public double[] band(double share) {
        double a = significant() ? quadratic : 0;
        double least = Math.min(0.5 * spectra.peak(a), Math.max(share * spectra.peak(a), ABOVE_FLOOR * noise));
        int[] lit = IntStream.range(
                        hasRoom() ? cutOff - LOBE / 2 : BurstSpectra.FIRST_BIN,
                        spectra.both().bins())
                .filter(bin -> spectra.both().modulus(bin, a) >= least)
                .toArray();
        return lit.length == 0
                ? new double[] {cutOff * spectra.binCm(), spectra.both().bins() * spectra.binCm()}
                : new double[] {lit[0] * spectra.binCm(), lit[lit.length - 1] * spectra.binCm()};
    }
}
