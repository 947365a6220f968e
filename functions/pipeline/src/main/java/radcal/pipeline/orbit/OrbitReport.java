package radcal.pipeline.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Outputs;
import radcal.pipeline.profile.InterferometerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** The plots of a calibrated granule. As scenes go by it keeps a few of one live detector. */
final class OrbitReport implements Orbit.Sink {
    private static final String RADIANCE = "mW/(m² sr cm⁻¹)";
    private static final int SHOWN_SCENES = 3;
    private static final int CANDIDATE_DETECTORS = 8;
    private final Granule granule;
    private final ChannelGrid grid;
    private final ExternalErrors external;
    private final int sceneStep;
    private final int detectorStep;
    private final Map<Integer, Map<Integer, Scene>> kept = new ConcurrentSkipListMap<>();

    private record Scene(double[] radiance, double[] random, double[] systematic) {}

    OrbitReport(Granule granule, Settings settings) {
        this.granule = granule;
        grid = settings.valid();
        external = new ExternalErrors(granule, settings);
        sceneStep = Math.max(1, (granule.indices(ViewType.SCENE).length + SHOWN_SCENES - 1) / SHOWN_SCENES);
        detectorStep = granule.detectors().length / CANDIDATE_DETECTORS + 1;
    }

    @Override
    public void accept(int scene, int detector, Calibrated view) {
        if (scene % sceneStep == 0 && detector % detectorStep == 0 && !Float.isNaN(view.radiance()[view.offset()])) {
            kept.computeIfAbsent(detector, unused -> new ConcurrentSkipListMap<>())
                    .put(
                            scene,
                            new Scene(
                                    widen(view.radiance(), view.offset()),
                                    widen(view.random(), view.offset()),
                                    widen(view.systematic(), view.offset())));
        }
    }

    @Override
    public void external(int view, int detector, Mode mode, Calibrated calibrated, float[] sent) {
        external.accept(view, detector, mode, calibrated, sent);
    }

    private double[] widen(float[] values, int offset) {
        double[] wide = new double[grid.count()];
        for (int k = 0; k < wide.length; k++) {
            wide[k] = values[offset + k];
        }
        return wide;
    }

    /** Adds the granule's figures and plots. */
    void write(Outputs outputs, Orbit.Result result, OrbitSummary summary, Profile profile, double nednLimit) {
        Report report = outputs.report();
        double[] x = grid.wavenumbers();
        InterferometerProfile instrument = profile.interferometer();
        if (summary.scenes() > 0) {
            report.figure("Good spectra", summary.good() + " of " + summary.scenes() * summary.detectors().length);
        }
        report.figure(
                summary.detectors().length == 1 ? "Mean NEdN" : "Median NEdN",
                Text.digits(Moments.median(summary.nedn()), 2)
                        + (Double.isNaN(nednLimit) ? "" : " (limit " + Text.digits(nednLimit, 3) + ")"));
        summary.externalErrorK().forEach((mode, error) -> {
            if (mode == summary.mode() || mode == Mode.NONE) {
                report.figure("Blackbody error, mode " + mode, Text.digits(error, 2) + " K");
            }
        });
        kept.entrySet().stream()
                .findFirst()
                .ifPresent(first -> spectra(report, granule.detectors()[first.getKey()], first.getValue(), x));

        report.budget(
                result.budgetK(),
                "Standard uncertainties of one channel in the middle of the band, as the RMS over a sample of the scenes.");
        if (summary.mode() != Mode.NONE) {
            correction(report, result, x);
        }
        external.write(outputs, result);
        noise(report, result, summary, x, nednLimit);
        int[] numbers = summary.detectors();
        List<List<?>> rows = new ArrayList<>();
        double[] flagged = new double[numbers.length];
        for (int d = 0; d < numbers.length; d++) {
            for (int view : granule.indices(ViewType.SCENE)) {
                flagged[d] += result.flags()[view][d] != 0 ? 1 : 0;
            }
            for (Map.Entry<Quality, int[]> flag : summary.flags().entrySet()) {
                if (flag.getValue()[d] > 0) {
                    rows.add(List.of(numbers[d], flag.getKey().meaning(), flag.getValue()[d]));
                }
            }
        }
        report.section(
                        "Detectors",
                        numbers.length == 1
                                ? ""
                                : "Response drift is the largest difference from the laboratory's response. Grey detectors are absent or have no value.")
                .chart(Chart.focalPlane("Flagged scenes", "scenes", instrument, numbers, flagged))
                .chart(Chart.focalPlane("Mean NEdN", RADIANCE, instrument, numbers, summary.nedn()))
                .chart(Chart.focalPlane("Response drift", "share of the peak", instrument, numbers, summary.drift()))
                .table("Flags by detector", List.of("Detector", "Flag", "Scenes"), rows);
    }

