package radcal.core.nonlinearity.flight;

import radcal.core.Warning;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;
import radcal.core.statistics.Moments;

/**
 * A detector's own estimate of its non-linearity, from the artefacts of one granule, against the terms in use.
 *
 * @param share the estimate over the μ in use, less 1
 * @param doubt what that adds to the uncertainty of μ; 0 unless the two disagree beyond doubt
 */
record AgeingCheck(double share, double doubt) {
    /** Empty where the artefacts say nothing. */
    static Optional<AgeingCheck> of(List<LiveSweep> live, Terms used, Mu lab, Baseline baseline) {
        return LiveSweep.evidence(live, lab, false, view -> true)
                .filter(unused -> baseline.usable())
                .map(own -> {
                    Terms found = own.freely(lab, baseline);
                    double inUse = used.equivalent(own.received());
                    double change = found.equivalent(own.received()) - inUse;
                    // A cubic term also acts otherwise on the coldest and the warmest scenes than on a typical one.
                    double spread = (found.cubic() - used.cubic()) * own.received() / 4;
                    return new AgeingCheck(
                            change / Math.max(Math.abs(inUse), Math.abs(change) / 10),
                            own.contradicting(used, lab, baseline).isPresent() ? Math.hypot(change, spread) : 0);
                });
    }

    /** For the shares of the detectors, by number, that disagree beyond doubt. */
    static Notice notice(SortedMap<Integer, Double> departures, Mode mode) {
        return Warning.MU_CONTRADICTED.on(
                departures.keySet(),
                Text.digits(
                        Moments.median(departures.values().stream()
                                .mapToDouble(share -> 100 * share)
                                .toArray()),
                        2),
                mode == Mode.TRACKED
                        ? "If the detector has changed suddenly, shorten orbit.track_days."
                        : "Set orbit.mode to tracked, or upload a new campaign.");
    }
}
