package radcal.core.internal.interferometer.correct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import radcal.core.internal.fft.Kernels;
import radcal.core.internal.fft.PathWeighting;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Spectrum;

/**
 * Takes a scene into its own frame of rest. An instrument that approaches at u sees its wavenumber ν at ν·(1 + β), with β = u/c,
 * so the spectrum is evaluated there: the interferogram is multiplied by exp(−2πi·ν·β·x), as a Taylor series. An instance serves
 * one thread.
 */
public final class DopplerShift {
    /** The relative standard uncertainty of the correction: a velocity is seldom given for each field of view. */
    public static final float UNCERTAINTY = 0.05f;

    private static final double LIGHT_M_S = 299_792_458;

    /** A term under this share of the finest structure is left out. A shift of up to one radian then needs 8 terms. */
    private static final double TOLERANCE = 1e-4;

    private static final int TERMS = 8;

    private final Settings settings;
    private final PathWeighting weighting;
    private final double top;

    public DopplerShift(Settings settings, Kernels kernels) {
        this.settings = settings;
        ChannelGrid grid = settings.wide();
        top = grid.first() + grid.count() - 1.0;
        weighting = new PathWeighting(grid.count(), kernels);
        for (int n = 1; n <= TERMS; n++) {
            int power = n;
            Complex turn =
                    IntStream.range(0, n).mapToObj(unused -> Complex.I.negate()).reduce(Complex.ONE, Complex::multiply);
            weighting.term(
                    k -> Math.pow((grid.first() + k) / top, power), path -> turn.multiply(Math.pow(2 * path, power)));
        }
    }

    /** Evaluates a spectrum at ν·(1 + β), for a velocity in m/s. */
    void shift(Spectrum spectrum, double velocity) {
        // The phase at the top of the band and the end of the scan.
        double radians = Math.PI * top * velocity / LIGHT_M_S;
        int steps = (int) Math.ceil(Math.abs(radians));
        float[] scales = new float[TERMS];
        int count = 0;
        for (double term = radians / steps;
                count < TERMS && Math.abs(term) > TOLERANCE;
                term *= radians / steps / (count + 1)) {
            scales[count++] = (float) term;
        }
        for (int step = 0; step < steps; step++) {
            weighting.apply(spectrum.re(), spectrum.im(), Arrays.copyOf(scales, count));
        }
    }

    /**
     * Changes a scene's spectrum so that its calibration gives the radiance at ν·(1 + β). The sources must be evaluated there as
     * well. They are smooth, so their slopes do: with M = hot − cold, the scene loses ν·β·(cold′ + (scene − cold)·(M′/M − span′/span)).
     *
     * @param span the hot source's radiance less the cold one's, on all channels
     */
    public void apply(Spectrum scene, double velocity, Spectrum hot, Spectrum cold, float[] span) {
        shift(scene, velocity);
        for (int k = Math.max(1, settings.firstValid()); k < Math.min(span.length - 1, settings.endValid()); k++) {
            float half = (float) ((settings.wide().first() + k) * velocity / (2 * LIGHT_M_S));
            float coldRe = cold.re()[k + 1] - cold.re()[k - 1];
            float coldIm = cold.im()[k + 1] - cold.im()[k - 1];
            float re = hot.re()[k] - cold.re()[k];
            float im = hot.im()[k] - cold.im()[k];
            float slopeRe = hot.re()[k + 1] - hot.re()[k - 1] - coldRe;
            float slopeIm = hot.im()[k + 1] - hot.im()[k - 1] - coldIm;
            float power = re * re + im * im;
            float relativeRe = (slopeRe * re + slopeIm * im) / power - (span[k + 1] - span[k - 1]) / span[k];
            float relativeIm = (slopeIm * re - slopeRe * im) / power;
            float netRe = scene.re()[k] - cold.re()[k];
            float netIm = scene.im()[k] - cold.im()[k];
            scene.re()[k] -= half * (coldRe + netRe * relativeRe - netIm * relativeIm);
            scene.im()[k] -= half * (coldIm + netRe * relativeIm + netIm * relativeRe);
        }
    }
}
