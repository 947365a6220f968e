package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.List;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * The variance of one view's real or imaginary part by channel, counts². Photon noise grows with the flux, so the two
 * sources each have their own.
 */
record Noise(float[] hot, float[] cold) {
    private static final int SMOOTHING = 24;

    /**
     * From the scatter of each source's views. Differences of successive views leave drift out, and neighbouring channels
     * are pooled because a granule has few such views. A source with one view takes the other's noise, and with one view
     * of each, the out-of-band noise serves.
     */
    static Noise of(List<Reading> hots, List<Reading> colds, Sampling sampling) {
        float[] hot = variance(hots.size() > 1 || colds.size() < 2 ? hots : colds, sampling);
        return new Noise(hot, hots.size() > 1 && colds.size() > 1 ? variance(colds, sampling) : hot);
    }

    /** What the imaginary part is measured against, for means over some views of each source. */
    Quadrature.Scale scale(List<Reading> hots, List<Reading> colds, Sources sources, Settings settings) {
        float[] upper = sources.of(hots.get(0).view).radiance();
        float[] lower = sources.of(colds.get(0).view).radiance();
        double power = 0;
        double radiance = 0;
        double span = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            power += Math.max(hot[k], cold[k]);
            radiance += upper[k];
            span += upper[k] - lower[k];
        }
        return new Quadrature.Scale(power, 1.0 / hots.size(), 1.0 / colds.size(), radiance / span);
    }

    private static float[] variance(List<Reading> views, Sampling sampling) {
        int count = sampling.grid().count();
        float[] variance = new float[count];
        if (views.size() < 2) {
            Arrays.fill(variance, (float) (views.get(0).noise * views.get(0).noise * sampling.length() / 2));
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
