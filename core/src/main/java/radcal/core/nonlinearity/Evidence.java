package radcal.core.nonlinearity;

import java.util.Optional;

/**
 * What the artefacts outside the band say about a detector's μ and ν, in a form that adds over views and granules: the
 * inverse of their covariance, and that matrix times their estimate.
 *
 * @param received the radiance received from the blackbody, as a weighted mean
 */
public record Evidence(double received, double muMu, double muNu, double nuNu, double mu, double nu) {
    /** How far μ may have moved from the laboratory's before there is evidence, as a share of it. */
    private static final double AGEING = 0.1;

    /** The same for a linear detector, and for a cubic term, as shares of the blackbody's signal. */
    private static final double NEW_SQUARE = 0.002;

    private static final double NEW_CUBE = 0.003;
    private static final double CUBE_AGEING = 0.3;
    /** The standard uncertainties from which a departure counts. */
    public static final double BEYOND_DOUBT = 4.5;

    /** Smaller departures, as shares of the blackbody's signal, cost under about 0.07 K. */
    private static final double HARMLESS_SQUARE = 0.002;

    private static final double HARMLESS_CUBE = 0.004;

    /** A change is followed from this share of what is harmless. */
    private static final double WORTH_FOLLOWING = 0.25;
    /** The share of a change that is in doubt however quiet the counts are, and the same behind a filter, which hides the cubic term. */
    private static final double OF_CHANGE = 0.02;

    private static final double OF_FILTERED_CHANGE = 0.1;
    /** A change of fewer standard uncertainties is not followed at all. */
    private static final double IN_DOUBT = 2;
    /** The terms of a detector of which nothing is known, as shares of the blackbody's signal. */
    private static final double ANY_SQUARE = 0.02;

    private static final double ANY_CUBE = 0.1;
    /** The weight that keeps a term at its prior, over that of the evidence. */
    private static final double PINNED = 1e6;

    /** Both terms with their covariance. */
    public record Estimate(double mu, double nu, double muMu, double muNu, double nuNu) {
        /** The standard uncertainty of μ + weight·ν. */
        public double uncertainty(double weight) {
            return Math.sqrt(Math.max(0, muMu + weight * (2 * muNu + weight * nuNu)));
        }
    }

    public Evidence plus(Evidence other) {
        return new Evidence(
                (received * muMu + other.received * other.muMu) / (muMu + other.muMu),
                muMu + other.muMu,
                muNu + other.muNu,
                nuNu + other.nuNu,
                mu + other.mu,
                nu + other.nu);
    }

    /** The best estimate, with the laboratory's terms as the prior. Those stand as far as the change is in doubt. */
    public Terms terms(Mu lab, Baseline baseline) {
        Terms prior = baseline.terms(lab);
        if (!baseline.usable()) {
            return prior;
        }
        Estimate found = estimate(lab, baseline, AGEING);
        double share = Math.max(0, 1 - Math.pow(IN_DOUBT / significance(found, prior, baseline), 4));
        double change = found.mu - prior.mu().value();
        double uncertainty = Math.sqrt(Math.pow(found.uncertainty(Terms.CUBE_AS_SQUARE * received), 2)
                + Math.pow(baseline.uncertainty(), 2)
                + Math.pow(lab.uncertainty(), 2)
                + Math.pow((baseline.gain() == 1 ? OF_CHANGE : OF_FILTERED_CHANGE) * change, 2));
        // A filter hides the cubic term, which then grows as the square of the other.
        double more = baseline.gain() == 1 || prior.cubic() == 0
                ? 0
                : 2
                        * prior.cubic()
                        * change
                        / (prior.mu().value() + 2 * Terms.CUBE_AS_SQUARE * received * prior.cubic());
        return new Terms(
                new Mu(prior.mu().value() + share * (change - Terms.CUBE_AS_SQUARE * received * more), uncertainty),
                prior.cubic() + share * (found.nu - prior.cubic() + more));
    }

    /** By how many standard uncertainties an estimate differs from some terms, in their joint effect or in the cubic one. */
    private double significance(Estimate own, Terms used, Baseline baseline) {
        double weight = Terms.CUBE_AS_SQUARE * received;
        return Math.max(
                Math.abs(own.mu + weight * own.nu - used.equivalent(received))
                        / Math.hypot(own.uncertainty(weight), baseline.uncertainty()),
                Math.abs(own.nu - used.cubic()) / cubeUncertainty(own, baseline));
    }

