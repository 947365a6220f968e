package radcal.core.nonlinearity.flight;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;
import radcal.core.statistics.Moments;

/**
 * A detector's own estimate of its non-linearity, from the artefacts of one granule, against some terms.
 *
 * @param share the estimate over the μ of those terms, less 1
 * @param doubt what their difference adds to the uncertainty of μ, beyond the estimate's noise
 * @param changed whether the detector has changed beyond doubt, and can be followed
 * @param contradicted whether the change is also more than μ was ever known to, and so worth an alert
 */
record AgeingCheck(double share, double doubt, boolean changed, boolean contradicted) {
    /** A difference of so many standard uncertainties is put down to noise. */
    private static final double CHANCE = 1.5;

    /** Empty where the artefacts say nothing. */
    static Optional<AgeingCheck> of(List<LiveSweep> live, Terms used, Mu lab, Baseline baseline) {
        return LiveSweep.evidence(live, lab, false, view -> true)
                .filter(unused -> baseline.usable())
                .map(own -> {
                    Terms found = own.freely(lab, baseline);
                    double inUse = used.equivalent(own.received());
                    double change = found.equivalent(own.received()) - inUse;
                    // A cubic term also acts otherwise on the coldest and the warmest scenes than on a typical one.
                    double whole = Math.hypot(change, (found.cubic() - used.cubic()) * own.received() / 4);
                    double noise = CHANCE * Math.hypot(found.mu().uncertainty(), baseline.uncertainty());
                    boolean changed = own.hasChanged(used, lab, baseline);
                    boolean ageing = !mayBeModulation(live, found, baseline.terms(lab), own.received());
                    return new AgeingCheck(
                            change / Math.max(Math.abs(inUse), Math.abs(change) / 10),
                            changed ? whole : Math.sqrt(Math.max(0, change * change - noise * noise)),
                            changed && ageing,
                            ageing && own.contradicting(used, lab, baseline).isPresent());
                });
    }

    /**
     * Whether some terms are weaker than the laboratory's, in counts without their DC level. A loss of modulation efficiency gives just that, and
     * such counts cannot tell it from a detector that has become more linear. The laboratory's terms are right for the former.
     */
    static boolean mayBeModulation(List<LiveSweep> live, Terms found, Terms lab, double received) {
        return live.stream()
                        .anyMatch(sweep ->
                                sweep.calibration().linearisation().dc().acOnly())
                && found.equivalent(received) / lab.equivalent(received) < 1
                && Math.abs(found.equivalent(received)) < Math.abs(lab.equivalent(received));
    }

    /** For the shares of the detectors, by number, that disagree beyond doubt, and have been followed or not. */
    static Notice notice(SortedMap<Integer, Double> departures, boolean followed) {
        return (followed ? Warning.AGEING_CORRECTED : Warning.MU_CONTRADICTED)
                .on(
                        departures.keySet(),
                        Text.digits(
                                Moments.median(departures.values().stream()
                                        .mapToDouble(share -> 100 * share)
                                        .toArray()),
                                2));
    }
}
