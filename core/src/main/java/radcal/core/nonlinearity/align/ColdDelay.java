package radcal.core.nonlinearity.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import radcal.core.spectrum.Spectrum;

/**
 * The delay of the cold views against the hot ones, as a straight line in time. Two sources alone cannot tell it, so it is the
 * one with which some linear views of other sources, each at its own best delay, come out real.
 *
 * @param whole samples, to which the line adds {@code offset} and {@code slope} times a place from −1 to 1
 * @param misfit the mean logarithm of the other views' misfit, where a good view has 0
 * @param residual the same of their imaginary power, which tells finer differences
 * @param usual the size of delay that most of them have
 */
public record ColdDelay(int whole, double offset, double slope, double misfit, double residual, double usual) {
    /** The share of the imaginary power that another whole sample must remove to be believed. */
    private static final double DECISIVE = 0.01;

    /** A linear view with its calibration, and its time's place along the line. */
    public record Probe(Spectrum view, ImaginaryResidual reference, double place) {
        private Probe onFewChannels() {
            return new Probe(
                    reference.few().channels().of(view), reference.few().reference(), place);
        }
    }

    /** The mean logarithm of the misfit of some views as they stand. */
    public static double misfit(List<Probe> probes) {
        double sum = 0;
        for (Probe probe : probes) {
            sum += logMisfit(probe.reference.fit(probe.view), probe.reference) / probes.size();
        }
        return sum;
    }

    private static double logMisfit(ImaginaryResidual.Fit fit, ImaginaryResidual reference) {
        return Math.log(Math.max(1, reference.misfit(fit)));
    }

    /** The line that starts from the first of some whole samples, unless one from another is decisively better. The mirror
     * image of the cold views' phase fits nearly as well as the true one, and costs kelvins. */
    public static ColdDelay of(List<Probe> probes, SubsampleAlignment jitter, int[] starts) {
        if (probes.isEmpty()) {
            return new ColdDelay(starts[0], 0, 0, 0, 0, 0);
        }
        List<Probe> few = probes.stream().map(Probe::onFewChannels).toList();
        SubsampleAlignment onFew = probes.get(0).reference.few().channels().of(jitter);
        List<ColdDelay> rough = Arrays.stream(starts)
                .mapToObj(whole -> new ColdDelay(whole, 0, 0, 0, 0, 0).settled(few, onFew))
                .toList();
        double limit = rough.stream().mapToDouble(ColdDelay::residual).min().orElseThrow()
                + Math.log(SubsampleAlignment.OUTCLASSED);
        List<ColdDelay> rivals = new ArrayList<>();
        for (ColdDelay one : rough) {
            if (!(one.residual > limit) && rivals.stream().noneMatch(one::near)) {
                rivals.add(one);
            }
        }
        return rivals.stream()
                .map(one -> one.settled(probes, jitter))
                .reduce(ColdDelay::orBetter)
                .orElseThrow();
    }

    private boolean near(ColdDelay other) {
        return Math.abs(whole + offset - other.whole - other.offset) + Math.abs(slope - other.slope)
                < SubsampleAlignment.SAME;
    }

    /** This, unless another is decisively better. */
    public ColdDelay orBetter(ColdDelay other) {
        return other.residual < residual - DECISIVE ? other : this;
    }

    /** The line that Gauss-Newton steps reach from this one. */
    private ColdDelay settled(List<Probe> probes, SubsampleAlignment jitter) {
        double prior = 1 / (jitter.samples() * jitter.samples());
        double offset = this.offset;
        double slope = this.slope;
        double[] own = new double[probes.size()];
        for (int step = 1; ; step++) {
            Normal sums = new Normal(prior, 0, prior, -prior * offset, -prior * slope);
            double misfit = 0;
            double residual = 0;
            for (int p = 0; p < own.length; p++) {
                Probe probe = probes.get(p);
                ImaginaryResidual reference =
                        probe.reference.withColdAdvanced(whole + offset + slope * probe.place, jitter.sampling());
                Spectrum view =
                        new Spectrum(probe.view.re().clone(), probe.view.im().clone());
                double delay = jitter.align(view, 0, reference);
                own[p] = Math.abs(delay);
                ImaginaryResidual.ColdSlopes slopes = reference.coldSlopes(view, jitter.sampling());
                ImaginaryResidual.Fit fit = new ImaginaryResidual.Fit(
                        slopes.own().qq(), slopes.own().ratio());
                misfit += logMisfit(fit, reference) / own.length;
                residual += Math.log(fit.residual() + reference.variance(fit.ratio(), SubsampleAlignment.MODEL_ERROR))
                        / own.length;
                sums = sums.plus(slopes, delay, reference, probe, jitter);
            }
            double determinant = sums.offsetOffset * sums.slopeSlope - sums.offsetSlope * sums.offsetSlope;
            double moreOffset = SubsampleAlignment.limited(
                    (sums.onOffset * sums.slopeSlope - sums.onSlope * sums.offsetSlope) / determinant);
            double moreSlope = SubsampleAlignment.limited(
                    (sums.onSlope * sums.offsetOffset - sums.onOffset * sums.offsetSlope) / determinant);
            offset += moreOffset;
            slope += moreSlope;
            if (step == SubsampleAlignment.STEPS
                    || Math.abs(moreOffset) + Math.abs(moreSlope) < SubsampleAlignment.SETTLED) {
                Arrays.sort(own);
                return new ColdDelay(whole, offset, slope, misfit, residual, own[(own.length - 1) / 2]);
            }
        }
    }

    /** The normal equations of the line's offset and slope: their matrix, and what pulls on each. */
    private record Normal(double offsetOffset, double offsetSlope, double slopeSlope, double onOffset, double onSlope) {
        /** With a view whose own delay is eliminated. One that nothing explains gets little weight. */
        Normal plus(
                ImaginaryResidual.ColdSlopes cold,
                double delay,
                ImaginaryResidual reference,
                Probe probe,
                SubsampleAlignment jitter) {
            double place = probe.place;
            ImaginaryResidual.Slopes s = cold.own();
            double restraint = jitter.restraint(reference, s.ratio());
            double variance = Math.max(
                    reference.variance(s.ratio(), SubsampleAlignment.MODEL_ERROR), s.qq() / probe.view.re().length);
            double curve = (cold.hh() - cold.gh() * cold.gh() / (s.gg() + restraint)) / variance;
            double pull = -(cold.qh() - cold.gh() * (s.qg() + restraint * delay) / (s.gg() + restraint)) / variance;
            return new Normal(
                    offsetOffset + curve,
                    offsetSlope + curve * place,
                    slopeSlope + curve * place * place,
                    onOffset + pull,
                    onSlope + pull * place);
        }
    }
}
