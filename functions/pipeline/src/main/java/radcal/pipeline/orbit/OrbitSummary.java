package radcal.pipeline.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.UploadSeries;

/**
 * A calibrated granule in a few figures, by detector index where they are arrays.
 *
 * @param flags how many scenes of each detector have each flag
 * @param nedn mean over channels
 * @param drift largest difference of the response from the laboratory's, where the peak is 1
 * @param externalErrorK RMS error on the external blackbody views, by mode
 * @param faultyViews calibration views that quality control marked
 */
record OrbitSummary(
        Mode mode,
        int[] detectors,
        int scenes,
        int good,
        Map<Quality, int[]> flags,
        double[] nedn,
        double[] drift,
        Map<Mode, Double> externalErrorK,
        List<String> faultyViews,
        double a1,
        boolean acOnly) {
    static OrbitSummary of(Granule granule, Settings settings, Orbit.Result result, Map<Integer, double[]> responses) {
        int count = granule.detectors().length;
        Map<Quality, int[]> flags = new EnumMap<>(Quality.class);
        List<String> faulty = new ArrayList<>();
        int good = 0;
        for (int v = 0; v < result.flags().length; v++) {
            boolean scene = granule.views().get(v).type() == ViewType.SCENE;
            for (int d = 0; d < count; d++) {
                int bits = result.flags()[v][d];
                good += scene && bits == 0 ? 1 : 0;
                for (Quality quality : bits == 0 ? new Quality[0] : Quality.values()) {
                    if (quality.in(bits) && scene) {
                        flags.computeIfAbsent(quality, unused -> new int[count])[d]++;
                    } else if (quality.in(bits) && quality != Quality.DEAD) {
                        faulty.add(quality.meaning() + " in view " + v + " of detector " + granule.detectors()[d]);
                    }
                }
            }
        }
        double[] nedn = new double[count];
        double[] drift = new double[count];
        Arrays.fill(drift, Double.NaN);
        for (int d = 0; d < count; d++) {
            for (float channel : result.nedn(d, settings.valid().count())) {
                nedn[d] += (double) channel / settings.valid().count();
            }
        }
        Map<Mode, Moments> errors = new EnumMap<>(Mode.class);
        for (Orbit.Sweep sweep : result.sweeps()) {
            double[] outline = sweep.coefficients().outline();
            double[] lab = responses.getOrDefault(granule.detectors()[sweep.detector()], new double[0]);
            for (int p = 0; p < outline.length && lab.length == outline.length; p++) {
                double change = Math.abs(outline[p] - lab[p]);
                drift[sweep.detector()] = drift[sweep.detector()] > change ? drift[sweep.detector()] : change;
            }
            sweep.externalErrors()
                    .forEach((mode, byView) ->
                            errors.merge(mode, Moments.of(byView.values(), error -> error), Moments::plus));
        }
        Map<Mode, Double> rms = new EnumMap<>(Mode.class);
        errors.forEach((mode, moments) -> rms.put(mode, moments.rms()));
        return new OrbitSummary(
                settings.mode(),
                granule.detectors(),
                granule.indices(ViewType.SCENE).length,
                good,
                flags,
                nedn,
                drift,
                rms,
                faulty,
                Moments.of(
                                result.sweeps(),
                                sweep -> sweep.coefficients().response().a1())
                        .mean(),
                result.sweeps().stream().anyMatch(sweep -> sweep.coefficients().acOnly()));
    }

    /** The numbers of the detectors whose index passes a test. */
    private List<Integer> where(IntPredicate test) {
        return IntStream.range(0, detectors.length)
                .filter(test)
                .mapToObj(d -> detectors[d])
                .toList();
    }

    OrbitResult result(Orbit.Result calibrated) {
        Map<String, Integer> counts = new TreeMap<>();
        flags.forEach((quality, byDetector) ->
                counts.put(quality.meaning(), Arrays.stream(byDetector).sum()));
        Map<String, Double> errors = new TreeMap<>();
        externalErrorK.forEach((each, error) -> errors.put(each.toString(), error));
        return new OrbitResult(
                mode.toString(),
                scenes,
                detectors.length,
                good,
                Moments.median(nedn),
                acOnly,
                counts,
                errors,
                calibrated.budgetK());
    }

    /** What is wrong in this granule, against a noise specification and the largest drift of the response. */
    GranuleDay.State state(double time, double nednLimit, double driftLimit, Orbit.Result result) {
        return new GranuleDay.State(
                time,
                nednLimit,
                where(d -> nedn[d] > nednLimit),
                where(d -> drift[d] > driftLimit),
                percent(result.departures()),
                percent(result.estimates()));
    }

    private static SortedMap<Integer, Double> percent(SortedMap<Integer, Double> shares) {
        SortedMap<Integer, Double> percent = new TreeMap<>(shares);
        percent.replaceAll((detector, share) -> Math.rint(1000 * share) / 10);
        return percent;
    }

    void warn(Run run, GranuleDay.State state) {
        flags.forEach((quality, byDetector) -> {
            run.warn(
                    Warning.SCENES_FLAGGED,
                    "The flag {} is set on {} of {}.",
                    quality.meaning(),
                    Text.count(Arrays.stream(byDetector).sum(), "spectrum"),
                    Text.named("detector", where(d -> byDetector[d] > 0)));
        });

        if (!faultyViews.isEmpty()) {
            run.warn(
                    Warning.CALIBRATION_VIEWS_FAULTY,
                    "Calibration views with faults, counted from 0: {}. Slips are repaired, and the others left out where a clean view remains.",
                    faultyViews);
        }
        if (5
                        * Arrays.stream(flags.getOrDefault(Quality.FRINGE_SLIP, new int[0]))
                                .sum()
                > 2 * scenes * detectors.length) {
            run.warn(
                    Warning.MANY_SLIPS,
                    "Many scans slipped. If the burst lands on another sample in every scan by design, set interferometer.free_running to true.");
        }
        if (mode == Mode.NONE) {
            run.warn(
                    Warning.COMPARISON_MODE,
                    "The mode is none: the non-linearity is not corrected, and the stated uncertainty does not include it.");
        }
        if (mode == Mode.CLASSICAL || mode == Mode.NO_ITERATION) {
            run.warn(
                    Warning.COMPARISON_MODE,
                    "The mode {} is for comparison; the stated uncertainty does not include its own error.",
                    mode);
        }
        if (acOnly && mode != Mode.NONE) {
            run.warn(
                    Warning.DC_ESTIMATED,
                    "The counts are AC-only, so each view's DC level is estimated from its spectrum.");
        }
        List<Integer> noisy = state.noisy();
        if (!noisy.isEmpty()) {
            run.warn(
                    Warning.NEDN_ABOVE_SPECIFICATION,
                    "The NEdN of {} is above the specification of {}.",
                    Text.named("detector", noisy),
                    state.nednLimit());
        }
        List<Integer> drifted = state.drifted();
        if (!drifted.isEmpty()) {
            run.warn(
                    Warning.RESPONSE_DRIFTED,
                    "The spectral response of {} has drifted from the laboratory's by more than {} of its peak.",
                    Text.named("detector", drifted),
                    run.profile().orbit().responseDrift());
        }
    }

    /** This granule in the series under {@code monitor/}. */
    UploadSeries.Granule point(double time) {
        return new UploadSeries.Granule(time, Moments.median(nedn), a1, Moments.median(drift));
    }

    String verdict() {
        String check = externalErrorK.containsKey(mode) && externalErrorK.containsKey(Mode.NONE) && mode != Mode.NONE
                ? Text.of(
                        "; the external blackbody is off by {} K with the correction and {} K without",
                        Text.digits(externalErrorK.get(mode), 2),
                        Text.digits(externalErrorK.get(Mode.NONE), 2))
                : "";
        if (scenes == 0) {
            return Text.of(
                    "The granule has views of an external blackbody and no scene. They are calibrated in mode {}{}.",
                    mode,
                    check);
        }
        return Text.of(
                "{} of {} {} good, in mode {}{}.",
                good,
                Text.count((long) scenes * detectors.length, "spectrum"),
                good == 1 || scenes * detectors.length == 1 ? "is" : "are",
                mode,
                check);
    }
}
