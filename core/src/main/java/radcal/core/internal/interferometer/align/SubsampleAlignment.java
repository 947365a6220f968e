package radcal.core.internal.interferometer.align;

import java.util.ArrayList;
import java.util.List;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.nonlinearity.Granule;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * Aligns the views of one detector and sweep to a fraction of a sample. Every delay is drawn towards zero as far as noise
 * leaves it in doubt, so a steady instrument's views stay as they are.
 *
 * @param samples the standard deviation of zero path difference from view to view; 0 where none shows
 */
public record SubsampleAlignment(double samples, Sampling sampling) {
    /** What is assumed while looking for jitter. */
    public static final double SOUGHT = 0.3;

    /** From here on, a view may well lie nearer to the next sample than to its own. */
    private static final double CROSSES_SAMPLES = 0.16;

    /** Radians at the top of the band; less changes no result by a millikelvin. */
    private static final double HARMLESS_PHASE = 1e-3;

    /** Where else than at zero a view's delay is sought, in samples. */
    private static final double[] STARTS = {-0.7, 0.7};

    /** A source's temperature turns the phase of its views, so those further apart than this say nothing of jitter. */
    private static final double SAME_SOURCE_KELVIN = 2;

    /** The imaginary part that no delay should be made to explain, relative to the blackbody's signal. */
    public static final double MODEL_ERROR = 1e-4;

    public static final int STEPS = 8;
    public static final double SETTLED = 1e-3;

    /** The delays of one source's views against their mean, and the variance that noise gives each. */
    private record Group(List<Reading> views, double[] delays, double noise) {
        double jitter() {
            int freedom = delays.length - 1;
            double scatter = Math.pow(Moments.of(delays).deviation(), 2);
            return freedom * scatter > noise * (freedom + 5 * Math.sqrt(2.0 * freedom) + 10)
                    ? Math.sqrt(scatter - noise)
                    : 0;
        }
    }

    /** Brings each source's views, which are in step by whole samples, into step with each other. */
    public static SubsampleAlignment within(List<List<Reading>> sources, Granule granule, Sampling sampling) {
        List<Group> groups = new ArrayList<>();
        double jitter = 0;
        for (List<Reading> views : sources) {
            if (views.size() > 1 && steady(views, granule)) {
                groups.add(measure(views, sampling));
                jitter = Math.max(jitter, groups.get(groups.size() - 1).jitter());
            }
        }
        if (!(jitter * 2 * Math.PI * sampling.spacing() * sampling.grid().last() > HARMLESS_PHASE)) {
            return new SubsampleAlignment(0, sampling);
        }
        for (Group group : groups) {
            double trust = jitter * jitter / (jitter * jitter + group.noise);
            for (int i = 0; i < group.delays.length && trust > 0; i++) {
                group.views.get(i).advance(trust * group.delays[i], sampling);
            }
        }
        // A few views understate it more often than not.
        return new SubsampleAlignment(2 * jitter > CROSSES_SAMPLES ? Math.max(jitter, SOUGHT) : 2 * jitter, sampling);
    }

    private static boolean steady(List<Reading> views, Granule granule) {
        double first = granule.views().get(views.get(0).view).kelvin();
        for (Reading view : views) {
            if (Math.abs(granule.views().get(view.view).kelvin() - first) > SAME_SOURCE_KELVIN) {
                return false;
            }
        }
        return true;
    }

    private static Group measure(List<Reading> views, Sampling sampling) {
        Spectrum reference = views.get(0).spectrum;
        double turn = 2 * Math.PI * sampling.cycles();
        double[] own = cross(reference, reference, sampling.grid().first());
        double frequency = turn * own[2] / own[0];
        double[] delays = new double[views.size()];
        double noise = 0;
        double sum = 0;
        for (int i = 1; i < delays.length; i++) {
            double[] cross =
                    cross(views.get(i).spectrum, reference, sampling.grid().first());
            delays[i] = -Math.atan2(cross[1], cross[0]) / frequency;
            sum += delays[i];
            noise += Math.pow(views.get(i).noise / frequency, 2)
                    * sampling.length()
                    / 2
                    * own[2]
                    / (cross[0] * cross[0] + cross[1] * cross[1]);
        }
        for (int i = 0; i < delays.length; i++) {
            delays[i] -= sum / delays.length;
        }
        return new Group(views, delays, noise / (delays.length - 1));
    }

