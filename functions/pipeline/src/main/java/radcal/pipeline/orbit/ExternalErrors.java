package radcal.pipeline.orbit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.table.Csv;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Outputs;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** What a granule's views of an external blackbody are calibrated to, against what it sent: by source, detector, mode and channel. */
final class ExternalErrors {
    /** Views whose thermometer reads within so much of a source's first are of that source. */
    private static final double SAME_SOURCE_K = 1;

    private static final int MOST_LINES = 8;
    private static final String ERROR = "Calibrated less true (K)";

    private final Granule granule;
    private final double[] wavenumbers;
    private final Mode used;

    /** The mean temperature of each view's source. */
    private final Map<Integer, Double> sources = new HashMap<>();

    private final Map<Key, Radiances> sums = new ConcurrentHashMap<>();

    private record Key(double source, int detector, Mode mode) {}

    /** The sums of some views' calibrated and true radiance. */
    private final class Radiances {
        private final float[] found = new float[wavenumbers.length];
        private final float[] sent = new float[wavenumbers.length];
        private int views;

        synchronized void add(Calibrated view, float[] truth) {
            views++;
            for (int k = 0; k < found.length; k++) {
                found[k] += view.radiance()[view.offset() + k] - truth[view.offset() + k];
                sent[k] += truth[view.offset() + k];
            }
        }

        /** As a difference of brightness temperatures; NaN where noise leaves no radiance. */
        double errorK(int k) {
            return Planck.temperature(wavenumbers[k], ((double) sent[k] + found[k]) / views)
                    - Planck.temperature(wavenumbers[k], (double) sent[k] / views);
        }
    }

    ExternalErrors(Granule granule, Settings settings) {
        this.granule = granule;
        wavenumbers = settings.valid().wavenumbers();
        used = settings.mode();
        ToDoubleFunction<Integer> kelvin = view -> granule.views().get(view).kelvin();
        List<Integer> views = Arrays.stream(granule.indices(ViewType.EXTERNAL))
                .boxed()
                .sorted(Comparator.comparingDouble(kelvin))
                .toList();
        for (int start = 0, end = 1; start < views.size(); start = end++) {
            while (end < views.size()
                    && kelvin.applyAsDouble(views.get(end)) - kelvin.applyAsDouble(views.get(start)) < SAME_SOURCE_K) {
                end++;
            }
            double mean = Math.rint(
                            1000 * Moments.of(views.subList(start, end), kelvin).mean())
                    / 1000;
            views.subList(start, end).forEach(view -> sources.put(view, mean));
        }
    }

    void accept(int view, int detector, Mode mode, Calibrated calibrated, float[] sent) {
        if (mode == used || mode == Mode.NONE) {
            sums.computeIfAbsent(new Key(requireNonNull(sources.get(view)), detector, mode), unused -> new Radiances())
                    .add(calibrated, sent);
        }
    }

    private double errorK(double source, int detector, Mode mode, int k) {
        Radiances radiances = sums.get(new Key(source, detector, mode));
        return radiances == null ? Double.NaN : radiances.errorK(k);
    }

