package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.List;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/** The noise of one view, from the scatter of blackbody views. */
final class Noise {
    private static final int SMOOTHING = 24;

    private Noise() {}

    /**
     * The variance of a spectrum's real part by channel, counts². Differences of successive views leave drift out, and
     * neighbouring channels are pooled because a granule has few such views. With one blackbody view the cold views serve,
     * and with one of each, the out-of-band noise.
     */
    static float[] variance(List<Reading> hots, List<Reading> colds, Sampling sampling) {
        List<Reading> views = hots.size() > 1 ? hots : colds;
        int count = sampling.grid().count();
        float[] variance = new float[count];
        if (views.size() < 2) {
            Arrays.fill(variance, (float) (hots.get(0).noise * hots.get(0).noise * sampling.length() / 2));
            return variance;
        }
        double[] running = new double[count + 1];
        for (int i = 1; i < views.size(); i++) {
            addDifference(views.get(i).spectrum, views.get(i - 1).spectrum, running);
        }
        for (int k = 0; k < count; k++) {
            running[k + 1] += running[k];
        }
        for (int k = 0; k < count; k++) {
            int from = Math.max(0, k - SMOOTHING);
            int to = Math.min(count, k + SMOOTHING + 1);
            variance[k] = (float) ((running[to] - running[from]) / (4.0 * (to - from) * (views.size() - 1)));
        }
        return variance;
    }

    private static void addDifference(Spectrum a, Spectrum b, double[] sums) {
        for (int k = 0; k < a.re().length; k++) {
            double re = a.re()[k] - b.re()[k];
            double im = a.im()[k] - b.im()[k];
            sums[k + 1] += re * re + im * im;
        }
    }
}
