package radcal.core.nonlinearity.calibrate;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.NoiseSpectrum;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.nonlinearity.scan.FrontEnd;

/** The two-point calibration of a sweep for any time, from its linear calibration views. Scenes in a row often share one, so the last is kept. */
final class References {
    /**
     * Except in the reference path, the lines are read at steps in time, so that scenes in a row share one calibration. That changes
     * no channel by more than this share of the blackbody's signal, which is 0.8 mK at 680 cm⁻¹ and less above.
     */
    private static final double NEGLIGIBLE = 1e-5;

    private static final int FEWEST_STEPS = 64;
    private static final Smoothing.Span ALWAYS =
            new Smoothing.Span(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1);

    private final List<LinearScan> allHots;
    private final List<LinearScan> allColds;
    private final List<List<LinearScan>> hots;
    private final List<List<LinearScan>> colds;
    private final WindowChoice window;
    private final Sources sources;
    private final Settings settings;
    private final NoiseSpectrum noise;
    private final @Nullable References phases;

    private @Nullable Made last;
    private @Nullable Grain grain;

    /** The step in seconds at which two lines are read. */
    private record Grain(ReferenceTrend hot, ReferenceTrend cold, double seconds) {}

    private record Made(
            ReferenceTrend hot,
            double hotOffset,
            ReferenceTrend cold,
            double coldOffset,
            TwoPointCalibration calibration) {}

    /**
     * A calibration for some time.
     *
     * @param dropsAny whether it leaves out a faulty view
     * @param beyond the seconds by which the time lies outside its views
     */
    record Chosen(TwoPointCalibration calibration, boolean dropsAny, double beyond) {}

    /** For single-sided records, {@code phases} are the references of their double-sided part. */
    References(
            List<LinearScan> allHots,
            List<LinearScan> allColds,
            Sources sources,
            FrontEnd frontEnd,
            @Nullable References phases) {
        this.phases = phases;
        this.allHots = allHots;
        this.allColds = allColds;
        this.sources = sources;
        settings = frontEnd.settings();
        List<LinearScan> goodHots = Faults.best(allHots);
        List<LinearScan> goodColds = Faults.best(allColds);
        hots = ViewTimes.groups(goodHots);
        colds = ViewTimes.groups(goodColds);
        NoiseSpectrum scatter =
                NoiseSpectrum.of(goodHots, goodColds, frontEnd.sampling(), frontEnd.noiseShape(), settings);
        window = phases == null ? WindowChoice.of(goodHots, goodColds, sources, scatter, settings) : phases.window;
        noise = window.equals(WindowChoice.STEADY)
                ? scatter
                : NoiseSpectrum.ofWandering(goodHots, goodColds, frontEnd.sampling(), frontEnd.noiseShape(), settings);
    }

    Chosen at(double time) {

        ReferenceTrend hot = trend(
                last == null ? null : last.hot, allHots, window.smoothing().around(time, hots, settings));
        ReferenceTrend cold = trend(
                last == null ? null : last.cold, allColds, window.smoothing().around(time, colds, settings));
        double place = settings.plainTransform() || hot.curved() || cold.curved() ? time : nearestStep(time, hot, cold);
        return new Chosen(
                calibration(
                        hot,
                        hot.offset(time, place),
                        cold,
                        cold.offset(time, place),
                        other -> other.at(time).calibration),
                hot.dropsAny() || cold.dropsAny(),
                Math.max(hot.beyond(time), cold.beyond(time)));
    }

    private double nearestStep(double time, ReferenceTrend hot, ReferenceTrend cold) {
        if (grain == null || !hot.equals(grain.hot) || !cold.equals(grain.cold)) {
            // A line's noise depends on where it is read too, so even one that is level takes some steps.
            double longest = Math.min(hot.span(), cold.span()) / FEWEST_STEPS;
            grain = new Grain(hot, cold, Math.min(longest, 2 * NEGLIGIBLE / hot.fastestChange(cold, settings)));
        }
        double start = hots.get(0).get(0).time();
        double place = start + grain.seconds * Math.rint((time - start) / grain.seconds);
        return Double.isNaN(place) ? time : place;
    }

    /** Against the mean of all views. */
    TwoPointCalibration overall() {
        return calibration(
                trend(last == null ? null : last.hot, allHots, ALWAYS),
                0,
                trend(last == null ? null : last.cold, allColds, ALWAYS),
                0,
                References::overall);
    }

    private ReferenceTrend trend(@Nullable ReferenceTrend known, List<LinearScan> all, Smoothing.Span span) {
        List<LinearScan> views = span.of(all);
        return known != null && known.isOf(views, span.degree())
                ? known
                : new ReferenceTrend(views, span.degree(), sources, settings);
    }

    WindowChoice window() {
        return window;
    }

    private TwoPointCalibration calibration(
            ReferenceTrend hot,
            double hotOffset,
            ReferenceTrend cold,
            double coldOffset,
            Function<References, TwoPointCalibration> alike) {
        if (last == null
                || !hot.equals(last.hot)
                || !cold.equals(last.cold)
                || hotOffset != last.hotOffset
                || coldOffset != last.coldOffset) {
            last = new Made(
                    hot,
                    hotOffset,
                    cold,
                    coldOffset,
                    new TwoPointCalibration(
                            new ReferencePair(hot.at(hotOffset), cold.at(coldOffset)),
                            phases == null ? null : alike.apply(phases).imaginary(),
                            noise,
                            settings));
        }
        return last.calibration;
    }
}
