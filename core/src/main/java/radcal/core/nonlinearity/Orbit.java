package radcal.core.nonlinearity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.internal.interferometer.align.AlignedViews;
import radcal.core.internal.interferometer.calibrate.SweepCalibration;
import radcal.core.internal.interferometer.flight.Comparisons;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/** In-orbit correction and calibration of a granule (section 2.3), detector by detector on all cores. */
public final class Orbit {
    /** For how many detectors the size of the correction is sampled. */
    private static final int SAMPLED = 3;

    private final Recording recording;
    private final Granule granule;
    private final Settings settings;
    private final Detectors known;
    private final Sink sink;
    private final List<Sweep> sweeps = Collections.synchronizedList(new ArrayList<>());
    private final SortedMap<Integer, Double> departures = new ConcurrentSkipListMap<>();
    private final SortedMap<Integer, Double> estimates = new ConcurrentSkipListMap<>();
    private final Sources sources;
    private final Findings survey;
    private final int[] sceneNumber;
    private final List<Map<ViewType, int[]>> views =
            List.of(new EnumMap<>(ViewType.class), new EnumMap<>(ViewType.class));
    private final short[][] flags;

    /** Takes each calibrated scene; it is called from several threads, and must not keep the buffers. */
    @FunctionalInterface
    public interface Sink {
        /** Both numbers are indices: of the scene in upload order, and of the detector. */
        void accept(int scene, int detector, Calibrated view);
    }

    /**
     * What the blackbody views of one detector and sweep give.
     *
     * @param gain the two-point gain I/DN (Eq. 11)
     * @param counts the blackbody's DN
     * @param acOnly whether the DC level was estimated
     * @param outline the spectral response in equal stretches of the wide band, with a peak of 1
     */
    public record Coefficients(Quadratic response, double gain, double counts, boolean acOnly, double[] outline) {}

    /**
     * One live detector and sweep.
     *
     * @param detector an index
     * @param nedn by valid channel
     * @param correction what linearisation did to the first good scene, in kelvin at 280 K; empty where not sampled
     * @param externalErrors for each mode, each external blackbody view's mean error in kelvin
     */
    public record Sweep(
            int detector,
            int sweep,
            Coefficients coefficients,
            float[] nedn,
            float[] correction,
            Map<Mode, Map<Integer, Double>> externalErrors) {}

    /**
     * The live sweeps, the flags of every view and detector, and what a user should know, in sentences.
     *
     * @param departures by detector number, the granule's own estimate of μ over the one in use, less 1, where they disagree beyond doubt
     * @param estimates the same for every detector that has an estimate, however uncertain
     */
    public record Result(
            List<Sweep> sweeps,
            short[][] flags,
            List<String> remarks,
            SortedMap<Integer, Double> departures,
            SortedMap<Integer, Double> estimates) {
        /** Without the estimates that are in doubt. */
        public Result(
                List<Sweep> sweeps, short[][] flags, List<String> remarks, SortedMap<Integer, Double> departures) {
            this(sweeps, flags, remarks, departures, departures);
        }

        /** Without departures. */
        public Result(List<Sweep> sweeps, short[][] flags, List<String> remarks) {
            this(sweeps, flags, remarks, new TreeMap<>());
        }

        /** Without remarks. */
        public Result(List<Sweep> sweeps, short[][] flags) {
            this(sweeps, flags, List.of());
        }

        /** A detector's noise-equivalent radiance over its sweeps, by valid channel; NaN if it is dead. */
        public float[] nedn(int detector, int channels) {
            float[] squares = new float[channels];
            int count = 0;
            for (Sweep sweep : sweeps) {
                if (sweep.detector == detector) {
                    count++;
                    for (int k = 0; k < channels; k++) {
                        squares[k] += sweep.nedn[k] * sweep.nedn[k];
                    }
                }
            }
            for (int k = 0; k < channels; k++) {
                squares[k] = (float) Math.sqrt(squares[k] / count);
            }
            return squares;
        }
    }

    /** A live sweep of the detector at hand. */
    private record Live(int sweep, AlignedViews views, SweepCalibration calibration) {}

    private Orbit(Recording recording, Settings settings, Detectors known, Sink sink) {
        this.recording = recording;
        granule = recording.granule();
        this.settings = settings;
        this.known = known;
        this.sink = sink;
        sources = new Sources(recording, settings);
        survey = new Findings(granule, settings);
        flags = new short[granule.views().size()][granule.detectors().length];
        sceneNumber = new int[granule.views().size()];
        int[] scenes = granule.indices(ViewType.SCENE);
        for (int s = 0; s < scenes.length; s++) {
            sceneNumber[scenes[s]] = s;
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            for (ViewType type : ViewType.values()) {
                views.get(sweep).put(type, granule.indices(type, sweep));
            }
        }
    }

