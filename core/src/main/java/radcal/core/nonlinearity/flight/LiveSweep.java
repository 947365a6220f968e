package radcal.core.nonlinearity.flight;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.ViewTimes;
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
        int count = thorough ? MANY : FEW;
        List<RawScan> asked = new ArrayList<>(some(views.hots(), count, own));
        boolean none = asked.isEmpty();
        // An instrument at room temperature has its strongest burst in the cold view.
        asked.addAll(some(views.colds(), count / FEW, own));
        // An estimated DC level needs an aligned view, which a probe is not.
        if ((thorough || none) && !linearisation.dc().acOnly()) {
            asked.addAll(Faults.without((thorough ? views.withMoreProbes(frontEnd) : views).probes(), Faults.FAULTY));
        }
        return linearisation.evidence(asked, start);
    }

    private static List<RawScan> some(List<RawScan> views, int most, IntPredicate own) {
        return ViewTimes.spread(
                Faults.without(views, Faults.UNFIT).stream()
                        .filter(scan -> own.test(scan.view()))
                        .toList(),
                most);
    }
}
