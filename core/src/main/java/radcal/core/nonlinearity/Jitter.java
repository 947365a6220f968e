package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * Aligns the views of one detector and sweep to a fraction of a sample. Every delay is drawn towards zero as far as noise
 * leaves it in doubt, so a steady instrument's views stay as they are.
 *
 * @param samples the standard deviation of zero path difference from view to view; 0 where none shows
 */
record Jitter(double samples, Sampling sampling) {
    /** What is assumed while looking for jitter. */
    static final double SOUGHT = 0.3;

    /** From here on, a view may well lie nearer to the next sample than to its own. */
    private static final double CROSSES_SAMPLES = 0.1;

    /** Radians at the top of the band; less changes no result by a millikelvin. */
    private static final double HARMLESS_PHASE = 1e-3;

    /** A wrong μ gives scenes less of a delay than this. */
    private static final double LEAST_IN_SCENES = 0.03;

    /** A source's temperature turns the phase of its views, so those further apart than this say nothing of jitter. */
    private static final double SAME_SOURCE_KELVIN = 2;

    /** The imaginary part that no delay should be made to explain, relative to the blackbody's signal. */
    private static final double MODEL_ERROR = 1e-4;

    private static final double SIGNIFICANT = 4;
    private static final int STEPS = 5;
    private static final double SETTLED = 1e-3;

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
    static Jitter within(List<List<Reading>> sources, Granule granule, Sampling sampling) {
        List<Group> groups = new ArrayList<>();
        double jitter = 0;
        for (List<Reading> views : sources) {
            if (views.size() > 1 && steady(views, granule)) {
                groups.add(measure(views, sampling));
                jitter = Math.max(jitter, groups.get(groups.size() - 1).jitter());
            }
        }
        if (!(jitter * 2 * Math.PI * sampling.spacing() * sampling.grid().last() > HARMLESS_PHASE)) {
            return new Jitter(0, sampling);
        }
        for (Group group : groups) {
            double trust = jitter * jitter / (jitter * jitter + group.noise);
            for (int i = 0; i < group.delays.length && trust > 0; i++) {
                group.views.get(i).advance(trust * group.delays[i], sampling);
            }
        }
        return new Jitter(jitter, sampling);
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
    boolean explains(int slip) {
        return slip == 0 || (samples > CROSSES_SAMPLES && Math.abs(slip) <= Math.ceil(4 * samples));
    }

    /** The weight that holds a view's delay to zero. */
    private double restraint(Quadrature reference, double ratio) {
        return reference.variance(ratio, MODEL_ERROR) / (samples * samples);
    }

    /** How a view would fit once a small delay of its own is taken out. */
    Quadrature.Fit fit(Spectrum view, Quadrature reference) {
        if (samples == 0) {
            return reference.fit(view);
        }
        Quadrature.Slopes s = reference.slopes(view, sampling);
        double delay = Math.max(-0.6, Math.min(0.6, -s.qg() / (s.gg() + restraint(reference, s.ratio()))));
        return new Quadrature.Fit(Math.max(0, s.qq() + delay * (2 * s.qg() + delay * s.gg())), s.ratio());
    }

    /** Takes out the delay that leaves a view with the least imaginary part. */
    void align(Reading view, Quadrature reference) {
        for (int step = 0; step < STEPS && samples > 0; step++) {
            Quadrature.Slopes s = reference.slopes(view.spectrum, sampling);
            double restraint = restraint(reference, s.ratio());
            double change = limited(-(s.qg() + restraint * view.delay) / (s.gg() + restraint));
            view.advance(change, sampling);
            if (Math.abs(change) < SETTLED) {
                return;
            }
        }
    }

    private static double limited(double change) {
        return Double.isNaN(change) ? 0 : Math.max(-0.5, Math.min(0.5, change));
    }

    /** The jitter that most of some linear views show, where the calibration views were too few or too close to show it. */
    static Jitter among(List<Reading> probes, References references, Sampling sampling) {
        double[] delays = new double[probes.size()];
        for (int p = 0; p < delays.length; p++) {
            Quadrature reference = references.at(probes.get(p).time).quadrature;
            Quadrature.Slopes s = reference.slopes(probes.get(p).spectrum, sampling);
            // A delay must explain most of the imaginary part. Any other fault is flagged, and not aligned away.
            double explained = s.qg() * s.qg() / s.gg();
            boolean clear = explained > SIGNIFICANT * SIGNIFICANT * reference.variance(s.ratio(), MODEL_ERROR)
                    && s.qq() - explained
                            < explained / 10
                                    + 2
                                            * reference.variance(s.ratio(), 0)
                                            * sampling.grid().count();
            delays[p] = clear ? Math.abs(s.qg() / s.gg()) : 0;
        }
        Arrays.sort(delays);
        double usual = delays.length == 0 ? 0 : delays[(delays.length - 1) / 2];
        return new Jitter(usual > LEAST_IN_SCENES ? Math.min(SOUGHT, 2 * usual) : 0, sampling);
    }

    /**
     * The delay of the cold views against the hot ones, as a straight line in time. Two sources alone cannot tell it, so it is
     * the one with which some linear views of other sources, each at its own best delay, come out real.
     *
     * @param place a time's place along the line, from −1 to 1; always 0 for a constant delay
     */
    DoubleUnaryOperator between(List<Reading> probes, References references, DoubleUnaryOperator place) {
        List<Quadrature> unmoved = probes.stream()
                .map(probe -> references.at(probe.time).quadrature)
                .toList();
        double[] line = new double[2];
        for (int step = 0; step < STEPS; step++) {
            double prior = 1 / (samples * samples);
            double[] sums = {prior, 0, prior, -prior * line[0], -prior * line[1]};
            for (int p = 0; p < probes.size(); p++) {
                Reading probe = probes.get(p);
                double at = place.applyAsDouble(probe.time);
                Quadrature reference = unmoved.get(p).withColdAdvanced(line[0] + line[1] * at, sampling);
                align(probe, reference);
                Quadrature.Slopes s = reference.slopes(probe.spectrum, sampling);
                double restraint = restraint(reference, s.ratio());
                double variance = reference.variance(s.ratio(), MODEL_ERROR);
                // The probe's own delay is eliminated.
                double curve = (s.hh() - s.gh() * s.gh() / (s.gg() + restraint)) / variance;
                double pull = -(s.qh() - s.gh() * (s.qg() + restraint * probe.delay) / (s.gg() + restraint)) / variance;
                double[] terms = {curve, curve * at, curve * at * at, pull, pull * at};
                Arrays.setAll(sums, i -> sums[i] + terms[i]);
            }
            double determinant = sums[0] * sums[2] - sums[1] * sums[1];
            double offset = limited((sums[3] * sums[2] - sums[4] * sums[1]) / determinant);
            double slope = limited((sums[4] * sums[0] - sums[3] * sums[1]) / determinant);
            line[0] += offset;
            line[1] += slope;
            if (Math.abs(offset) + Math.abs(slope) < SETTLED) {
                break;
            }
        }
        return time -> line[0] + line[1] * place.applyAsDouble(time);
    }
}
