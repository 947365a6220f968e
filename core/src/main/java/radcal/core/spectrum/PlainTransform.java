package radcal.core.spectrum;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.RowFft;

/** Bluestein's chirp-z transform, exact to rounding. */
final class PlainTransform implements Transform {
    private final Window window;
    private final DoubleFFT_1D fft;
    private final double[] before;
    private final double[] chirp;
    private final double[] after;
    private final double[] work;

    PlainTransform(Sampling sampling) {
        int n = sampling.length();
        int first = sampling.grid().first();
        int count = sampling.grid().count();
        int size = RowFft.powerOfTwoFrom(n + count);
        int middle = n / 2;
        double turn = 2 * Math.PI * sampling.cycles();
        window = new Window(n, 16, Kernels.plain());
        fft = Plans.doubles(size);
        before = new double[2 * n];
        chirp = new double[2 * size];
        after = new double[2 * count];
        work = new double[2 * size];
        for (int i = 0; i < n; i++) {
            phase(before, i, -turn * i * (first + i / 2.0));
        }
        for (int i = 1 - n; i < count; i++) {
            phase(chirp, Math.floorMod(i, size), turn * i * i / 2);
        }
        for (int k = 0; k < count; k++) {
            phase(after, k, turn * ((double) (first + k) * middle - (double) k * k / 2));
        }
        fft.complexForward(chirp);
    }

    private static void phase(double[] into, int at, double angle) {
        into[2 * at] = Math.cos(angle);
        into[2 * at + 1] = Math.sin(angle);
    }

    @Override
    public Window window() {
        return window;
    }

    @Override
    public void apply(Spectrum out) {
        Arrays.fill(work, 0);
        for (int i = 0; i < before.length; i++) {
            work[i] = window.at(i / 2) * before[i];
        }
        fft.complexForward(work);
        multiply(chirp);
        fft.complexInverse(work, true);
        multiply(after);
        for (int k = 0; k < out.re().length; k++) {
            out.re()[k] = (float) work[2 * k];
            out.im()[k] = (float) work[2 * k + 1];
        }
    }

    private void multiply(double[] by) {
        for (int i = 0; i < by.length; i += 2) {
            double re = work[i] * by[i] - work[i + 1] * by[i + 1];
            work[i + 1] = work[i] * by[i + 1] + work[i + 1] * by[i];
            work[i] = re;
        }
    }
}
