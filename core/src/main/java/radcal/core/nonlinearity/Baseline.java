package radcal.core.nonlinearity;

import java.util.Collection;
import radcal.core.statistics.Moments;

/**
 * What the artefacts outside the band said in the laboratory, where μ was known. Real electronics filter those frequencies, so
 * in orbit they are read against this.
 *
 * @param gain the artefacts' μ over the campaign's; 1 where the two agree within their uncertainty, and 0 where the artefacts
 *     are of no use
 * @param uncertainty the standard uncertainty that this comparison leaves in a μ from artefacts
 * @param cubic ν where the campaign showed one, or else 0; behind a filter it cannot be told, and stays 0 in orbit too
 * @param received the radiance received from the warmest source
 */
public record Baseline(double gain, double uncertainty, double cubic, double received) {
    /** For a μ without a campaign: the electronics are taken to pass the artefacts. */
    public static final Baseline NONE = new Baseline(1, 0, 0, 0);

    /** For records that have no artefacts. */
    public static final Baseline BLIND = new Baseline(0, 0, 0, 0);

    /** Fitted from zero to a radiance I, a cubic term passes for a square one this many times ν·I. */
    public static final double CUBE_IN_FIT = 4.0 / 3;

    private static final double SIGNIFICANT = 3;
    private static final double WEAKEST_GAIN = 0.3;

    /** One gain describes a filter only so well, as a share of what it removes. */
    private static final double FILTER_DOUBT = 0.1;

    /** From a campaign's μ, and its artefacts with the warmest source as their blackbody. It may have shown a filter in another way. */
    public static Baseline of(Mu fitted, Evidence evidence, boolean filtered) {
        double received = evidence.received();
        Evidence.Estimate free = evidence.estimate(fitted, NONE, 10);
        double cubic = Math.abs(free.nu()) > SIGNIFICANT * Math.sqrt(free.nuNu()) ? free.nu() : 0;
        double seen = free.mu() + CUBE_IN_FIT * free.nu() * received;
        double noise = free.uncertainty(CUBE_IN_FIT * received);
        double doubt = Math.hypot(noise, fitted.uncertainty());
        if (!filtered && Math.abs(seen - fitted.value()) <= SIGNIFICANT * doubt) {
            return new Baseline(1, Math.hypot(noise, seen - fitted.value()), cubic, received);
        }
        seen = evidence.mu() / evidence.muMu();
        double gain = seen / fitted.value();
        return gain > WEAKEST_GAIN && gain < 1 / WEAKEST_GAIN
                ? new Baseline(
                        gain,
                        Math.hypot(
                                noise / gain, Math.hypot(fitted.uncertainty(), FILTER_DOUBT * (seen - fitted.value()))),
                        0,
                        received)
                : new Baseline(0, fitted.uncertainty(), 0, received);
    }

    /** The mean over some campaigns' files. */
    public static Baseline mean(Collection<Baseline> all) {
        return new Baseline(
                all.stream().allMatch(Baseline::usable)
                        ? Moments.of(all, Baseline::gain).mean()
                        : 0,
                Moments.of(all, Baseline::uncertainty).rms(),
                Moments.of(all, Baseline::cubic).mean(),
                Moments.of(all, Baseline::received).mean());
    }

    public boolean usable() {
        return gain > 0;
    }

    /** A campaign's μ, split into the square and the cubic term that it stands for. */
    public Terms terms(Mu lab) {
        return new Terms(new Mu(lab.value() - CUBE_IN_FIT * cubic * received, lab.uncertainty()), cubic);
    }
}
