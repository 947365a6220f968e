package radcal.core.nonlinearity.align;

import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Rows;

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
    /** The part of the cold spectrum that is in phase with hot less cold. */
    private final float[] coldInPhase;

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
        coldInPhase = new float[count];
        int from = settings.firstValid();
        int to = settings.endValid();
        subtract(hot.re(), cold.re(), from, to, phase.re());
        subtract(hot.im(), cold.im(), from, to, phase.im());
        if (phased != null) {
            keepAlong(phased.phase, from, to);
        }
        modulus(phase.re(), phase.im(), from, to, magnitude, inverse);
        Rows.multiply(phase.re(), inverse);
        Rows.multiply(phase.im(), inverse);
        Rows.addProduct(coldInPhase, from, to, cold.re(), phase.re());
        Rows.addProduct(coldInPhase, from, to, cold.im(), phase.im());
        spanPower = dot(magnitude, magnitude);
    }

    private static void subtract(float[] a, float[] b, int from, int to, float[] out) {
        for (int k = from; k < to; k++) {
            out[k] = a[k] - b[k];
        }
    }

    private void keepAlong(Spectrum unit, int from, int to) {
        for (int k = from; k < to; k++) {
            float along = phase.re()[k] * unit.re()[k] + phase.im()[k] * unit.im()[k];
            phase.re()[k] = along * unit.re()[k];
            phase.im()[k] = along * unit.im()[k];
        }
    }

    private static void modulus(float[] re, float[] im, int from, int to, float[] modulus, float[] inverse) {
        for (int k = from; k < to; k++) {
            modulus[k] = (float) Math.sqrt(re[k] * re[k] + im[k] * im[k]);
            inverse[k] = 1 / modulus[k];
        }
    }

    /** One over the magnitude of hot less cold, on the valid channels; do not change it. */
    public float[] inverse() {
        return inverse;
    }

    /** The part of the cold spectrum that is in phase with hot less cold, over the magnitude of that, in a valid channel. */
    public float coldRatio(int k) {
        return coldInPhase[k] * inverse[k];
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

    /** The sums of products, over the valid channels, of a view's imaginary part q and of its change g for one sample of delay. */
    public record Slopes(double qq, double qg, double gg, double ratio) {}

    /** For a view with a delay taken out, in samples. The view stays as it is, so that a search can try many. */
    public Slopes slopes(Spectrum view, double delay, Sampling sampling) {
        double turn = 2 * Math.PI * sampling.cycles();
        int first = sampling.grid().first() + settings.firstValid();
        // The factor's change from channel to channel is small, and so loses fewer digits than the factor itself.
        float stepSin = (float) Math.sin(turn * delay);
        float stepCosLessOne = -stepSin * stepSin / (1 + (float) Math.cos(turn * delay));
        float cos = (float) Math.cos(turn * delay * first);
        float sin = (float) Math.sin(turn * delay * first);
        float[] viewRe = view.re();
        float[] viewIm = view.im();
        float[] coldRe = cold.re();
        float[] coldIm = cold.im();
        float[] phaseRe = phase.re();
        float[] phaseIm = phase.im();
        float number = first;
        float qq = 0;
        float qg = 0;
        float gg = 0;
        float along = 0;
        for (int k = settings.firstValid(), end = settings.endValid(); k < end; k++) {
            float re = viewRe[k] * cos - viewIm[k] * sin - coldRe[k];
            float im = viewRe[k] * sin + viewIm[k] * cos - coldIm[k];
            float real = re * phaseRe[k] + im * phaseIm[k];
            float q = im * phaseRe[k] - re * phaseIm[k];
            float g = number++ * (real + coldInPhase[k]);
            qq += q * q;
            qg += q * g;
            gg += g * g;
            along += real * magnitude[k];
            float change = cos * stepCosLessOne - sin * stepSin;
            sin += sin * stepCosLessOne + cos * stepSin;
            cos += change;
        }
        return new Slopes(qq, turn * qg, turn * turn * gg, along / spanPower);
    }

    /** The same with h, the change of q for one sample by which the cold source is late. */
    record ColdSlopes(Slopes own, double qh, double gh, double hh) {}

    ColdSlopes coldSlopes(Spectrum view, Sampling sampling) {
        float[] q = work;
        float[] real = new float[work.length];
        inQuadrature(view, q);
        inPhase(view, real);
        float turn = (float) (2 * Math.PI * sampling.cycles());
        float number = sampling.grid().first() + settings.firstValid();
        float qq = 0;
        float qg = 0;
        float gg = 0;
        float along = 0;
        double qh = 0;
        double gh = 0;
        double hh = 0;
        for (int k = settings.firstValid(), end = settings.endValid(); k < end; k++) {
            float rate = turn * number++;
            float g = rate * (real[k] + coldInPhase[k]);
            float h = rate * coldInPhase[k] * (real[k] * inverse[k] - 1);
            qq += q[k] * q[k];
            qg += q[k] * g;
            gg += g * g;
            along += real[k] * magnitude[k];
            qh += q[k] * h;
            gh += g * h;
            hh += h * h;
        }
        return new ColdSlopes(new Slopes(qq, qg, gg, along / spanPower), qh, gh, hh);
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
