package radcal.core.internal.interferometer.align;

import java.util.Arrays;
import java.util.List;
import radcal.core.internal.interferometer.calibrate.ReferenceTrend;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * The variance of one view's real or imaginary part by channel, counts². Photon noise grows with the flux, so the two
 * sources each have their own.
 */
public record NoiseSpectrum(float[] hot, float[] cold) {
    private static final int SMOOTHING = 24;

    /**
     * From the scatter of each source's views, with neighbouring channels pooled because a granule has few. A source with
     * too few views takes the other's noise, and with too few of each, the out-of-band noise serves.
     */
    public static NoiseSpectrum of(List<Reading> hots, List<Reading> colds, FrontEnd reader) {
        boolean ofHot = hots.size() > order(hots, reader);
        boolean ofCold = colds.size() > order(colds, reader);
        float[] hot = variance(ofHot || !ofCold ? hots : colds, reader);
        return new NoiseSpectrum(hot, ofHot && ofCold ? variance(colds, reader) : hot);
    }

    /** The order of the differences that are free of drift: of neighbours, or from the line through two neighbours. */
    private static int order(List<Reading> views, FrontEnd reader) {
        return ReferenceTrend.lasting(views, reader.settings) ? 2 : 1;
    }

    /** What the imaginary part is measured against, for means over some views of each source. */
    public ImaginaryResidual.Scale scale(List<Reading> hots, List<Reading> colds, Sources sources, Settings settings) {
        return scale(
                sources.of(hots.get(0).view).radiance(),
                1.0 / hots.size(),
                sources.of(colds.get(0).view).radiance(),
                1.0 / colds.size(),
                settings);
    }

    /** The same for any two radiances, whose spectra have some shares of one view's variance. */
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

    private static float[] variance(List<Reading> views, FrontEnd reader) {
        Sampling sampling = reader.sampling;
        int order = order(views, reader);
        int count = sampling.grid().count();
        float[] variance = new float[count];
        if (views.size() <= order) {
            Arrays.fill(variance, (float) (views.get(0).noise * views.get(0).noise * sampling.length() / 2));
            return variance;
        }
        double[] running = new double[count + 1];
        for (int i = order; i < views.size(); i++) {
            Reading before = views.get(i - order);
            Reading here = views.get(i - order + 1);
            Reading after = views.get(i);
            double late = order == 1 || after.time == before.time
                    ? 0
                    : (here.time - before.time) / (after.time - before.time);
            addDifference(here.spectrum, before.spectrum, after.spectrum, late, running);
        }
        for (int k = 0; k < count; k++) {
            running[k + 1] += running[k];
        }
        for (int k = 0; k < count; k++) {
            int from = Math.max(0, k - SMOOTHING);
            int to = Math.min(count, k + SMOOTHING + 1);
            variance[k] = (float) ((running[to] - running[from]) / (2.0 * (to - from) * (views.size() - order)));
        }
        return variance;
    }

    /** Adds the power of a view less a mix of two others, scaled to that of one view's noise. */
    private static void addDifference(Spectrum here, Spectrum before, Spectrum after, double late, double[] sums) {
        double early = 1 - late;
        double scale = 1 / (1 + early * early + late * late);
        for (int k = 0; k < here.re().length; k++) {
            double re = here.re()[k] - early * before.re()[k] - late * after.re()[k];
            double im = here.im()[k] - early * before.im()[k] - late * after.im()[k];
            sums[k + 1] += scale * (re * re + im * im);
        }
    }
}