    /** Refuses a granule that lacks the views that its scenes need. */
    public static void check(Granule granule) {
        if (granule.indices(ViewType.INTERNAL).length == 0 && granule.indices(ViewType.SCENE).length == 0) {
            throw InputException.of(
                    "there is no scene and no internal blackbody view. If this is a blackbody campaign, upload it under in/lab/.");
        }
        if (granule.indices(ViewType.SCENE).length + granule.indices(ViewType.EXTERNAL).length == 0) {
            throw InputException.of(
                    "there is no scene (view_type 0) and no external blackbody view (3) to calibrate. Upload calibration views in one file with their scenes.");
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            boolean used =
                    granule.indices(ViewType.SCENE, sweep).length + granule.indices(ViewType.EXTERNAL, sweep).length
                            > 0;
            for (ViewType type : List.of(ViewType.COLD, ViewType.INTERNAL)) {
                if (used && granule.indices(type, sweep).length == 0) {
                    throw InputException.of(
                            "sweep {} has scenes but no {} view (view_type {}). Each sweep is calibrated apart, so add one.",
                            sweep,
                            type == ViewType.COLD ? "cold" : "hot blackbody",
                            type == ViewType.COLD ? 1 : 2);
                }
            }
        }
    }

    /**
     * Calibrates every scene.
     *
     * @param mus by detector number; a detector without one is flagged and left uncorrected
     */
    public static Result calibrate(Granule granule, Settings settings, Map<Integer, Mu> mus, Sink sink) {
        return calibrate(granule, settings, new Detectors(mus, Map.of(), Map.of()), sink);
    }

    /** The same with all that is known of the detectors. */
    public static Result calibrate(Granule granule, Settings settings, Detectors known, Sink sink) {
        return calibrate(Recording.of(granule), settings, known, sink);
    }

    /** The same with all that is known of the recording. */
    public static Result calibrate(Recording recording, Settings settings, Detectors known, Sink sink) {
        check(recording.granule());
        return new Orbit(recording, settings, known, sink).run();
    }

    /**
     * What a granule's artefacts say of the non-linearity, by detector number, for pooling with other granules'.
     *
     * @param own whether a view, by index, counts; one that is borrowed counts in its own granule
     */
    public static SortedMap<Integer, Evidence> evidence(
            Granule granule, Settings settings, Map<Integer, Mu> mus, IntPredicate own) {
        return evidence(Recording.of(granule), settings, mus, own);
    }

    /** The same with all that is known of the recording. */
    public static SortedMap<Integer, Evidence> evidence(
            Recording recording, Settings settings, Map<Integer, Mu> mus, IntPredicate own) {
        Granule granule = recording.granule();
        Orbit orbit =
                new Orbit(recording, settings, new Detectors(mus, Map.of(), Map.of()), (scene, detector, view) -> {});
        SortedMap<Integer, Evidence> found = new ConcurrentSkipListMap<>();
        Parallel.forEach(granule.detectors().length, () -> new Interferogram(granule.samples()), (buffer, detector) -> {
            int number = granule.detectors()[detector];
            Mu mu = mus.get(number);
            if (mu != null) {
                List<Live> live = orbit.open(detector, new Terms(mu, 0), buffer);
                evidence(live, mu, true, own).ifPresent(evidence -> found.put(number, evidence));
            }
        });
        return found;
    }

    private static Optional<Evidence> evidence(List<Live> live, Mu lab, boolean thorough, IntPredicate own) {
        Optional<Evidence> sum = Optional.empty();
        for (Live one : live) {
            Optional<Evidence> more = one.views.evidence(one.calibration, lab, thorough, own);
            sum = sum.isEmpty()
                    ? more
                    : more.isEmpty() ? sum : Optional.of(sum.get().plus(more.get()));
        }
        return sum;
    }

    private Result run() {
        Parallel.forEach(granule.detectors().length, () -> new Interferogram(granule.samples()), (buffer, detector) -> {
            int number = granule.detectors()[detector];
            Terms terms = settings.mode() == Mode.TRACKED ? tracked(detector, buffer) : known.square(number);
            List<Live> live = open(detector, terms, buffer);
            if (terms != null && (settings.mode() == Mode.ITERATIVE || settings.mode() == Mode.TRACKED)) {
                challenge(number, terms, live);
            }
            live.forEach(one -> calibrate(detector, one));
        });
        survey.check();
        sweeps.sort(Comparator.comparingInt(sweep -> 2 * sweep.detector() + sweep.sweep()));
        List<String> remarks = new ArrayList<>(survey.remarks());
        if (!departures.isEmpty()) {
            remarks.add(Text.of(
                    "The granule's own estimate of μ disagrees with the one in use for {}, by {} % for the median one, cubic term included. The systematic uncertainty is widened by that. {}",
                    Text.named("detector", departures.keySet()),
                    Text.digits(
                            Moments.median(departures.values().stream()
                                    .mapToDouble(share -> 100 * share)
                                    .toArray()),
                            2),
                    settings.mode() == Mode.TRACKED
                            ? "If the detector has changed at a stroke, shorten orbit.track_days."
                            : "Set orbit.mode to tracked, or upload a new campaign."));
        }
        return new Result(List.copyOf(sweeps), flags, remarks, departures, estimates);
    }

