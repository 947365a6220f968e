package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Taper;
import radcal.core.spectrum.fft.Gridding;
import radcal.core.spectrum.fft.Kernels;

/**
 * The spectrum of square·u² + cube·u³ for a record's counts u, from the samples round its burst alone. With the raw spectrum times
 * the gain, that makes the linear spectrum, so a view that has been transformed raw need not be read again. An instance serves one thread.
 */
final class BurstTerms {
    /** The samples that it takes. */
    static final int SAMPLES = 512;

    /** So many at each end fade out. A sharp end would leak the artefacts from outside the band into it. */
    private static final int FADE = 96;

    /** What the wings may add, as a share of the spectrum's peak: about 0.001 K. */
    private static final double NEGLIGIBLE = 1e-5;

    private static final double[] TAPER = new double[SAMPLES];

    static {
        Arrays.setAll(TAPER, i -> Taper.hann(Math.min(1, Math.min(i + 1.0, SAMPLES - i) / FADE) / 2));
    }

    private final Sampling sampling;
    private final double late;
    private final Gridding gridding;
    private final Spectrum terms = Spectrum.zero(SAMPLES);

    /** For spectra whose phase is zero so many samples after the burst. */
    BurstTerms(Sampling sampling, double late, Kernels kernels) {
        this.sampling = sampling;
        this.late = late;
        double[] frequencies = new double[sampling.grid().count()];
        Arrays.setAll(frequencies, k -> sampling.cycles() * (sampling.grid().first() + k));
        gridding = new Gridding(SAMPLES, frequencies, kernels);
    }

    /**
     * Writes the spectrum, and says whether it will do. The wings are taken to add as much for their power as the burst does. That errs on
     * the safe side, since less of the square of a weaker signal falls inside the band.
     *
     * @param power the summed square of the whole record's AC counts
     */
    boolean write(RawScan scan, double power, FrontEnd.Weights weights, Spectrum out) {
        double[] centre = scan.centre();
        double taken = 0;
        for (int i = 0; i < SAMPLES; i++) {
            double square = TAPER[i] * centre[i] * centre[i];
            terms.re()[i] = (float) (square * (weights.square() + weights.cube() * centre[i]));
            taken += square;
        }
        gridding.transform(terms.re(), terms.im(), out.re(), out.im());
        if (late != 0) {
            sampling.shift(out, late, out);
        }
        return out.peak() * (power - taken)
                <= NEGLIGIBLE * Math.abs(weights.gain()) * scan.spectrum().peak() * taken;
    }
}
