package radcal.core.nonlinearity;

import java.util.Collection;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import radcal.core.statistics.Moments;

/**
 * What the artefacts outside the band said in the laboratory, where μ was known. Real electronics filter those frequencies, so
 * in orbit they are read against this.
 *
 * @param gain the artefacts' μ over the campaign's; 1 where there is no filter, and 0 where the artefacts
 *     are of no use
 * @param uncertainty the standard uncertainty that this comparison leaves in a μ from artefacts
 * @param cubic ν where the campaign showed one, or else 0
 * @param received the radiance received from the warmest source
 * @param proof absent for a μ that was imported, or fitted without one
 */
public record Baseline(double gain, double uncertainty, double cubic, double received, Optional<Proof> proof) {
    /** For a μ without a campaign: the electronics are taken to pass the artefacts. */
    public static final Baseline NONE = new Baseline(1, 0, 0, 0, Optional.empty());

    /** For records that have no artefacts. */
    public static final Baseline BLIND = new Baseline(0, 0, 0, 0, Optional.empty());

    /** Fitted from zero to a radiance I, a cubic term passes for a square one this many times ν·I. */
    public static final double CUBE_IN_FIT = 4.0 / 3;

    /** The mean over some campaigns' files. */
    public static Baseline mean(Collection<Baseline> all) {
        return new Baseline(
                all.stream().allMatch(Baseline::usable)
                        ? Moments.of(all, Baseline::gain).mean()
                        : 0,
                Moments.of(all, Baseline::uncertainty).rms(),
                Moments.of(all, Baseline::cubic).mean(),
                Moments.of(all, Baseline::received).mean(),
                Optional.of(all.stream().flatMap(one -> one.proof.stream()).toList())
                        .filter(proofs -> proofs.size() == all.size())
                        .map(Proof::mean));
    }

    public boolean usable() {
        return gain > 0;
    }

    /** A campaign's μ, split into the square and the cubic term that it stands for. */
    public Terms terms(Mu lab) {
        return new Terms(new Mu(lab.value() - CUBE_IN_FIT * cubic * received, lab.uncertainty()), cubic);
    }

    /** The terms that the artefacts give while the detector is as it was in the laboratory. */
    Terms seen(Mu lab) {
        Terms terms = terms(lab);
        return proof.filter(found -> !Double.isNaN(found.artefactMu()))
                .map(found -> new Terms(new Mu(found.artefactMu(), 0), found.artefactNu()))
                .orElse(new Terms(new Mu(gain * terms.mu().value(), 0), gain * cubic));
    }

    /** One figure of the proof; NaN without one. */
    public double proved(ToDoubleFunction<Proof> figure) {
        return proof.map(figure::applyAsDouble).orElse(Double.NaN);
    }
}
