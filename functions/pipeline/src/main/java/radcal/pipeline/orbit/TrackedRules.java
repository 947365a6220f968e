package radcal.pipeline.orbit;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import radcal.core.InputException;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.InterferometerProfile;

/** Imports and compares a band's tracked terms. */
record TrackedRules(Kind<TrackedTerms> kind, InterferometerProfile.SpectralBand band)
        implements KindRules<TrackedTerms> {
    /** The largest share of the blackbody's signal that either term can have. */
    private static final double LARGEST_SHARE = 0.5;

    private double received() {
        return Nonlinearity.received(band.middle(), Nonlinearity.BLACKBODY_KELVIN);
    }

    @Override
    public TrackedTerms read(Run run, Tree json) {
        TrackedTerms given = json.asUsers(TrackedTerms.class);
        double largest = LARGEST_SHARE / received();
        Set<Integer> seen = new HashSet<>();
        for (TrackedTerms.Detector one : given.detectors()) {
            KindRules.within("mu of detector " + one.detector(), one.mu(), -0.4 * largest, largest);
            KindRules.within("mu_uncertainty of detector " + one.detector(), one.muUncertainty(), 0, largest);
            KindRules.within(
                    "cubic of detector " + one.detector(), one.cubic(), -largest / received(), largest / received());
            KindRules.numbered(one.detector(), seen);
        }
        if (seen.isEmpty()) {
            throw InputException.of("there are no detectors. Start from the output of radcal coefficients show.");
        }
        return given;
    }

    @Override
    public Map<String, Double> changeK(Run run, TrackedTerms from, TrackedTerms to) {
        return KindRules.changes(
                from.terms(),
                to.terms(),
                Nonlinearity.CHANGE,
                (before, after) -> Nonlinearity.changeK(
                        band.middle(), before.equivalent(received()), after.equivalent(received())));
    }
}
