package radcal.core.internal.interferometer.align;

import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * The imaginary part that a view has when it is calibrated against a hot and a cold spectrum. That is Im[(C − C_cold)/(C_hot − C_cold)] times
 * |C_hot − C_cold|, in counts (Revercomb et al., 1988). It is only noise for a view that is aligned with both, so it serves to align views and to judge them.
 */
public final class ImaginaryResidual {
    /** What a good instrument leaves, relative to the blackbody's signal. */
    private static final double MODEL_ERROR = 1e-3;

    /** Noise and drift take no radiance further below zero than this share of the blackbody's. */
    private static final double BELOW_ZERO = 0.05;

    /** The unit phase of hot less cold. */
    private final Spectrum phase;
    /** One over the magnitude of hot less cold. */
    private final float[] inverse;

    private final Settings settings;
    private final Spectrum hot;
    private final Spectrum cold;
    private final Scale scale;
    private final float[] magnitude;
    private final float[] work;
    private final double spanPower;
    private @Nullable Few few;

    /** The same on some of the channels. */
    record Few(FewChannels channels, ImaginaryResidual reference) {}

    /**
     * What an imaginary part is measured against.
     *
     * @param noisePower one view's, summed over the valid channels
     * @param hotShare the variance of the hot spectrum, in units of one view's
     * @param coldShare the same of the cold one
     * @param hotOverSpan the hot source's radiance over the difference between the two sources; 1 where the cold one is space
     */
    public record Scale(double noisePower, double hotShare, double coldShare, double hotOverSpan) {}

    /**
     * How a view fits.
     *
     * @param residual the summed square of its imaginary part, counts²
     * @param ratio its place on average from the cold source, at 0, to the hot one, at 1
     */
    public record Fit(double residual, double ratio) {}

    public ImaginaryResidual(Spectrum hot, Spectrum cold, Scale scale, Settings settings) {
        this(hot, cold, null, scale, settings);
    }

