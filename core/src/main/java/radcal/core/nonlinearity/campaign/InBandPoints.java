package radcal.core.nonlinearity.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.HigherTerms;
import radcal.core.nonlinearity.linearity.InBandAmplitude;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * One detector's signal inside the valid band, for each source, in a form that is linear in the terms b and c. A view's linear
 * spectrum is T[u] + b·T[2·e·u + u²] + c·T[3·e²·u + 3·e·u² + u³], for AC counts u about an excess e. Each part is summed in phase
 * with warm less cold, and taken net of the cold view's. That needs no count at zero path difference, which a filter distorts.
 *
 * @param warm by the index of their temperature; NaN where there is no clean view
 * @param internal the internal blackbody, where it serves as a reference
 */
record InBandPoints(List<InBandPoints.Point> warm, InBandPoints.Point cold, Optional<InBandPoints.Point> internal) {
    /**
     * One source, in counts.
     *
     * @param expected what a linear detector would give, but for a factor near 1
     * @param total the same with the cold source's own
     * @param byKelvin its change for one standard uncertainty of the source's temperature
     * @param byEmissivity the same for its emissivity
     * @param byGain the same for a drift of the gain that no view shows
     * @param byOptics the same for one of the optics
     */
    record Point(
            double raw,
            double byB,
            double byC,
            double expected,
            double total,
            double byKelvin,
            double byEmissivity,
            double byGain,
            double byOptics,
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
                    mean.apply(Point::byGain),
                    mean.apply(Point::byOptics),
                    mean.apply(Point::noise) / Math.sqrt(sweeps.size()));
        }

        /** With the doubts of {@link ChamberDrift.Steadied}. */
        Point less(Point cold, double ownDoubt, double coldDoubt, double opticsDoubt) {
            return new Point(
                    raw - cold.raw,
                    byB - cold.byB,
                    byC - cold.byC,
                    total - cold.total,
                    total,
                    byKelvin,
                    byEmissivity,
                    ownDoubt * raw - coldDoubt * cold.raw,
                    opticsDoubt * cold.raw,
                    noise);
        }
    }

    /** For an assumed polynomial and the b that stands for it, which only the response and an estimated DC level depend on.
     *
     * @param higher of each sweep's warmest source */
    static InBandPoints of(
            List<LabPoints.Sweep> sweeps,
            Settings settings,
            int temperatures,
            List<HigherTerms> higher,
            CountPolynomial polynomial,
            double curvature) {
        List<List<Point>> warm =
                Stream.<List<Point>>generate(ArrayList::new).limit(temperatures).toList();
        List<Point> colds = new ArrayList<>();
        List<Point> internals = new ArrayList<>();
        for (int s = 0; s < sweeps.size(); s++) {
            LabPoints.Sweep sweep = sweeps.get(s);
            Function<ChamberDrift.Seen, Point> measure = measure(
                    sweep,
                    settings,
                    sweep.dc()
                            .linear(
                                    sweep.warmest(),
                                    polynomial,
                                    curvature,
                                    higher.get(s).of(polynomial)),
                    curvature);
            Point cold = measure.apply(sweep.drift().cold());
            colds.add(cold.less(cold, 0, 0, 0));
            sweep.drift()
                    .internal()
                    .ifPresent(seen -> internals.add(measure.apply(seen).less(cold, 0, 0, 0)));
            sweep.warm()
                    .forEach((t, mean) -> warm.get(t)
                            .add(measure.apply(mean.seen())
                                    .less(cold, mean.ownDoubt(), mean.coldDoubt(), mean.opticsDoubt())));
        }
        return new InBandPoints(
                warm.stream().map(Point::mean).toList(),
                Point.mean(colds),
                Optional.of(internals)
                        .filter(all -> all.size() == sweeps.size())
                        .map(Point::mean));
    }

    private static Function<ChamberDrift.Seen, Point> measure(
            LabPoints.Sweep sweep, Settings settings, Spectrum linear, double curvature) {
        RawScan warmest = sweep.warmest();
        Sampling sampling = sweep.views().frontEnd().sampling();
        int sign = sweep.dc().burst().sign();
        InBandAmplitude amplitude =
                new InBandAmplitude(warmest, sweep.drift().cold().scan(), sampling, settings.valid(), sign);
        double[] response = new double[linear.re().length];
        float[] upper = sweep.warm().lastEntry().getValue().seen().source().radiance();
        Arrays.setAll(
                response,
                k -> 2 * sign * sampling.cycles() * amplitude.along(linear, k) / (upper[k] - sweep.coldRadiance()[k]));
        ToDoubleFunction<float[]> through = radiance -> {
            double sum = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                sum += response[k] * radiance[k];
            }
            return sum;
        };
        double noise = Math.sqrt(2 * sampling.cycles() * settings.valid().count());
        return seen -> {
            RawScan scan = seen.scan();
            SourceRadiance source = seen.source();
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
                    0,
                    0,
                    noise * scan.noise());
        };
    }
}
