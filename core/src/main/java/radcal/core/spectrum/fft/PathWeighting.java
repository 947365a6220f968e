package radcal.core.spectrum.fft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.complex.Complex;

/**
 * Adds to a spectrum Σ a(ν)·T[b(x)·u(x)] over some terms, where u is the spectrum's interferogram and T transforms it back.
 * That applies any smooth function of wavenumber and path difference at one FFT a term, where a matrix would take the square of
 * the channels. An instance serves one thread.
 */
public final class PathWeighting {
    /** So many empty channels keep the band's two ends from meeting. */
    private static final int GAP = 32;

    private final int channels;
    private final Kernels.Fft fft;
    private final ComplexRow path;
    private final ComplexRow work;
    private final List<ComplexRow> byPath = new ArrayList<>();
    private final List<float[]> byChannel = new ArrayList<>();

    public PathWeighting(int channels, Kernels kernels) {
        this.channels = channels;
        int size = RowFft.powerOfTwoFrom(channels + GAP);
        fft = kernels.fft(size);
        path = ComplexRow.zero(size);
        work = ComplexRow.zero(size);
    }

    /** Adds a term. Its b takes the path difference times the channel step, which runs from −½ to ½. */
    public void term(IntToDoubleFunction a, DoubleFunction<Complex> b) {
        int size = path.re().length;
        ComplexRow weights = ComplexRow.zero(size);
        for (int m = 0; m < size; m++) {
            Complex value = 2 * m == size
                    ? b.apply(0.5).add(b.apply(-0.5)).divide(2)
                    : b.apply((double) (2 * m < size ? m : m - size) / size);
            weights.re()[m] = (float) (value.getReal() / size);
            weights.im()[m] = (float) (value.getImaginary() / size);
        }
        float[] factors = new float[channels];
        for (int k = 0; k < channels; k++) {
            factors[k] = (float) a.applyAsDouble(k);
        }
        byPath.add(weights);
        byChannel.add(factors);
    }

    /** Adds the first terms to a spectrum, one for each of some further factors. */
    public void apply(float[] re, float[] im, float[] scales) {
        System.arraycopy(re, 0, path.re(), 0, channels);
        System.arraycopy(im, 0, path.im(), 0, channels);
        Arrays.fill(path.re(), channels, path.re().length, 0);
        Arrays.fill(path.im(), channels, path.im().length, 0);
        // With its two parts exchanged, a forward transform is the inverse one.
        fft.forward(path.im(), path.re());
        for (int term = 0; term < scales.length; term++) {
            System.arraycopy(path.re(), 0, work.re(), 0, path.re().length);
            System.arraycopy(path.im(), 0, work.im(), 0, path.im().length);
            Rows.rotate(
                    work.re(),
                    work.im(),
                    byPath.get(term).re(),
                    byPath.get(term).im());
            fft.forward(work.re(), work.im());
            add(re, work.re(), byChannel.get(term), scales[term]);
            add(im, work.im(), byChannel.get(term), scales[term]);
        }
    }

    private static void add(float[] sum, float[] term, float[] factors, float scale) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += scale * factors[k] * term[k];
        }
    }
}
