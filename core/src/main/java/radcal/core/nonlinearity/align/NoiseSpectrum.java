package radcal.core.nonlinearity.align;

import java.util.List;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Transformed;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * The variance of one view's real or imaginary part by channel, counts². Photon noise grows with the flux, so the two sources each have their
 * own.
 */
public record NoiseSpectrum(float[] hot, float[] cold) {
    /** Channels on each side that are pooled. With two views, 49 channels give the noise to 7 %. */
    private static final int SMOOTHING = 24;

    private static final int APART = 3;

    /**
     * From the scatter of each source's views. A source with too few views takes the other's noise, and with too few of each, the noise outside the band serves, in the shape that the front end gives it. */
    public static NoiseSpectrum of(
            List<? extends Transformed> hots,
            List<? extends Transformed> colds,
            Sampling sampling,
            float[] shape,
            Settings settings) {
        return of(hots, colds, sampling, shape, settings, false);
    }

    /** The same for an instrument that wanders between its views. What changes smoothly from channel to channel is then no noise. */
    public static NoiseSpectrum ofWandering(
            List<? extends Transformed> hots,
            List<? extends Transformed> colds,
            Sampling sampling,
            float[] shape,
            Settings settings) {
        return of(hots, colds, sampling, shape, settings, true);
    }

    private static NoiseSpectrum of(
            List<? extends Transformed> hots,
            List<? extends Transformed> colds,
            Sampling sampling,
            float[] shape,
            Settings settings,
            boolean wandering) {
        boolean ofHot = hots.size() > order(hots, settings);
        boolean ofCold = colds.size() > order(colds, settings);
        float[] hot = variance(ofHot || !ofCold ? hots : colds, sampling, shape, settings, wandering);
        return new NoiseSpectrum(hot, ofHot && ofCold ? variance(colds, sampling, shape, settings, wandering) : hot);
    }

    /** The order of the differences that are free of drift: of neighbours, or from the line through two neighbours. */
    private static int order(List<? extends Transformed> views, Settings settings) {
        return ViewTimes.spreadOut(views, settings) ? 2 : 1;
    }

    /** What the imaginary part is measured against, for two radiances whose spectra have some shares of one view's variance. */
    public ImaginaryResidual.Scale scale(
            float[] upper, double hotShare, float[] lower, double coldShare, Settings settings) {
        double power = 0;
        double radiance = 0;
        double span = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            power += Math.max(hot[k], cold[k]);
            radiance += upper[k];
            span += upper[k] - lower[k];
        }
        return new ImaginaryResidual.Scale(power, hotShare, coldShare, radiance / span);
    }

    private static float[] variance(
            List<? extends Transformed> views, Sampling sampling, float[] shape, Settings settings, boolean wandering) {
        int order = order(views, settings);
        int count = sampling.grid().count();
        float[] variance = new float[count];
        if (views.size() <= order) {
            float white = (float) (views.get(0).noise() * views.get(0).noise() * sampling.length() / 2);
            for (int k = 0; k < count; k++) {
                variance[k] = white * shape[k];
            }
            return variance;
        }
        double[] running = new double[count + 1];
        for (int i = order; i < views.size(); i++) {
            Transformed before = views.get(i - order);
            Transformed here = views.get(i - order + 1);
            Transformed after = views.get(i);
            double late = order == 1 || after.time() == before.time()
                    ? 0
                    : (here.time() - before.time()) / (after.time() - before.time());
            addDifference(here.spectrum(), before.spectrum(), after.spectrum(), late, wandering, running);
        }
        smooth(running, 2.0 * (views.size() - order), variance);
        return variance;
    }

    /** From the summed powers of so many real numbers a channel, each one place on. */
    private static void smooth(double[] running, double numbers, float[] variance) {
        int count = variance.length;
        for (int k = 0; k < count; k++) {
            running[k + 1] += running[k];
        }
        for (int k = 0; k < count; k++) {
            int from = Math.max(0, k - SMOOTHING);
            int to = Math.min(count, k + SMOOTHING + 1);
            variance[k] = (float) ((running[to] - running[from]) / (numbers * (to - from)));
        }
    }

    /** Adds the power of a view less a mix of two others, scaled to that of one view's noise, one place on. */
    private static void addDifference(
            Spectrum here, Spectrum before, Spectrum after, double late, boolean wandering, double[] running) {
        double early = 1 - late;
        double scale = 1 / (1 + early * early + late * late);
        Spectrum difference = Spectrum.zero(here.re().length);
        difference.add(here, 1);
        difference.add(before, (float) -early);
        difference.add(after, (float) -late);
        float[] re = difference.re();
        float[] im = difference.im();
        if (wandering) {
            roughen(re);
            roughen(im);
        }
        for (int k = 0; k < re.length; k++) {
            running[k + 1] += scale * (re[k] * re[k] + im[k] * im[k]);
        }
    }

    /** Takes from each channel the mean of two that lie too far off to share its noise, and keeps the variance of white noise. */
    private static void roughen(float[] values) {
        float[] given = values.clone();
        for (int k = 0; k < values.length; k++) {
            int middle = Math.max(APART, Math.min(values.length - 1 - APART, k));
            values[k] =
                    (float) ((given[middle] - (given[middle - APART] + given[middle + APART]) / 2) / Math.sqrt(1.5));
        }
    }
}