    /** Adds {@code external.csv}, {@code methods.csv} and their plots, if the granule has such views. */
    void write(Outputs outputs, Orbit.Result result) {
        if (sums.isEmpty()) {
            return;
        }
        List<Key> keys = sums.keySet().stream()
                .filter(key -> key.mode == used)
                .sorted(Comparator.comparingDouble(Key::source).thenComparingInt(Key::detector))
                .toList();
        int rows = keys.size() * wavenumbers.length;
        outputs.table(
                "external.csv",
                new Csv("temperature_k", "detector", "wavenumber", "bias_k", "bias_uncorrected_k"),
                rows,
                (csv, row) -> {
                    Key key = keys.get(row / wavenumbers.length);
                    int k = row % wavenumbers.length;
                    csv.cell(key.source, 3)
                            .cell(granule.detectors()[key.detector], 0)
                            .cell(wavenumbers[k], 3)
                            .cell(errorK(key.source, key.detector, used, k), 4)
                            .cell(errorK(key.source, key.detector, Mode.NONE, k), 4)
                            .end();
                });
        Map<Key, Moments> overBand = new HashMap<>();
        result.sweeps()
                .forEach(sweep -> sweep.externalErrors()
                        .forEach((mode, views) -> views.forEach((view, error) -> overBand.merge(
                                new Key(requireNonNull(sources.get(view)), sweep.detector(), mode),
                                Moments.of(new double[] {error}),
                                Moments::plus))));
        double[] temperatures =
                keys.stream().mapToDouble(Key::source).distinct().toArray();
        BiFunction<Double, Mode, double[]> byDetector = (source, mode) -> IntStream.range(0, granule.detectors().length)
                .mapToDouble(d -> Optional.ofNullable(overBand.get(new Key(source, d, mode)))
                        .map(Moments::mean)
                        .orElse(Double.NaN))
                .toArray();
        Report.Section section = outputs.report()
                .section(
                        "The external blackbody",
                        "Its views are calibrated as scenes, and compared with its known radiance. external.csv has every detector and channel, and methods.csv the table.");
        methods(
                outputs,
                section,
                temperatures,
                overBand.keySet().stream().map(Key::mode).distinct().sorted().toList(),
                byDetector);
        for (Mode mode : Stream.of(Mode.NONE, used).distinct().toList()) {
            String when = mode == Mode.NONE ? "before the correction" : "after the correction";
            Chart detectors = new Chart("By detector, " + when, "Detector", ERROR).whole();
            Chart channels = Chart.spectrum("By channel, " + when, ERROR);
            IntStream.range(0, MOST_LINES)
                    .map(line -> line * (temperatures.length - 1) / (MOST_LINES - 1))
                    .distinct()
                    .limit(temperatures.length)
                    .mapToDouble(line -> temperatures[line])
                    .forEach(source -> {
                        String name = Text.digits(source, 5) + " K";
                        detectors.points(
                                name,
                                Arrays.stream(granule.detectors())
                                        .asDoubleStream()
                                        .toArray(),
                                byDetector.apply(source, mode));
                        channels.line(
                                name,
                                wavenumbers,
                                IntStream.range(0, wavenumbers.length)
                                        .mapToDouble(k -> Moments.of(IntStream.range(0, granule.detectors().length)
                                                        .mapToDouble(d -> errorK(source, d, mode, k))
                                                        .toArray())
                                                .mean())
                                        .toArray());
                    });
            section.chart(detectors).chart(channels);
        }
    }

    /** The modes side by side, from each detector's mean error over the band. */
    private static void methods(
            Outputs outputs,
            Report.Section section,
            double[] sources,
            List<Mode> modes,
            BiFunction<Double, Mode, double[]> byDetector) {
        Csv csv = new Csv("temperature_k", "mode", "mean_k", "rms_k", "largest_k");
        List<List<?>> rows = new ArrayList<>();
        for (double source : sources) {
            for (Mode mode : modes) {
                double[] errors = Arrays.stream(byDetector.apply(source, mode))
                        .filter(Double::isFinite)
                        .toArray();
                List<?> row = List.of(
                        source,
                        mode.toString(),
                        Text.rounded(Moments.of(errors).mean(), 4),
                        Text.rounded(Moments.of(errors).rms(), 4),
                        Text.rounded(Arrays.stream(errors).map(Math::abs).max().orElse(Double.NaN), 4));
                rows.add(row);
                csv.row(row.toArray());
            }
        }
        outputs.product("methods.csv", csv.bytes());
        Chart chart = new Chart("The modes side by side", "Source (K)", ERROR);
        modes.forEach(mode -> chart.marked(
                mode.toString(),
                sources,
                Arrays.stream(sources)
                        .map(source ->
                                Moments.of(byDetector.apply(source, mode)).mean())
                        .toArray()));
        section.chart(chart)
                .table(
                        "Errors over the band, across the detectors",
                        List.of("Source (K)", "Mode", "Mean (K)", "RMS (K)", "Largest (K)"),
                        rows);
    }
}
