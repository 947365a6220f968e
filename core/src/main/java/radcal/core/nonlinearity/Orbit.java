package radcal.core.nonlinearity;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import radcal.core.InputException;
import radcal.core.Notice;
import radcal.core.nonlinearity.flight.OrbitDriver;

/** In-orbit correction and calibration of a granule (section 2.3), on all cores. */
public final class Orbit {
    private Orbit() {}

    /** Takes each calibrated scene; it is called from several threads in no fixed order, and must not keep the buffers. */
    @FunctionalInterface
    public interface Sink {
        /** Both numbers are indices: of the scene in upload order, and of the detector. */
        void accept(int scene, int detector, Calibrated view);

        /** Takes a sound view of the external blackbody, by its index among all views, as one mode calibrates it. What it {@code sent} has the same channels. */
        default void external(int view, int detector, Mode mode, Calibrated calibrated, float[] sent) {}

        /** Whether the views are to come with their imaginary part. */
        default boolean wantsImaginary() {
            return false;
        }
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
     * @param responsivity the linear spectrum's counts for a unit of radiance, by valid channel
     */
    public record Sweep(
            int detector,
            int sweep,
            Coefficients coefficients,
            float[] nedn,
            float[] correction,
            Map<Mode, Map<Integer, Double>> externalErrors,
            float[] responsivity) {}

    /**
     * The live sweeps, the flags of every view and detector,  and what a user should know.
     *
     * @param departures by detector number, the granule's own estimate of μ over the one in use, less 1, where they disagree beyond doubt
     * @param estimates the same for every detector that has an estimate, however uncertain
     * @param budgetK the terms of the uncertainty in the middle of the band, each as the RMS over a sample of the scenes
     */
    public record Result(
            List<Sweep> sweeps,
            short[][] flags,
            List<Notice> notices,
            SortedMap<Integer, Double> departures,
            SortedMap<Integer, Double> estimates,
            SortedMap<String, Double> budgetK) {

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
        checkSources(granule);
    }

    private static void checkSources(Granule granule) {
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
        return calibrate(Recording.of(granule), settings, Detectors.of(mus), sink);
    }

    /** The same with all that is known of the recording and of the detectors. */
    public static Result calibrate(Recording recording, Settings settings, Detectors known, Sink sink) {
        check(recording.granule());
        return new OrbitDriver(recording, settings, known, sink).calibrate();
    }

    /**
     * What a granule's artefacts say of the non-linearity, by detector number, for pooling with other granules'.
     *
     * @param own whether a view, by index, counts; one that is borrowed counts in its own granule
     */
    public static SortedMap<Integer, Evidence> evidence(
            Recording recording, Settings settings, Map<Integer, Mu> mus, IntPredicate own) {
        return evidence(recording, settings, Detectors.of(mus), own);
    }

    /** The same with all that the campaign has shown. */
    public static SortedMap<Integer, Evidence> evidence(
            Recording recording, Settings settings, Detectors known, IntPredicate own) {
        checkSources(recording.granule());
        return new OrbitDriver(recording, settings, known, (scene, detector, view) -> {}).evidence(own);
    }
}
