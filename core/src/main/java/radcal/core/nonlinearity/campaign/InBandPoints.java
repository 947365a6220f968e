package radcal.core.nonlinearity.campaign;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.linearity.InBandAmplitude;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.spectrum.Sampling;
import radcal.core.statistics.Moments;

/**
 * One detector's signal inside the valid band, for each source, in a form that is linear in the terms b and c. A view's linear
 * spectrum is T[u] + b·T[2·e·u + u²] + c·T[3·e²·u + 3·e·u² + u³], for AC counts u about an excess e. Each part is summed in phase
 * with warm less cold, and taken net of the cold view's. That needs no count at zero path difference, which a filter distorts.
 *
 * @param warm by the index of their temperature; NaN where there is no clean view
 * @param zpd the points of the paper's fit at the same curvature, through which b becomes μ
 */
record InBandPoints(List<InBandPoints.Point> warm, InBandPoints.Point cold, LabPoints zpd) {
    /**
     * One source, in counts.
     *
     * @param expected what a linear detector would give, but for a factor near 1
     * @param total the same with the cold source's own
     * @param byKelvin its change for one standard uncertainty of the source's temperature
     * @param byEmissivity the same for its emissivity
     */
    record Point(
            double raw,
            double byB,
            double byC,
            double expected,
            double total,
            double byKelvin,
            double byEmissivity,
            double noise) {
        static Point mean(List<Point> sweeps) {
            Function<ToDoubleFunction<Point>, Double> mean =
                    part -> Moments.of(sweeps, part).mean();
            return new Point(
                    mean.apply(Point::raw),
                    mean.apply(Point::byB),
                    mean.apply(Point::byC),
                    mean.apply(Point::expected),
                    mean.apply(Point::total),
                    mean.apply(Point::byKelvin),
                    mean.apply(Point::byEmissivity),
                    mean.apply(Point::noise) / Math.sqrt(sweeps.size()));
        }

        Point less(Point cold) {
            return new Point(
                    raw - cold.raw,
                    byB - cold.byB,
                    byC - cold.byC,
                    total - cold.total,
                    total,
                    byKelvin,
                    byEmissivity,
                    noise);
        }
    }

    /** For an assumed curvature, which only the response and an estimated DC level depend on. */
    static InBandPoints of(List<LabPoints.Sweep> sweeps, Settings settings, LabPoints zpd, double curvature) {
        List<List<Point>> warm = Stream.<List<Point>>generate(ArrayList::new)
                .limit(zpd.counts().length)
                .toList();
        List<Point> colds = new ArrayList<>();
        for (LabPoints.Sweep sweep : sweeps) {
            BiFunction<RawScan, SourceRadiance, Point> measure = measure(sweep, settings, curvature);
            Point cold = measure.apply(sweep.cold(), sweep.coldSource());
            colds.add(cold.less(cold));
            sweep.warm()
                    .forEach((t, scan) -> warm.get(t)
                            .add(measure.apply(
                                            scan, requireNonNull(sweep.sources().get(t)))
                                    .less(cold)));
        }
        return new InBandPoints(warm.stream().map(Point::mean).toList(), Point.mean(colds), zpd);
    }

    private static BiFunction<RawScan, SourceRadiance, Point> measure(
            LabPoints.Sweep sweep, Settings settings, double curvature) {
        RawScan warmest = sweep.warm().lastEntry().getValue();
        Sampling sampling = sweep.sampling();
        int sign = sweep.dc().burst().sign();
        InBandAmplitude amplitude = new InBandAmplitude(warmest, sweep.cold(), sampling, settings.valid(), sign);
        double[] response = sweep.dc().signal(warmest, curvature, settings);
        // The gain alone leaves a thousandth of the signal in another shape, which would cost μ 0.3 %.
        Arrays.setAll(response, k -> response[k] + curvature * amplitude.along(sweep.warmestSquared(), k));
        float[] upper =
                requireNonNull(sweep.sources().get(sweep.warm().lastKey())).radiance();
        Arrays.setAll(
                response,
                k -> 2
                        * sign
                        * sampling.cycles()
                        * response[k]
                        / (upper[k] - sweep.coldSource().radiance()[k]));
        ToDoubleFunction<float[]> through = radiance -> {
            double sum = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                sum += response[k] * radiance[k];
            }
            return sum;
        };
        double noise = Math.sqrt(2 * sampling.cycles() * settings.valid().count());
        return (scan, source) -> {
            double excess = sweep.dc().excess(scan, curvature);
            double raw = amplitude.of(scan.spectrum());
            double square = amplitude.ofPower(scan.centre(), 2);
            return new Point(
                    raw,
                    2 * excess * raw + square,
                    3 * excess * (excess * raw + square) + amplitude.ofPower(scan.centre(), 3),
                    0,
                    through.applyAsDouble(source.radiance()),
                    through.applyAsDouble(source.byKelvin()),
                    through.applyAsDouble(source.byEmissivity()),
                    noise * scan.noise());
        };
    }
}