    private @Nullable Terms tracked(int detector, Interferogram buffer) {
        int number = granule.detectors()[detector];
        Mu lab = known.mus().get(number);
        if (lab == null || known.tracked().containsKey(number)) {
            return known.tracked().get(number);
        }
        Orbit trial = new Orbit(recording, settings, known, (scene, index, view) -> {});
        return evidence(trial.open(detector, new Terms(lab, 0), buffer), lab, true, view -> true)
                .map(own -> own.terms(lab, known.baseline(number)))
                .orElseGet(() -> known.baseline(number).terms(lab));
    }

    /** Widens the uncertainty of a detector, by number, whose artefacts contradict the terms in use. */
    private void challenge(int number, Terms used, List<Live> live) {
        Mu lab = known.mus().getOrDefault(number, used.mu());
        evidence(live, lab, false, view -> true)
                .filter(unused -> known.baseline(number).usable())
                .ifPresent(own -> {
                    Terms found = own.freely(lab, known.baseline(number));
                    double change = found.equivalent(own.received()) - used.equivalent(own.received());
                    double share = change / Math.max(Math.abs(used.equivalent(own.received())), Math.abs(change) / 10);
                    estimates.put(number, share);
                    if (own.contradicting(used, lab, known.baseline(number)).isPresent()) {
                        departures.put(number, share);
                        // A cubic term also acts otherwise on the coldest and the warmest scenes than on a typical one.
                        double spread = (found.cubic() - used.cubic()) * own.received() / 4;
                        live.forEach(one -> one.calibration.widen(Math.hypot(change, spread)));
                    }
                });
    }

    private int[] of(int sweep, ViewType type) {
        return requireNonNull(views.get(sweep).get(type));
    }

    private void markDead(int detector, int sweep) {
        Calibrated blank = new Calibrated(settings);
        blank.blank();
        for (int[] ofType : views.get(sweep).values()) {
            for (int view : ofType) {
                flags[view][detector] |= (short) Quality.DEAD.mask();
            }
        }
        for (int view : of(sweep, ViewType.SCENE)) {
            sink.accept(sceneNumber[view], detector, blank);
        }
    }

    /** Reads and aligns the calibration views of a detector's sweeps, and marks those that are dead. */
    private List<Live> open(int detector, @Nullable Terms terms, Interferogram buffer) {
        List<Live> live = new ArrayList<>();
        for (int sweep = 0; sweep < 2; sweep++) {
            int[] others = IntStream.concat(
                            Arrays.stream(of(sweep, ViewType.SCENE)), Arrays.stream(of(sweep, ViewType.EXTERNAL)))
                    .toArray();
            if (others.length > 0) {
                int direction = sweep;
                open(detector, sweep, others, terms, buffer)
                        .ifPresentOrElse(live::add, () -> markDead(detector, direction));
            }
        }
        return live;
    }

    private Optional<Live> open(int detector, int sweep, int[] others, @Nullable Terms terms, Interferogram buffer) {
        int[] hot = of(sweep, ViewType.INTERNAL);
        int[] cold = of(sweep, ViewType.COLD);
        return survey.open(detector, sweep, hot, cold, buffer).flatMap(reader -> {
            Optional<Live> read = AlignedViews.read(granule, sources, reader, hot, cold, others)
                    .map(found -> new Live(sweep, found, found.aligned(terms, settings.mode())));
            Findings.State state =
                    read.map(found -> found.calibration.levels.state).orElse(Findings.State.DEAD);
            survey.add(state);
            return read.filter(unused -> state == Findings.State.LIVE);
        });
    }

    private void calibrate(int detector, Live live) {
        SweepCalibration calibration = live.calibration;
        calibration.levels.remarkOn(detector, settings.mode() != Mode.NONE, survey);
        for (List<Reading> group : List.of(live.views.hots, live.views.colds)) {
            for (Reading reading : group) {
                flags[reading.view][detector] = (short) live.views.flags(reading);
            }
        }
        Calibrated out = new Calibrated(settings);
        int firstGood = -1;
        for (int view : of(live.sweep, ViewType.SCENE)) {
            flags[view][detector] = (short) calibration.calibrate(view, out);
            firstGood = firstGood < 0 && (flags[view][detector] & Reading.FAULTY) == 0 ? view : firstGood;
            sink.accept(sceneNumber[view], detector, out);
        }
        calibration.remarks().forEach(remark -> survey.remark(remark, detector));
        int[] external = of(live.sweep, ViewType.EXTERNAL);
        Comparisons others = new Comparisons(
                live.views,
                calibration,
                known.square(granule.detectors()[detector]),
                external.length > 0,
                detector % Math.max(1, granule.detectors().length / SAMPLED) == 0);
        Map<Mode, Map<Integer, Double>> errors = new EnumMap<>(Mode.class);
        for (int view : external) {
            flags[view][detector] = (short) others.addErrors(view, errors);
        }
        sweeps.add(new Sweep(
                detector,
                live.sweep,
                calibration.coefficients(),
                calibration.references.overall().nedn(settings),
                firstGood < 0 ? new float[0] : others.correction(firstGood),
                errors));
    }
}
