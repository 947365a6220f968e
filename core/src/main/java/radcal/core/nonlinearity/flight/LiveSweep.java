package radcal.core.nonlinearity.flight;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.scan.FrontEnd;

/** A sweep of one detector that has a signal, with its calibration in the mode that is set. */
record LiveSweep(int sweep, FrontEnd frontEnd, SweepCalibration calibration) {
    /** The blackbody views that show a gross change of the non-linearity, and the most that are worth asking. */
    private static final int FEW = 3;

    private static final int MANY = 32;

    /**
     * What the artefacts of a detector's own clean views say, over its sweeps.
     *
     * @param thorough whether to ask all views that are worth it, or as few as will show a gross change
     * @param own whether a view, by index, belongs to the granule
     */
    static Optional<Evidence> evidence(List<LiveSweep> sweeps, Mu start, boolean thorough, IntPredicate own) {
        return sweeps.stream()
                .flatMap(sweep -> sweep.evidence(start, thorough, own).stream())
                .reduce(Evidence::plus);
    }

    private Optional<Evidence> evidence(Mu start, boolean thorough, IntPredicate own) {
        AlignedViews views = calibration.views();
        Linearisation linearisation = calibration.linearisation();
        List<RawScan> warm = Faults.without(views.hots(), Faults.UNFIT).stream()
                .filter(scan -> own.test(scan.view()))
                .toList();
        int count = Math.min(warm.size(), thorough ? MANY : FEW);
        List<RawScan> asked = IntStream.range(0, count)
                .mapToObj(i -> warm.get(i * warm.size() / count))
                .collect(Collectors.toCollection(ArrayList::new));
        // An estimated DC level needs an aligned view, which a probe is not.
        if ((thorough || asked.isEmpty()) && !linearisation.dc().acOnly()) {
            asked.addAll(Faults.without((thorough ? views.withMoreProbes(frontEnd) : views).probes(), Faults.FAULTY));
        }
        return linearisation.evidence(asked, start);
    }
}