    private static double cubeUncertainty(Estimate own, Baseline baseline) {
        double ofLab = baseline.proved(Proof::artefactNuUncertainty);
        return Math.sqrt(own.nuNu + (ofLab > 0 ? ofLab * ofLab : 0));
    }

    /** Whether the detector has changed from some terms beyond doubt, and by enough to be worth following. */
    public boolean hasChanged(Terms used, Mu lab, Baseline baseline) {
        Estimate own = estimate(lab, baseline, 10 * AGEING);
        double square = Math.abs(own.mu + Terms.CUBE_AS_SQUARE * received * own.nu - used.equivalent(received));
        return significance(own, used, baseline) > BEYOND_DOUBT
                && (square > WORTH_FOLLOWING * HARMLESS_SQUARE / received
                        || Math.abs(own.nu - used.cubic()) > WORTH_FOLLOWING * HARMLESS_CUBE / (received * received));
    }

    /** What the artefacts say by themselves, from a start that only keeps the estimate finite. */
    public Estimate alone(Mu start) {
        return solve(
                new Terms(start, 0),
                1 / (Math.pow(start.value(), 2) + Math.pow(ANY_SQUARE / received, 2)),
                Math.pow(received * received / ANY_CUBE, 2),
                1,
                mu,
                nu);
    }

    /** The terms with nearly no weight on the laboratory's μ. */
    public Terms freely(Mu lab, Baseline baseline) {
        Estimate own = estimate(lab, baseline, 10 * AGEING);
        return new Terms(new Mu(own.mu, own.uncertainty(Terms.CUBE_AS_SQUARE * received)), own.nu);
    }

    /** The same, if they contradict some that are in use beyond doubt. */
    public Optional<Terms> contradicting(Terms used, Mu lab, Baseline baseline) {
        if (!baseline.usable()) {
            return Optional.empty();
        }
        Estimate own = estimate(lab, baseline, 10 * AGEING);
        Terms found = freely(lab, baseline);
        double doubt = found.mu().uncertainty();
        double square = Math.abs(found.equivalent(received) - used.equivalent(received));
        double cube = Math.abs(own.nu - used.cubic());
        double known = Math.max(used.mu().uncertainty(), baseline.uncertainty());
        return Optional.of(found)
                .filter(unused -> square > Math.max(BEYOND_DOUBT * Math.hypot(doubt, known), HARMLESS_SQUARE / received)
                        || cube
                                > Math.max(
                                        BEYOND_DOUBT * cubeUncertainty(own, baseline),
                                        HARMLESS_CUBE / (received * received)));
    }

    /** With a prior that lets μ move by some share. It holds the terms' joint effect, which is what a campaign measures. */
    public Estimate estimate(Mu lab, Baseline baseline, double freedom) {
        Terms prior = baseline.terms(lab);
        double onBoth = 1
                / (Math.pow(freedom * lab.value(), 2)
                        + Math.pow(lab.uncertainty(), 2)
                        + Math.pow(freedom / AGEING * NEW_SQUARE / received, 2));
        double onCube = 1 / (Math.pow(NEW_CUBE / (received * received), 2) + Math.pow(CUBE_AGEING * prior.cubic(), 2));
        double gain = baseline.gain();
        // Only their change since the laboratory counts, so that what two terms cannot describe is no ageing.
        Terms seen = baseline.seen(lab);
        double offMu = seen.mu().value() - gain * prior.mu().value();
        double offNu = seen.cubic() - gain * prior.cubic();
        return solve(
                prior,
                onBoth,
                gain == 1 ? onCube : PINNED * (nuNu + onCube),
                gain,
                mu - muMu * offMu - muNu * offNu,
                nu - muNu * offMu - nuNu * offNu);
    }

    /** With the weights of the prior on the terms' joint effect and on the cubic one, and with what the artefacts pull on each. */
    private Estimate solve(Terms prior, double onBoth, double onCube, double gain, double onMu, double onNu) {
        double weight = Terms.CUBE_AS_SQUARE * received;
        double a = gain * gain * muMu + onBoth;
        double b = gain * gain * muNu + onBoth * weight;
        double c = gain * gain * nuNu + onBoth * weight * weight + onCube;
        double pullMu = gain * onMu + onBoth * prior.equivalent(received);
        double pullNu = gain * onNu + onBoth * weight * prior.equivalent(received) + onCube * prior.cubic();
        double determinant = a * c - b * b;
        return new Estimate(
                (pullMu * c - pullNu * b) / determinant,
                (pullNu * a - pullMu * b) / determinant,
                c / determinant,
                -b / determinant,
                a / determinant);
    }
}
