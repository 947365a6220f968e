package radcal.core.nonlinearity.correct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.PathWeighting;
import radcal.core.spectrum.fft.Rows;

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

    private final Spectrum work;
    private final PathWeighting weighting;
    private final double top;

    public DopplerShift(Settings settings, Kernels kernels) {
        ChannelGrid grid = settings.wide();
        work = Spectrum.zero(grid.count());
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
     * What a scene loses for a unit of β because the sources must be evaluated at ν·(1 + β) as well: gain·scene + offset. They are smooth, so
     * their slopes do. With M = hot − cold, it is ν·(cold′ + (scene − cold)·(M′/M − span′/span)).
     */
    public record Slopes(Spectrum gain, Spectrum offset) {
        /** With the hot source's radiance less the cold one's, on all channels. */
        public static Slopes of(Spectrum hot, Spectrum cold, float[] span, Settings settings) {
            Spectrum gain = Spectrum.zero(span.length);
            Spectrum offset = Spectrum.zero(span.length);
            for (int k = Math.max(1, settings.firstValid()), end = Math.min(span.length - 1, settings.endValid());
                    k < end;
                    k++) {
                float half = (settings.wide().first() + k) / 2f;
                float coldRe = cold.re()[k + 1] - cold.re()[k - 1];
                float coldIm = cold.im()[k + 1] - cold.im()[k - 1];
                float re = hot.re()[k] - cold.re()[k];
                float im = hot.im()[k] - cold.im()[k];
                float slopeRe = hot.re()[k + 1] - hot.re()[k - 1] - coldRe;
                float slopeIm = hot.im()[k + 1] - hot.im()[k - 1] - coldIm;
                float power = re * re + im * im;
                float gainRe = half * ((slopeRe * re + slopeIm * im) / power - (span[k + 1] - span[k - 1]) / span[k]);
                float gainIm = half * (slopeIm * re - slopeRe * im) / power;
                gain.re()[k] = gainRe;
                gain.im()[k] = gainIm;
                offset.re()[k] = half * coldRe - cold.re()[k] * gainRe + cold.im()[k] * gainIm;
                offset.im()[k] = half * coldIm - cold.re()[k] * gainIm - cold.im()[k] * gainRe;
            }
            return new Slopes(gain, offset);
        }
    }

    /** Changes a scene's spectrum so that its calibration gives the radiance at ν·(1 + β). */
    public void apply(Spectrum scene, double velocity, Slopes slopes) {
        shift(scene, velocity);
        System.arraycopy(scene.re(), 0, work.re(), 0, work.re().length);
        System.arraycopy(scene.im(), 0, work.im(), 0, work.im().length);
        Rows.rotate(work.re(), work.im(), slopes.gain.re(), slopes.gain.im());
        work.add(slopes.offset, 1);
        scene.add(work, (float) (-velocity / LIGHT_M_S));
    }
}
