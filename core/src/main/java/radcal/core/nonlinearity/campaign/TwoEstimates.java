package radcal.core.nonlinearity.campaign;

import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Proof;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.linearity.OutOfBandFit;

/**
 * The fit inside the band beside that of the artefacts outside it. A source that is not as its thermometer says, or a drift, moves the first
 * and leaves the second alone. A filter does the reverse.
 *
 * @param terms those that serve, whose uncertainty includes the {@code disagreement}
 * @param fromArtefacts whether they are the artefacts'
 * @param filtered whether the electronics surely change the artefacts
 */
record TwoEstimates(Terms terms, double disagreement, boolean fromArtefacts, boolean filtered) {
    /** Artefacts of which two terms leave more than this share have been through a filter. */
    private static final double CLEAN = 0.01;
    /** The terms are taken to go on as a geometric series, and this share of the next one to bias the artefacts' estimate. */
    private static final double NEXT_TERM = 0.25;
    /** No estimate is trusted beyond this share. */
    private static final double LEAST_DOUBT = 0.001;
    /** From so many standard uncertainties on the two differ, and from so many on no thermometer explains it. */
    private static final double DIFFERENT = 2;

    private static final double IMPLAUSIBLE = 4;
    /** Sources that close to within this many times their noise, and so many kelvin, are as their thermometers say. */
    private static final double CLOSED_NOISE = 2;

    private static final double CLOSED_KELVIN = 0.002;
    /** So are sources that close to this share of what the artefacts' terms would leave. */
    private static final double CLOSED_SHARE = 0.01;
    /** With this share of their distance as a standard uncertainty, twice that spans both. */
    private static final double SPANNING = 0.6;
    /** Most of that bias cancels between the laboratory's blackbody and a granule's. */
    private static final double IN_A_CHANGE = 0.4;

    /** A drift moves the artefacts' μ by this share of what it moves the fit in the band. */
    private static final double DRIFT_IN_ARTEFACTS = 0.1;

    private static final double WEAKEST_GAIN = 0.3;
    /** One gain describes a filter only so well, as a share of what it removes. */
    private static final double FILTER_DOUBT = 0.1;

    /** How two sets of terms compare on the campaign's sources. */
    interface Sources {
        /** What some terms leave of each source, in kelvin. */
        double[] missed(Terms terms);

        /** The RMS that some terms leave, where the gain and the offset are free. */
        double scatter(Terms terms);

        /** The RMS that noise alone would leave. */
        double noise();
    }

    /** With the standard uncertainty of a source's temperature. */
    static TwoEstimates of(
            InBandFit.Fitted inBand,
            Sources sources,
            double kelvinUncertainty,
            Optional<OutOfBandFit.Result> artefacts) {
        Terms own = inBand.terms();
        if (artefacts.isEmpty()) {
            return new TwoEstimates(widened(own, inBand.gradient()), 0, false, false);
        }
        double received = artefacts.get().evidence().received();
        Terms other = terms(artefacts.get().evidence(), own.mu(), 1);
        double apart = apart(own, other, sources, received);
        double doubt = other.mu().uncertainty();
        boolean clean = artefacts.get().misfit() < CLEAN;
        boolean different = apart > DIFFERENT * Math.hypot(doubt, inBand.noise());
        boolean beyond = apart
                > IMPLAUSIBLE
                        * Math.hypot(doubt, widened(own, inBand.gradient()).mu().uncertainty());
        boolean plausible = !beyond || sources.scatter(other) <= IMPLAUSIBLE * kelvinUncertainty;
        boolean proved =
                sources.scatter(own) <= CLOSED_NOISE * sources.noise() + CLOSED_KELVIN && inBand.drift() < doubt;
        proved |= !plausible && sources.scatter(own) < CLOSED_SHARE * sources.scatter(other);
        if (different && (!clean || (beyond && proved))) {
            return new TwoEstimates(widened(own, inBand.gradient()), 0, false, true);
        }
        boolean fromArtefacts = clean && plausible && ((different && !proved) || DIFFERENT * doubt < inBand.drift());
        Terms chosen = fromArtefacts ? other : own;
        double disagreement = different ? SPANNING * Math.sqrt(apart * apart - doubt * doubt) : 0;
        return new TwoEstimates(widened(chosen, disagreement), disagreement, fromArtefacts, false);
    }

