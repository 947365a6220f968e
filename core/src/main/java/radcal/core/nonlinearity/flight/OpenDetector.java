package radcal.core.nonlinearity.flight;

import java.util.List;
import java.util.Optional;

/**
 * A detector whose calibration views have been read, so that it is ready for its scenes.
 *
 * @param muDoubt a further standard uncertainty of μ, where the granule's own artefacts disagree with it
 */
record OpenDetector(int index, List<LiveSweep> live, double muDoubt) {
    /** Empty for a sweep without a signal. */
    Optional<LiveSweep> sweep(int sweep) {
        return live.stream().filter(one -> one.sweep() == sweep).findFirst();
    }
}