    /** With the phase of another pair, as single-sided records take it from their double-sided part. Only real parts then mean anything. */
    public ImaginaryResidual(
            Spectrum hot, Spectrum cold, @Nullable ImaginaryResidual phased, Scale scale, Settings settings) {
        this.settings = settings;
        this.hot = hot;
        this.cold = cold;
        this.scale = scale;
        int count = hot.re().length;
        phase = Spectrum.zero(count);
        inverse = new float[count];
        magnitude = new float[count];
        work = new float[count];
        double power = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            float re = hot.re()[k] - cold.re()[k];
            float im = hot.im()[k] - cold.im()[k];
            if (phased != null) {
                float along = re * phased.phase.re()[k] + im * phased.phase.im()[k];
                re = along * phased.phase.re()[k];
                im = along * phased.phase.im()[k];
            }
            double square = (double) re * re + (double) im * im;
            power += square;
            magnitude[k] = (float) Math.sqrt(square);
            inverse[k] = 1 / magnitude[k];
            phase.re()[k] = re * inverse[k];
            phase.im()[k] = im * inverse[k];
        }
        spanPower = power;
    }

    /** One over the magnitude of hot less cold, on the valid channels; do not change it. */
    public float[] inverse() {
        return inverse;
    }

    /** The part of the cold spectrum that is in phase with hot less cold, over the magnitude of that, in a valid channel. */
    public float coldRatio(int k) {
        return (cold.re()[k] * phase.re()[k] + cold.im()[k] * phase.im()[k]) * inverse[k];
    }

    /** The same with a delay taken out of the cold spectrum. */
    public ImaginaryResidual withColdAdvanced(double samples, Sampling sampling) {
        Spectrum moved = Spectrum.zero(cold.re().length);
        sampling.shift(cold, samples, moved);
        return new ImaginaryResidual(hot, moved, scale, settings);
    }

    Few few() {
        if (few == null) {
            FewChannels channels = FewChannels.of(settings);
            double share = (double) channels.settings().valid().count()
                    / settings.valid().count();
            few = new Few(
                    channels,
                    new ImaginaryResidual(
                            channels.of(hot),
                            channels.of(cold),
                            new Scale(share * scale.noisePower, scale.hotShare, scale.coldShare, scale.hotOverSpan),
                            channels.settings()));
        }
        return few;
    }

    /** Writes the real part of a view less the cold one, counts. */
    public void inPhase(Spectrum view, float[] out) {
        project(view.re(), view.im(), cold.re(), cold.im(), 1, out);
    }

    /** Writes the imaginary part of the same. */
    public void inQuadrature(Spectrum view, float[] out) {
        project(view.im(), view.re(), cold.im(), cold.re(), -1, out);
    }

    private void project(float[] a, float[] b, float[] coldA, float[] coldB, float sign, float[] out) {
        float[] re = phase.re();
        float[] im = phase.im();
        for (int k = 0; k < out.length; k++) {
            out[k] = (a[k] - coldA[k]) * re[k] + sign * (b[k] - coldB[k]) * im[k];
        }
    }

    public Fit fit(Spectrum view) {
        inQuadrature(view, work);
        double residual = dot(work, work);
        inPhase(view, work);
        return new Fit(residual, dot(work, magnitude) / spanPower);
    }

    /**
     * The sums of products, over the valid channels, of a view's imaginary part q and of its change for one sample of delay:
     * g where the view is late, and h where the cold source is.
     */
    public record Slopes(double qq, double qg, double qh, double gg, double gh, double hh, double ratio) {}

    public Slopes slopes(Spectrum view, Sampling sampling) {
        double turn = 2 * Math.PI * sampling.cycles();
        int first = sampling.grid().first();
        double qq = 0;
        double qg = 0;
        double qh = 0;
        double gg = 0;
        double gh = 0;
        double hh = 0;
        double along = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            double own = view.re()[k] * phase.re()[k] + view.im()[k] * phase.im()[k];
            double ofCold = cold.re()[k] * phase.re()[k] + cold.im()[k] * phase.im()[k];
            double q = (view.im()[k] - cold.im()[k]) * phase.re()[k] - (view.re()[k] - cold.re()[k]) * phase.im()[k];
            double g = turn * (first + k) * own;
            double h = turn * (first + k) * ofCold * ((own - ofCold) * inverse[k] - 1);
            qq += q * q;
            qg += q * g;
            qh += q * h;
            gg += g * g;
            gh += g * h;
            hh += h * h;
            along += (own - ofCold) * magnitude[k];
        }
        return new Slopes(qq, qg, qh, gg, gh, hh, along / spanPower);
    }

    /** Whether a fit is better than another by more than noise could make it, and by most of what noise leaves over. */
    public boolean decisive(double residual, Fit rival) {
        double gain = rival.residual - residual;
        return gain > 16 * variance(rival.ratio, 0) && 2 * gain > rival.residual - noise(rival.ratio);
    }

    /** Whether a view would have a radiance well below zero, as one has that is half a fringe out of step. */
    public boolean impossible(Fit fit) {
        return fit.ratio < 1 - scale.hotOverSpan * (1 + BELOW_ZERO);
    }

    /** The variance of one channel's imaginary part, with an error of the model that all channels share. */
    public double variance(double ratio, double modelError) {
        return noise(ratio) / settings.valid().count() + allowance(modelError, ratio);
    }

    /** In four sums, since one would wait for each addition in turn. */
    private double dot(float[] a, float[] b) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        int k = settings.firstValid();
        for (int end = settings.endValid() - 3; k < end; k += 4) {
            s0 += a[k] * b[k];
            s1 += a[k + 1] * b[k + 1];
            s2 += a[k + 2] * b[k + 2];
            s3 += a[k + 3] * b[k + 3];
        }
        for (; k < settings.endValid(); k++) {
            s0 += a[k] * b[k];
        }
        return (double) s0 + s1 + s2 + s3;
    }

    /** A view's residual over what noise and a good instrument explain: about 1 or less when it is aligned. */
    public double misfit(Fit fit) {
        return fit.residual / (noise(fit.ratio) + allowance(MODEL_ERROR, fit.ratio));
    }

    /** Whether a residual is too large for a good view. */
    public boolean excessive(Fit fit) {
        return fit.residual > 2 * noise(fit.ratio) + allowance(settings.imaginaryLimit(), fit.ratio);
    }

    private double noise(double ratio) {
        return scale.noisePower * (1 + scale.hotShare * ratio * ratio + scale.coldShare * (1 - ratio) * (1 - ratio));
    }

    /** A share of the blackbody's signal. Outside the two sources, their errors are magnified. */
    private double allowance(double share, double ratio) {
        double magnified = Math.max(1, ratio * ratio + (1 - ratio) * (1 - ratio));
        return share * share * scale.hotOverSpan * scale.hotOverSpan * spanPower * magnified;
    }
}