    /** Σ n·a·b* as its real and imaginary part, and the real part of Σ n²·a·b*, where n is the wavenumber in steps. */
    private static double[] cross(Spectrum a, Spectrum b, int first) {
        double re = 0;
        double im = 0;
        double weighted = 0;
        for (int k = 0; k < a.re().length; k++) {
            double n = first + k;
            double product = n * (a.re()[k] * b.re()[k] + a.im()[k] * b.im()[k]);
            re += product;
            weighted += n * product;
            im += n * (a.im()[k] * b.re()[k] - a.re()[k] * b.im()[k]);
        }
        return new double[] {re, im, weighted};
    }

    /** Whether a slip by whole samples is no more than this jitter. */
    public boolean explains(int slip) {
        return slip == 0 || (samples > CROSSES_SAMPLES && Math.abs(slip) <= Math.ceil(4 * samples));
    }

    /** The weight that holds a view's delay to zero. */
    public double restraint(ImaginaryResidual reference, double ratio) {
        return reference.variance(ratio, MODEL_ERROR) / (samples * samples);
    }

    /** How a view would fit once a small delay of its own is taken out. */
    public ImaginaryResidual.Fit fit(Spectrum view, ImaginaryResidual reference) {
        if (samples == 0) {
            return reference.fit(view);
        }
        ImaginaryResidual.Slopes s = reference.slopes(view, sampling);
        double delay = Math.max(-0.6, Math.min(0.6, -s.qg() / (s.gg() + restraint(reference, s.ratio()))));
        return new ImaginaryResidual.Fit(Math.max(0, s.qq() + delay * (2 * s.qg() + delay * s.gg())), s.ratio());
    }

    /**
     * Takes out the delay that leaves a view with the least imaginary part. A dim view, which is mostly the instrument's own
     * emission, has nearly as little at the mirror image of its phase, so the search starts on both sides as well.
     */
    public void align(Reading view, ImaginaryResidual reference) {
        if (samples == 0) {
            return;
        }
        Spectrum trial = Spectrum.zero(view.spectrum.re().length);
        double best = descend(view, 0, reference, trial);
        if (samples > CROSSES_SAMPLES) {
            ImaginaryResidual.Fit rival = cost(view, best, reference, trial);
            for (double start : STARTS) {
                double delay = descend(view, start, reference, trial);
                ImaginaryResidual.Fit found = cost(view, delay, reference, trial);
                if (!reference.impossible(found)
                        && (reference.impossible(rival) || reference.decisive(found.residual(), rival))) {
                    best = delay;
                    rival = found;
                }
            }
        }
        view.advance(best, sampling);
    }

    private ImaginaryResidual.Fit cost(Reading view, double more, ImaginaryResidual reference, Spectrum trial) {
        sampling.shift(view.spectrum, more, trial);
        ImaginaryResidual.Fit fit = reference.fit(trial);
        return new ImaginaryResidual.Fit(
                fit.residual() + restraint(reference, fit.ratio()) * Math.pow(view.delay + more, 2), fit.ratio());
    }

    /** The further delay that Gauss-Newton steps reach from a start. */
    private double descend(Reading view, double start, ImaginaryResidual reference, Spectrum trial) {
        double more = start;
        double change = 1;
        for (int step = 0; step < STEPS && Math.abs(change) >= SETTLED; step++) {
            sampling.shift(view.spectrum, more, trial);
            ImaginaryResidual.Slopes s = reference.slopes(trial, sampling);
            double restraint = restraint(reference, s.ratio());
            change = limited(-(s.qg() + restraint * (view.delay + more)) / (s.gg() + restraint));
            more += change;
        }
        return more;
    }

    public static double limited(double change) {
        return Double.isNaN(change) ? 0 : Math.max(-0.5, Math.min(0.5, change));
    }
}
