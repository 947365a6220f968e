package radcal.core.nonlinearity.align;

import java.util.Arrays;
import radcal.core.nonlinearity.Quality;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * Aligns the views of one detector and sweep to a fraction of a sample. A delay d turns a view's imaginary part q by d·g, where g is
 * 2π·ν·Δx times its real part, so d = −Σq·g / (Σg² + σ²/s²) for noise σ and jitter s. That draws every delay towards zero as far as noise
 * leaves it in doubt, so a steady instrument's views stay as they are.
 *
 * @param samples the standard deviation of zero path difference from view to view; 0 where none shows
 */
public record SubsampleAlignment(double samples, Sampling sampling) {
    /** What is assumed while looking for jitter: that of a delay that falls anywhere between two samples. */
    public static final double SOUGHT = 0.3;

    /** The imaginary part that no delay should be made to explain, relative to the blackbody's signal. */
    static final double MODEL_ERROR = 1e-4;

    /** The most Gauss-Newton steps, and the change in samples that ends them. A step leaves about the square of its size. */
    static final int STEPS = 8;

    static final double SETTLED = 0.01;

    /** Searches that end within so many samples of each other have found the same delay. */
    static final double SAME = 0.1;

    /** On a few dozen channels, noise does not make the better of two delays fit so many times worse. */
    static final double OUTCLASSED = 3;

    /** From here on, a view may well lie nearer to the next sample than to its own. */
    private static final double CROSSES_SAMPLES = 0.16;

    /** Radians at the top of the band; less changes no result by a millikelvin. */
    private static final double HARMLESS_PHASE = 1e-3;

    /** Where else than at zero a view's delay is sought, in samples. */
    private static final double[] STARTS = {-0.7, 0.7};

    /** Beyond this many samples, the next whole sample is the nearer one. */
    private static final double LINEAR_REACH = 0.6;

    /** For an instrument without jitter. */
    public static SubsampleAlignment none(Sampling sampling) {
        return new SubsampleAlignment(0, sampling);
    }

    /** For the jitter that some views have shown, in samples. */
    static SubsampleAlignment measured(double jitter, Sampling sampling) {
        if (!(jitter * 2 * Math.PI * sampling.spacing() * sampling.grid().last() > HARMLESS_PHASE)) {
            return none(sampling);
        }
        // A few views understate it more often than not.
        return new SubsampleAlignment(2 * jitter > CROSSES_SAMPLES ? Math.max(jitter, SOUGHT) : 2 * jitter, sampling);
    }

    public boolean steady() {
        return samples == 0;
    }

    /** Whether a slip by whole samples is no more than this jitter. */
    public boolean explains(int slip) {
        return slip == 0 || (samples > CROSSES_SAMPLES && Math.abs(slip) <= Math.ceil(4 * samples));
    }

    /** A view's flags. Where zero path difference jitters across samples, a small slip is no fault. */
    public int flags(int flags, int slip) {
        return explains(slip) ? flags & ~Quality.FRINGE_SLIP.mask() : flags;
    }

    /** The weight that holds a view's delay to zero. */
    double restraint(ImaginaryResidual reference, double ratio) {
        return reference.variance(ratio, MODEL_ERROR) / (samples * samples);
    }

    /** How a view would fit once a small delay of its own is taken out. */
    ImaginaryResidual.Fit fit(Spectrum view, ImaginaryResidual reference) {
        if (steady()) {
            return reference.fit(view);
        }
        ImaginaryResidual.Slopes s = reference.slopes(view, 0, sampling);
        double delay =
                Math.max(-LINEAR_REACH, Math.min(LINEAR_REACH, -s.qg() / (s.gg() + restraint(reference, s.ratio()))));
        return new ImaginaryResidual.Fit(Math.max(0, s.qq() + delay * (2 * s.qg() + delay * s.gg())), s.ratio());
    }

    /**
     * Takes out of a spectrum the further delay that leaves it the least imaginary part, and returns that. A dim view, which is mostly the
     * instrument's own emission, has nearly as little at the mirror image of its phase, so the search starts on both sides as well.
     *
     * @param delay what has been taken out already
     */
    public double align(Spectrum view, double delay, ImaginaryResidual reference) {
        if (steady()) {
            return 0;
        }
        ImaginaryResidual.Few few = reference.few();
        double[] found = few.channels().of(this).candidates(few.channels().of(view), delay, few.reference());
        for (int i = 0; i < found.length && few.channels().every() > 1; i++) {
            found[i] = descend(view, delay, found[i], reference);
        }
        double best = found[0];
        for (int i = 1; i < found.length; i++) {
            ImaginaryResidual.Fit rival = cost(view, delay, best, reference);
            ImaginaryResidual.Fit other = cost(view, delay, found[i], reference);
            if (!reference.impossible(other)
                    && (reference.impossible(rival) || reference.decisive(other.residual(), rival))) {
                best = found[i];
            }
        }
        sampling.shift(view, best, view);
        return best;
    }

    /** The further delay that is reached from zero, and then any from the other starts that may rival it. */
    private double[] candidates(Spectrum view, double delay, ImaginaryResidual reference) {
        double[] found = new double[1 + STARTS.length];
        int count = 0;
        found[count++] = descend(view, delay, 0, reference);
        for (int s = 0; s < STARTS.length && samples > CROSSES_SAMPLES; s++) {
            double more = descend(view, delay, STARTS[s], reference);
            if (Math.abs(more - found[0]) > SAME) {
                ImaginaryResidual.Fit first = cost(view, delay, found[0], reference);
                if (reference.impossible(first)
                        || cost(view, delay, more, reference).residual() < OUTCLASSED * first.residual()) {
                    found[count++] = more;
                }
            }
        }
        return Arrays.copyOf(found, count);
    }

    private ImaginaryResidual.Fit cost(Spectrum view, double delay, double more, ImaginaryResidual reference) {
        ImaginaryResidual.Slopes s = reference.slopes(view, more, sampling);
        return new ImaginaryResidual.Fit(
                s.qq() + restraint(reference, s.ratio()) * Math.pow(delay + more, 2), s.ratio());
    }

    /** The further delay that Gauss-Newton steps reach from a start. */
    private double descend(Spectrum view, double delay, double start, ImaginaryResidual reference) {
        double more = start;
        double change = 1;
        for (int step = 0; step < STEPS && Math.abs(change) >= SETTLED; step++) {
            ImaginaryResidual.Slopes s = reference.slopes(view, more, sampling);
            double restraint = restraint(reference, s.ratio());
            change = limited(-(s.qg() + restraint * (delay + more)) / (s.gg() + restraint));
            more += change;
        }
        return more;
    }

    /** A step of at most half a sample, within which the phase is close to linear. */
    static double limited(double change) {
        return Double.isNaN(change) ? 0 : Math.max(-0.5, Math.min(0.5, change));
    }
}