    private void correction(Report report, Orbit.Result result, double[] x) {
        Chart correction = Chart.spectrum("Size of the correction", "Change (K at 280 K)");
        result.sweeps().stream()
                .filter(sweep -> sweep.correction().length > 0
                        && sweep.sweep() == result.sweeps().get(0).sweep())
                .limit(SHOWN_SCENES)
                .forEach(sweep -> correction.line(
                        "detector " + granule.detectors()[sweep.detector()], x, widen(sweep.correction(), 0)));
        Chart iterations =
                new Chart("Convergence", "Detector", "Iterations").whole().fromZero();
        for (int direction = 0; direction < 2 && granule.detectors().length > 1; direction++) {
            int wanted = direction;
            iterations.points(
                    direction == 0 ? "forward" : "reverse",
                    result.sweeps().stream()
                            .filter(sweep -> sweep.sweep() == wanted)
                            .toList(),
                    sweep -> granule.detectors()[sweep.detector()],
                    sweep -> sweep.coefficients().response().iterations());
        }
        report.section("Correction", "What linearisation did to the first good scene.")
                .chart(correction)
                .chart(iterations);
    }

    private static void spectra(Report report, int detector, Map<Integer, Scene> scenes, double[] x) {
        Chart radiance = Chart.spectrum("Radiance", "Radiance (" + RADIANCE + ")");
        Chart temperature = Chart.spectrum("Brightness temperature", "Temperature (K)");
        Chart uncertainty = Chart.spectrum("Uncertainty of the first scene", "Uncertainty (K)")
                .fromZero();
        scenes.forEach((scene, values) -> {
            double[] kelvin = each(x, k -> Planck.temperature(x[k], values.radiance[k]));
            double[] combined = each(x, k -> Math.hypot(values.random[k], values.systematic[k]));
            UnaryOperator<double[]> inKelvin = spread -> each(x, k -> spread[k] / Planck.slope(x[k], kelvin[k]));
            radiance.band("scene " + scene, x, values.radiance, "standard uncertainty", combined);
            temperature.band("scene " + scene, x, kelvin, "standard uncertainty", inKelvin.apply(combined));
            if (uncertainty.isEmpty()) {
                uncertainty
                        .line("random", x, inKelvin.apply(values.random))
                        .line("systematic", x, inKelvin.apply(values.systematic));
            }
        });
        report.section(
                        "Spectra",
                        "Some scenes of detector " + detector
                                + ", counted from 0. The shading is one standard uncertainty; zoom in to see it.")
                .chart(radiance)
                .chart(temperature)
                .chart(uncertainty);
    }

    private static double[] each(double[] channels, IntToDoubleFunction value) {
        double[] values = new double[channels.length];
        Arrays.setAll(values, value);
        return values;
    }

    private void noise(Report report, Orbit.Result result, OrbitSummary summary, double[] x, double limit) {
        List<Integer> ranked = IntStream.range(0, summary.nedn().length)
                .filter(d -> !Double.isNaN(summary.nedn()[d]))
                .boxed()
                .sorted(Comparator.comparingDouble(d -> summary.nedn()[d]))
                .toList();
        Chart chart = Chart.spectrum(
                        Double.isNaN(limit) ? "NEdN" : "NEdN against the specification", "NEdN (" + RADIANCE + ")")
                .fromZero();
        for (int rank : ranked.isEmpty()
                ? new int[0]
                : IntStream.of(ranked.size() / 2, ranked.size() - 1).distinct().toArray()) {
            String name = "detector " + summary.detectors()[ranked.get(rank)];
            chart.line(
                    ranked.size() == 1 ? name : (rank == ranked.size() / 2 ? "median" : "noisiest") + " (" + name + ")",
                    x,
                    widen(result.nedn(ranked.get(rank), x.length), 0));
        }
        report.section("Noise", "NEdN is the noise of one scan as a radiance, from the scatter of the blackbody views.")
                .chart(chart.limit("specification", x, limit));
    }
}
