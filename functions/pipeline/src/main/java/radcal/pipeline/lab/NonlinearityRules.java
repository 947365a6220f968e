package radcal.pipeline.lab;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.format.table.Table;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.InterferometerProfile;

/** Imports and compares a band's μ. */
record NonlinearityRules(Kind<Nonlinearity> kind, InterferometerProfile.SpectralBand band)
        implements KindRules<Nonlinearity> {

    /** The most non-linearity at the blackbody that a working detector has, as a share of its signal. */
    private static final double LARGEST_SHARE = 0.5;

    private static final double ASSUMED_UNCERTAINTY = 0.1;

    @Override
    public Nonlinearity readTable(Run run) {
        Table table = Table.read(run.inputs().file(), List.of("detector", "mu", "mu_uncertainty"));
        table.require(List.of("detector", "mu"));
        Table.Field number = table.field("detector", null, 1, Integer.MAX_VALUE);
        Table.Field mu = table.field("mu", null, -1e9, 1e9);
        Table.Field uncertainty = table.field("mu_uncertainty", null, 0, 1e9);
        List<Nonlinearity.Detector> detectors = table.map(row -> new Nonlinearity.Detector(
                        (int) number.required(row),
                        mu.required(row),
                        uncertainty.optional(row),
                        new TreeMap<>(),
                        new double[0],
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty()))
                .whole();
        return checked(run, new Nonlinearity(List.of(), detectors));
    }

    @Override
    public Nonlinearity read(Run run, Tree json) {
        return checked(run, json.asUsers(Nonlinearity.class));
    }

    private Nonlinearity checked(Run run, Nonlinearity given) {
        if (given.detectors().isEmpty()) {
            throw InputException.of(
                    "there are no detectors. Give a list such as \"detectors\": [{\"detector\": 1, \"mu\": 3e-4, \"mu_uncertainty\": 1e-5}].");
        }
        double largest = LARGEST_SHARE / Nonlinearity.received(band.middle(), Nonlinearity.BLACKBODY_KELVIN);
        Set<Integer> seen = new HashSet<>();
        SortedMap<Integer, Nonlinearity.Detector> detectors = new TreeMap<>();
        for (Nonlinearity.Detector one : given.detectors()) {
            // Below −1/4 of the blackbody's radiance, the response has no inverse.
            KindRules.within(
                    "mu of detector " + one.detector() + ", per mW/(m² sr cm⁻¹),", one.mu(), -0.4 * largest, largest);
            if (Double.isNaN(one.muUncertainty())) {
                run.warn(
                        Warning.UNCERTAINTY_ASSUMED,
                        "Where mu_uncertainty is missing, it is taken as {} % of μ.",
                        100 * ASSUMED_UNCERTAINTY);
            }
            double uncertainty = Double.isNaN(one.muUncertainty())
                    ? ASSUMED_UNCERTAINTY * Math.abs(one.mu())
                    : KindRules.within("mu_uncertainty of detector " + one.detector(), one.muUncertainty(), 0, largest);
            Nonlinearity.Detector kept = new Nonlinearity.Detector(
                    one.detector(),
                    one.mu(),
                    uncertainty,
                    one.byCondition(),
                    one.response(),
                    one.baseline(),
                    one.cubic(),
                    one.modulationAssumed());
            one.cubic().ifPresent(cubic -> {
                // The two are given side by side, and an edit of one alone would be passed over.
                double share = KindRules.within(
                                "nu of detector " + one.detector(),
                                cubic.nu(),
                                -4 * largest * largest,
                                4 * largest * largest)
                        * LARGEST_SHARE
                        / largest;
                KindRules.within(
                        "mu of detector " + one.detector() + ", which stands for its cubic terms,",
                        one.mu(),
                        cubic.mu() + Math.min(0, 4 * share),
                        cubic.mu() + Math.max(0, 4 * share));
                KindRules.within(
                        "cubic.mu_uncertainty of detector " + one.detector(), cubic.muUncertainty(), 0, largest);
            });
            KindRules.numbered(one.detector(), seen);
            detectors.put(one.detector(), kept);
        }
        if (given.detectors().stream()
                .allMatch(one -> Math.abs(one.mu()) < 1e-4 * largest
                        && one.mu() != 0
                        && one.baseline().isEmpty())) {
            throw InputException.of(
                    "every μ is too small to change a spectrum. If it is not per mW/(m² sr cm⁻¹), convert it; for a linear detector, give 0.");
        }
        return new Nonlinearity(given.conditions(), List.copyOf(detectors.values())).withBudget(band.middle());
    }

    @Override
    public Map<String, Double> changeK(Run run, Nonlinearity from, Nonlinearity to) {
        return KindRules.changes(
                from.mus(),
                to.mus(),
                Nonlinearity.CHANGE,
                (before, after) -> Nonlinearity.changeK(band.middle(), before.value(), after.value()));
    }
}
