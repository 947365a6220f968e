package radcal.core.nonlinearity.align;

import java.util.List;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * The delays of one source's views against their mean, in samples, from the phase of each against the first.
 *
 * @param variance what noise gives each delay
 * @param drifting whether the views change in size by enough to explain their change of phase
 */
record SourceDelays(double[] delays, double variance, boolean drifting) {
    /** The optics' own emission turns a view by up to so many times the share by which it changes its size. A delay changes no size. */
    private static final double TURN_PER_SIZE = 2;

    /** Radians from one view to the next, which no such change reaches. */
    private static final double LARGEST_TURN = 0.02;

    /** Σ n·a·b* by its real and imaginary part, and the real part of Σ n²·a·b*, where n is the wavenumber in steps. */
    private record Cross(double re, double im, double weighted) {
        static Cross of(Spectrum a, Spectrum b, int first) {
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
            return new Cross(re, im, weighted);
        }
    }

    /** For at least two views that are in step by whole samples. */
    static SourceDelays of(List<RawScan> views, Sampling sampling) {
        Spectrum reference = views.get(0).spectrum();
        Cross own = Cross.of(reference, reference, sampling.grid().first());
        double radiansPerSample = 2 * Math.PI * sampling.cycles() * own.weighted / own.re;
        double[] delays = new double[views.size()];
        double variance = 0;
        double sum = 0;
        double size = own.re;
        double turns = 0;
        double changes = 0;
        for (int i = 1; i < delays.length; i++) {
            Cross cross =
                    Cross.of(views.get(i).spectrum(), reference, sampling.grid().first());
            delays[i] = -Math.atan2(cross.im, cross.re) / radiansPerSample;
            sum += delays[i];
            turns += Math.pow((delays[i] - delays[i - 1]) * radiansPerSample, 2);
            changes += Math.pow((Math.hypot(cross.re, cross.im) - size) / own.re, 2);
            size = Math.hypot(cross.re, cross.im);
            variance += Math.pow(views.get(i).noise() / radiansPerSample, 2)
                    * sampling.length()
                    / 2
                    * own.weighted
                    / (cross.re * cross.re + cross.im * cross.im);
        }
        for (int i = 0; i < delays.length; i++) {
            delays[i] -= sum / delays.length;
        }
        return new SourceDelays(
                delays,
                variance / (delays.length - 1),
                turns < TURN_PER_SIZE * TURN_PER_SIZE * changes
                        && turns < LARGEST_TURN * LARGEST_TURN * (delays.length - 1));
    }

    /** The standard deviation that noise does not explain; 0 unless χ² is over five of its own standard deviations too large. */
    double jitter() {
        int freedom = delays.length - 1;
        double scatter = Math.pow(Moments.of(delays).deviation(), 2);
        return !drifting && freedom * scatter > variance * (freedom + 5 * Math.sqrt(2.0 * freedom) + 10)
                ? Math.sqrt(scatter - variance)
                : 0;
    }
}
