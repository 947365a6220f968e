package radcal.core.nonlinearity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Parallel;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Interferogram;

/** In-orbit correction and calibration of a granule (section 2.3), detector by detector on all cores. */
public final class Orbit {
    private static final double REFERENCE_KELVIN = 280;
    private static final int PROBES = 3;

    private final Granule granule;
    private final Settings settings;
    private final Map<Integer, Mu> mus;
    private final Sink sink;
    private final Sources sources;
    private final Survey survey;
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

    /** The live sweeps, the flags of every view and detector, and what a user should know, in sentences. */
    public record Result(List<Sweep> sweeps, short[][] flags, List<String> remarks) {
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

    private Orbit(Granule granule, Settings settings, Map<Integer, Mu> mus, Sink sink) {
        this.granule = granule;
        this.settings = settings;
        this.mus = mus;
        this.sink = sink;
        sources = new Sources(granule, settings);
        survey = new Survey(granule, settings);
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
        check(granule);
        return new Orbit(granule, settings, mus, sink).run();
    }

    private Result run() {

        List<Sweep> sweeps = Collections.synchronizedList(new ArrayList<>());
        Parallel.forEach(granule.detectors().length, () -> new Interferogram(granule.samples()), (buffer, detector) -> {
            for (int sweep = 0; sweep < 2; sweep++) {
                if (of(sweep, ViewType.SCENE).length + of(sweep, ViewType.EXTERNAL).length > 0) {
                    if (!calibrate(detector, sweep, buffer, sweeps)) {
                        markDead(detector, sweep);
                    }
                }
            }
        });
        survey.check();
        sweeps.sort(Comparator.comparingInt(sweep -> 2 * sweep.detector() + sweep.sweep()));
        return new Result(List.copyOf(sweeps), flags, survey.remarks());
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

    /** Whether the sweep is live. */
    private boolean calibrate(int detector, int sweep, Interferogram buffer, List<Sweep> results) {
        SweepReader reader = survey.open(
                        detector, sweep, of(sweep, ViewType.INTERNAL), of(sweep, ViewType.COLD), buffer)
                .orElse(null);
        if (reader == null) {
            return false;
        }
        int[] others = IntStream.concat(
                        Arrays.stream(of(sweep, ViewType.SCENE)), Arrays.stream(of(sweep, ViewType.EXTERNAL)))
                .toArray();
        SweepViews read = SweepViews.read(
                        granule, sources, reader, of(sweep, ViewType.INTERNAL), of(sweep, ViewType.COLD), others)
                .orElse(null);
        if (read == null) {
            survey.add(Survey.State.DEAD);
            return false;
        }
        Mu mu = mus.get(granule.detectors()[detector]);
        SweepCalibration calibration = read.aligned(mu, settings.mode());
        survey.add(calibration.levels.state);
        if (calibration.levels.state != Survey.State.LIVE) {
            return false;
        }
        calibration.levels.remarkOn(detector, settings.mode() != Mode.NONE, survey);
        for (List<Reading> group : List.of(read.hots, read.colds)) {
            for (Reading reading : group) {
                flags[reading.view][detector] = (short) read.flags(reading);
            }
        }

        Calibrated out = new Calibrated(settings);
        for (int view : of(sweep, ViewType.SCENE)) {
            flags[view][detector] = (short) calibration.calibrate(view, out);
            sink.accept(sceneNumber[view], detector, out);
        }
        calibration.remarks().forEach(remark -> survey.remark(remark, detector));
        Map<Mode, SweepCalibration> modes = new EnumMap<>(Map.of(settings.mode(), calibration));
        boolean sampled = detector % Math.max(1, granule.detectors().length / PROBES) == 0;
        for (Mode mode : Mode.values()) {
            boolean possible = mode == Mode.NONE
                    || ((mu != null || !mode.needsMu())
                            && !(calibration.coefficients().acOnly() && Double.isNaN(granule.modulationEfficiency())));
            if (!modes.containsKey(mode)
                    && possible
                    && (of(sweep, ViewType.EXTERNAL).length > 0 || (sampled && mode == Mode.NONE))) {
                modes.put(mode, read.calibration(mu, mode));
            }
        }
        float[] nedn = calibration.references.overall().nedn(settings);
        results.add(new Sweep(
                detector,
                sweep,
                calibration.coefficients(),
                nedn,
                correction(calibration, modes.get(Mode.NONE), detector, sweep),
                externalErrors(modes, detector, sweep)));
        return true;
    }

    private float[] correction(
            SweepCalibration corrected, @Nullable SweepCalibration uncorrected, int detector, int sweep) {
        for (int view : of(sweep, ViewType.SCENE)) {
            if (uncorrected != null && (flags[view][detector] & Reading.FAULTY) == 0) {
                Calibrated with = new Calibrated(settings);
                Calibrated without = new Calibrated(settings);
                corrected.calibrate(view, with);
                uncorrected.calibrate(view, without);
                float[] kelvin = new float[settings.valid().count()];
                for (int k = 0; k < kelvin.length; k++) {
                    kelvin[k] = (float) ((with.radiance[with.offset() + k] - without.radiance[with.offset() + k])
                            / Planck.slope(settings.valid().wavenumber(k), REFERENCE_KELVIN));
                }
                return kelvin;
            }
        }
        return new float[0];
    }

    private Map<Mode, Map<Integer, Double>> externalErrors(Map<Mode, SweepCalibration> modes, int detector, int sweep) {
        Map<Mode, Map<Integer, Double>> errors = new EnumMap<>(Mode.class);
        Calibrated out = new Calibrated(settings);
        for (int view : of(sweep, ViewType.EXTERNAL)) {
            float[] truth = sources.of(view).radiance();
            modes.forEach((mode, calibration) -> {
                int found = calibration.calibrate(view, out);
                if (mode == settings.mode()) {
                    flags[view][detector] = (short) found;
                }
                double miss = 0;
                double slope = 0;
                for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                    miss += out.radiance[k] - truth[k];
                    slope += Planck.slope(
                            settings.wide().wavenumber(k),
                            granule.views().get(view).kelvin());
                }
                if ((found & Reading.FAULTY) == 0) {
                    errors.computeIfAbsent(mode, unused -> new TreeMap<>()).put(view, miss / slope);
                }
            });
        }
        return errors;
    }
}
