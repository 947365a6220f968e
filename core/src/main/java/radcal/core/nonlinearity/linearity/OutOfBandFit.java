package radcal.core.nonlinearity.linearity;

import java.util.List;
import java.util.Optional;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.OutOfBand;

/**
 * Estimates the non-linearity from some views of one detector and sweep. A linear interferogram has no spectrum outside its band, so the terms
 * are those for which u + s·u² + c·u³ has the least there. This extends Eq. 14 to 18 of Guo et al. to a cubic term and to many views.
 */
public final class OutOfBandFit {
    /** With fewer numbers outside the band, the noise cannot be told from the misfit. */
    private static final int LEAST_VALUES = 64;

    private static final int STEPS = 3;

    /** The step of the derivatives, as a share of the blackbody's signal. */
    private static final double NUDGE = 1e-5;

    /** What the model is good for, as a share of the artefacts, however quiet the counts are. */
    private static final double MODEL_ERROR = 1e-3;

    private final List<View> views;
    private final double received;
    private final double floor;
    private final double counts;

    /** A raw view, whose DC count lies so far above the cold view's total, with the noise of one sample. */
    public record View(OutOfBand spectra, double excess, double noise) {}

    /** With the share of the artefacts' amplitude that neither the terms nor noise explain, as behind a filter. */
    public record Result(Evidence evidence, double misfit) {}

    /** With the blackbody's radiance and counts, net of the cold source's, and the radiance received from that. */
    public OutOfBandFit(List<View> views, double received, double floor, double counts) {
        this.views = views;
        this.received = received;
        this.floor = floor;
        this.counts = counts;
    }

    /** What they say, by Gauss-Newton steps from some μ; empty where the band leaves no room beside it. */
    public Optional<Result> fit(Mu start) {
        if (views.isEmpty() || views.get(0).spectra.values() < LEAST_VALUES) {
            return Optional.empty();
        }
        Result result = about(start.value(), 0);
        for (int step = 1; step < STEPS; step++) {
            Evidence.Estimate next = result.evidence.alone(start);
            result = about(next.mu(), next.nu());
        }
        return Optional.of(result)
                .filter(found ->
                        found.evidence.muMu() > 0 && Double.isFinite(found.evidence.mu() + found.evidence.nu()));
    }

    private Result about(double mu, double nu) {
        double total = received + floor;
        double byMu = NUDGE / total;
        double byNu = byMu / total;
        CountPolynomial here = polynomial(mu, nu);
        CountPolynomial moreMu = polynomial(mu + byMu, nu);
        CountPolynomial moreNu = polynomial(mu, nu + byNu);
        double muMu = 0;
        double muNu = 0;
        double nuNu = 0;
        double onMu = 0;
        double onNu = 0;
        double leftover = 0;
        double uncorrected = 0;
        int values = 0;
        double noise = 0;
        for (View one : views) {
            OutOfBand view = one.spectra;
            double[] left = mix(here, one.excess);
            double[] ofMu = slope(mix(moreMu, one.excess), left, byMu);
            double[] ofNu = slope(mix(moreNu, one.excess), left, byNu);
            muMu += view.product(ofMu, ofMu);
            muNu += view.product(ofMu, ofNu);
            nuNu += view.product(ofNu, ofNu);
            onMu -= view.product(ofMu, left);
            onNu -= view.product(ofNu, left);
            leftover += view.product(left, left);
            uncorrected += view.p11();
            values += view.values();
            noise += view.noisePower(one.noise);
        }
        // What no change of the terms explains counts as noise, so a filter or a stray signal weakens the evidence.
        double explained = onMu * onMu / muMu;
        double variance = OutOfBand.NOISE_AT_CENTRE * Math.max(0, leftover - explained) / values
                + MODEL_ERROR * MODEL_ERROR * uncorrected / values;
        return new Result(
                new Evidence(
                        total,
                        muMu / variance,
                        muNu / variance,
                        nuNu / variance,
                        (onMu + muMu * mu + muNu * nu) / variance,
                        (onNu + muNu * mu + nuNu * nu) / variance),
                Math.sqrt(Math.max(0, leftover - explained - 2 * noise) / uncorrected));
    }

    private CountPolynomial polynomial(double mu, double nu) {
        return CountPolynomial.through(new Terms(new Mu(mu, 0), nu), received, floor, counts);
    }

    /** The weights of u, u² and u³ in the linear signal. That of u stays 1, or the fit would shrink the noise by it. */
    private static double[] mix(CountPolynomial polynomial, double level) {
        FrontEnd.Weights weights = polynomial.about(level);
        return new double[] {1, weights.square() / weights.gain(), weights.cube() / weights.gain()};
    }

    private static double[] slope(double[] to, double[] from, double step) {
        return new double[] {0, (to[1] - from[1]) / step, (to[2] - from[2]) / step};
    }
}
