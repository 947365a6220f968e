package radcal.core.nonlinearity.spectrometer;

import java.util.Arrays;
import java.util.stream.IntStream;
import radcal.core.spectrum.SquaredSpectra;
import radcal.core.spectrum.Taper;

/**
 * The complex spectra of the samples y round a centre burst, and of y², under a 4-term Blackman-Harris window. Nearly all of the
 * artefact lies in these samples, and little of the noise.
 *
 * @param binCm the width of a bin, cm⁻¹
 * @param level the record's DC level at the burst, counts
 */
public record BurstSpectra(SquaredSpectra both, double binCm, double level) {
    /** The window spreads what is left of the level over the bins before this one. */
    static final int FIRST_BIN = 5;

    private static final double[] BLACKMAN_HARRIS = {0.35875, 0.48829, 0.14128, 0.01168};

    /** The share of a spectrum's power that is left out on each side of its core. Artefacts have less. */
    private static final double OUTSIDE_CORE = 0.05;

    /** From an even number of samples, half of them on each side of the burst. */
    static BurstSpectra of(double[] counts, double spacing, int burst, int length) {
        double[] linear = Arrays.copyOfRange(counts, burst - length / 2, burst + length / 2);
        double[] taper = new double[length];
        Arrays.setAll(taper, i -> Taper.cosines(BLACKMAN_HARRIS, 2.0 * i / length - 1));
        double weight = 0;
        double sum = 0;
        double moment = 0;
        double spread = 0;
        for (int i = 0; i < length; i++) {
            double place = i - length / 2.0;
            weight += taper[i];
            sum += taper[i] * linear[i];
            moment += taper[i] * linear[i] * place;
            spread += taper[i] * place * place;
        }
        double[] swing = new double[length];
        for (int i = 0; i < length; i++) {
            swing[i] = linear[i] - sum / weight - moment / spread * (i - length / 2.0);
        }
        return new BurstSpectra(SquaredSpectra.of(swing, taper), 1 / (length * spacing), sum / weight);
    }

    /** The largest modulus of the spectrum of y + a·y². */
    public double peak(double a) {
        return IntStream.range(FIRST_BIN, both.bins())
                .mapToDouble(bin -> both.modulus(bin, a))
                .max()
                .orElse(0);
    }

    /** The first bin of the stretch that holds nine tenths of the power. */
    int coreFrom() {
        return binAtShare(OUTSIDE_CORE);
    }

    /** The bins in that stretch. */
    int coreWidth() {
        return binAtShare(1 - OUTSIDE_CORE) - coreFrom() + 1;
    }

    private int binAtShare(double share) {
        double left = share * both.power(FIRST_BIN, both.bins(), 0);
        int bin = FIRST_BIN;
        for (; bin < both.bins() - 1; bin++) {
            left -= both.power(bin, bin + 1, 0);
            if (left <= 0) {
                break;
            }
        }
        return bin;
    }
}
