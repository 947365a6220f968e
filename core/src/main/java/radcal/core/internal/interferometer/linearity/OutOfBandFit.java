package radcal.core.internal.interferometer.linearity;

import java.util.List;
import java.util.Optional;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;
import radcal.core.spectrum.OutOfBand;
import radcal.core.spectrum.Sampling;

/** Some views of one detector and sweep, from whose spectra outside the band the non-linearity is estimated. */
public final class OutOfBandFit {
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

    /** A raw view, whose DC count lies so far above the cold view's total. */
    public record View(OutOfBand spectra, double excess) {
        public static View of(Reading raw, double excess, Sampling sampling) {
            return new View(OutOfBand.of(raw.centre, sampling), excess);
        }
    }

    /** With the blackbody's radiance and counts, net of the cold source's, and the radiance received from that. */
    public OutOfBandFit(List<View> views, double received, double floor, double counts) {
        this.views = views;
        this.received = received;
        this.floor = floor;
        this.counts = counts;
    }

    /** What they say, by Gauss-Newton steps from some μ; empty where the band leaves no room beside it. */
    public Optional<Evidence> evidence(Mu start) {
        if (views.isEmpty() || views.get(0).spectra.values() < LEAST_VALUES) {
            return Optional.empty();
        }
        Evidence evidence = about(start.value(), 0);
        for (int step = 1; step < STEPS; step++) {
            Evidence.Estimate next = evidence.estimate(start, Baseline.NONE, 1);
            evidence = about(next.mu(), next.nu());
        }
        return Optional.of(evidence).filter(found -> found.muMu() > 0 && Double.isFinite(found.mu() + found.nu()));
    }

    private Evidence about(double mu, double nu) {
        double total = received + floor;
        double byMu = NUDGE / total;
        double byNu = byMu / total;
        CountPolynomial here = bend(mu, nu);
        CountPolynomial moreMu = bend(mu + byMu, nu);
        CountPolynomial moreNu = bend(mu, nu + byNu);
        double[] sums = new double[7];
        int values = 0;
        for (View one : views) {
            OutOfBand view = one.spectra;
            double[] left = mix(here, one.excess);
            double[] ofMu = slope(mix(moreMu, one.excess), left, byMu);
            double[] ofNu = slope(mix(moreNu, one.excess), left, byNu);
            sums[0] += view.product(ofMu, ofMu);
            sums[1] += view.product(ofMu, ofNu);
            sums[2] += view.product(ofNu, ofNu);
            sums[3] -= view.product(ofMu, left);
            sums[4] -= view.product(ofNu, left);
            sums[5] += view.product(left, left);
            sums[6] += view.p11();
            values += view.values();
        }
        // What no change of the terms explains counts as noise, so a filter or a stray signal weakens the evidence.
        double explained = sums[3] * sums[3] / sums[0];
        double variance = OutOfBand.NOISE_AT_CENTRE * Math.max(0, sums[5] - explained) / values
                + MODEL_ERROR * MODEL_ERROR * sums[6] / values;
        return new Evidence(
                total,
                sums[0] / variance,
                sums[1] / variance,
                sums[2] / variance,
                (sums[3] + sums[0] * mu + sums[1] * nu) / variance,
                (sums[4] + sums[1] * mu + sums[2] * nu) / variance);
    }

    private CountPolynomial bend(double mu, double nu) {
        return new Terms(new Mu(mu, 0), nu).through(received, floor, counts);
    }

    /** The weights of u, u² and u³ in the linear signal. That of u stays 1, or the fit would shrink the noise by it. */
    private static double[] mix(CountPolynomial bend, double level) {
        return new double[] {1, bend.square(level) / bend.gain(level), bend.c() / bend.gain(level)};
    }

    private static double[] slope(double[] to, double[] from, double step) {
        return new double[] {0, (to[1] - from[1]) / step, (to[2] - from[2]) / step};
    }
}
