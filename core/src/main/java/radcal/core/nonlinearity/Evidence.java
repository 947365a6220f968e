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

    /** The best estimate, with the laboratory's terms as the prior. */
    public Terms terms(Mu lab, Baseline baseline) {
        if (!baseline.usable()) {
            return baseline.terms(lab);
        }
        Estimate found = estimate(lab, baseline, AGEING);
        double uncertainty = Math.hypot(found.uncertainty(Terms.CUBE_AS_SQUARE * received), baseline.uncertainty());
        return new Terms(new Mu(found.mu, uncertainty), found.nu);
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
                        || cube > Math.max(BEYOND_DOUBT * Math.sqrt(own.nuNu), HARMLESS_CUBE / (received * received)));
    }

    /** With a prior that lets μ move by some share. It holds the terms' joint effect, which is what a campaign measures. */
    public Estimate estimate(Mu lab, Baseline baseline, double freedom) {
        Terms prior = baseline.terms(lab);
        double weight = Terms.CUBE_AS_SQUARE * received;
        double onBoth = 1
                / (Math.pow(freedom * lab.value(), 2)
                        + Math.pow(lab.uncertainty(), 2)
                        + Math.pow(freedom / AGEING * NEW_SQUARE / received, 2));
        double onCube = 1 / (Math.pow(NEW_CUBE / (received * received), 2) + Math.pow(CUBE_AGEING * prior.cubic(), 2));
        double gain = baseline.gain();
        onCube = gain == 1 ? onCube : PINNED * (nuNu + onCube);
        double a = gain * gain * muMu + onBoth;
        double b = gain * gain * muNu + onBoth * weight;
        double c = gain * gain * nuNu + onBoth * weight * weight + onCube;
        double pullMu = gain * mu + onBoth * prior.equivalent(received);
        double pullNu = gain * nu + onBoth * weight * prior.equivalent(received) + onCube * prior.cubic();
        double determinant = a * c - b * b;
        return new Estimate(
                (pullMu * c - pullNu * b) / determinant,
                (pullNu * a - pullMu * b) / determinant,
                c / determinant,
                -b / determinant,
                a / determinant);
    }
}