    private static Terms widened(Terms terms, double more) {
        return new Terms(new Mu(terms.mu().value(), Math.hypot(terms.mu().uncertainty(), more)), terms.cubic());
    }

    /** The change of μ that would move the sources as far as two sets of terms lie apart. */
    private static double apart(Terms one, Terms other, Sources sources, double received) {
        double nudge = LEAST_DOUBT / received;
        double[] own = sources.missed(one);
        return nudge
                * MathArrays.distance(own, sources.missed(other))
                / MathArrays.distance(
                        own, sources.missed(new Terms(new Mu(one.mu().value() + nudge, 0), one.cubic())));
    }

    /** The artefacts' own terms, with some share of what two terms cannot describe in their uncertainty. */
    private static Terms terms(Evidence evidence, Mu start, double share) {
        Evidence.Estimate found = evidence.alone(start);
        Terms terms = new Terms(new Mu(found.mu(), 0), found.nu());
        double model =
                (share * nextTerm(terms, evidence.received()) + LEAST_DOUBT) * terms.equivalent(evidence.received());
        return new Terms(
                new Mu(found.mu(), Math.hypot(found.uncertainty(Terms.CUBE_AS_SQUARE * evidence.received()), model)),
                found.nu());
    }

    /** What a fourth power may do, as a share of the two terms' effect. */
    private static double nextTerm(Terms terms, double received) {
        return NEXT_TERM * Math.min(1, Math.pow(terms.cubic() * received / terms.equivalent(received), 2));
    }

    /** Whether some artefacts show a cubic term beyond doubt. */
    static boolean showCubic(OutOfBandFit.Result artefacts, Mu start) {
        Evidence.Estimate found = artefacts.evidence().alone(start);
        return Math.abs(found.nu()) > IMPLAUSIBLE * Math.sqrt(found.nuNu())
                && Math.abs(found.nu()) * artefacts.evidence().received() > CLEAN * Math.abs(found.mu());
    }

    /**
     * What a granule's artefacts are read against.
     *
     * @param blackbody the artefacts of the source that is most like a granule's
     * @param warmest the radiance received from the warmest source
     * @param drift the uncertainty of μ from a drift that no view shows
     */
    Baseline baseline(Optional<Evidence> blackbody, double warmest, double modulation, double closureK, double drift) {
        if (blackbody.isEmpty()) {
            return new Baseline(
                    1,
                    0,
                    terms.cubic(),
                    warmest,
                    Optional.of(new Proof(modulation, closureK, disagreement, Double.NaN, Double.NaN, Double.NaN)));
        }
        double received = blackbody.get().received();
        Terms seen = terms(blackbody.get(), terms.mu(), IN_A_CHANGE);
        double gain = filtered ? seen.equivalent(received) / terms.equivalent(received) : 1;
        boolean usable = gain > WEAKEST_GAIN && gain < 1 / WEAKEST_GAIN;
        double ofFilter = FILTER_DOUBT * (1 - gain) * terms.equivalent(received);
        double ofCube = Math.hypot(
                Math.sqrt(blackbody.get().alone(terms.mu()).nuNu()),
                Math.sqrt(nextTerm(seen, received)) * seen.cubic());
        return new Baseline(
                usable ? gain : 0,
                usable
                        ? Math.hypot(Math.hypot(seen.mu().uncertainty() / gain, DRIFT_IN_ARTEFACTS * drift), ofFilter)
                        : terms.mu().uncertainty(),
                terms.cubic(),
                warmest,
                Optional.of(
                        new Proof(modulation, closureK, disagreement, seen.mu().value(), seen.cubic(), ofCube)));
    }
}
