package radcal.core.nonlinearity.flight;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.calibrate.JointAlignment;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnds;
import radcal.core.spectrum.Interferogram;

/** Opens the sweeps of a granule's detectors: it reads, aligns and linearises their calibration views. It serves all threads. */
final class Sweeps {
    private final Granule granule;
    private final Settings settings;
    private final Sources sources;
    private final Findings findings;
    private final FrontEnds frontEnds;
    private final List<Map<ViewType, int[]>> views =
            List.of(new EnumMap<>(ViewType.class), new EnumMap<>(ViewType.class));

    Sweeps(Recording recording, Settings settings, Sources sources, Findings findings) {
        this.settings = settings;
        this.sources = sources;
        this.findings = findings;
        granule = recording.granule();
        frontEnds = new FrontEnds(recording, settings, findings);
        for (int sweep = 0; sweep < 2; sweep++) {
            for (ViewType type : ViewType.values()) {
                views.get(sweep).put(type, granule.indices(type, sweep));
            }
        }
    }

    /** The indices of a sweep's views of some types, each type in order of time. */
    int[] of(int sweep, ViewType... types) {
        return Stream.of(types)
                .flatMapToInt(
                        type -> Arrays.stream(requireNonNull(views.get(sweep).get(type))))
                .toArray();
    }

    /** The sweeps that have something to calibrate. */
    int[] used() {
        return IntStream.range(0, 2)
                .filter(sweep -> of(sweep, ViewType.SCENE, ViewType.EXTERNAL).length > 0)
                .toArray();
    }

    /** The views that opening may read. */
    int[] opening() {
        return Arrays.stream(used())
                .flatMap(sweep -> IntStream.concat(
                        Arrays.stream(of(sweep, ViewType.COLD, ViewType.INTERNAL)),
                        AlignedViews.possibleProbes(of(sweep, ViewType.SCENE, ViewType.EXTERNAL))))
                .distinct()
                .toArray();
    }

    /** The live sweeps of a detector, by index, each with the buffer that it is given. */
    List<LiveSweep> open(int detector, Known known, Supplier<Interferogram> buffers) {
        return Arrays.stream(used())
                .boxed()
                .flatMap(sweep -> open(detector, sweep, known, buffers.get()).stream())
                .toList();
    }

    private Optional<LiveSweep> open(int detector, int sweep, Known known, Interferogram buffer) {
        int[] hot = of(sweep, ViewType.INTERNAL);
        int[] cold = of(sweep, ViewType.COLD);
        return frontEnds.open(detector, sweep, hot, cold, buffer).flatMap(frontEnd -> {
            Optional<SweepCalibration> calibration = AlignedViews.read(
                            frontEnd, sources, hot, cold, of(sweep, ViewType.SCENE, ViewType.EXTERNAL))
                    .map(read -> JointAlignment.of(frontEnd, sources, read, known, settings.mode()));
            SweepState state = calibration.map(SweepCalibration::state).orElse(SweepState.DEAD);
            findings.add(state);
            return calibration
                    .filter(unused -> state == SweepState.LIVE)
                    .map(found -> new LiveSweep(sweep, frontEnd, found));
        });
    }
}
