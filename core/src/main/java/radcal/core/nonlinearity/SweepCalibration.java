package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import radcal.core.spectrum.Spectrum;

/** The calibration of one detector and sweep: its coefficients from the blackbody views, then each scene. */
final class SweepCalibration {
    private static final int REFINEMENTS = 4;
    private final Granule granule;
    private final Settings settings;
    private final Sources sources;
    private final SweepReader reader;
    private final List<Reading> allHots;
    private final List<Reading> allColds;
    private final List<Reading> hots;
    private final List<Reading> colds;
    private final Levels levels;
    private final float[] variance;
    private final Reading scene;
    private final Orbit.Coefficients coefficients;
    private final double curvature;
    private final double curvatureUncertainty;
    private final int sweepFlags;
    private List<Reading> nearHots = List.of();
    private List<Reading> nearColds = List.of();
    private @Nullable TwoPoint current;

    /** Both lists must hold a usable reading; they are linearised in place. */
    SweepCalibration(
            Granule granule,
            Sources sources,
            SweepReader reader,
            List<Reading> allHots,
            List<Reading> allColds,
            @Nullable Mu mu,
            Mode mode) {
        this.granule = granule;
        this.sources = sources;
        this.reader = reader;
        this.allHots = allHots;
        this.allColds = allColds;
        settings = reader.settings;
        hots = Reading.best(allHots);
        colds = Reading.best(allColds);
        Reading hot = Reading.mean(hots);
        Reading cold = Reading.mean(colds);
        levels = new Levels(hot, cold, reader.sampling, granule.modulationEfficiency());
        boolean lacksMu = mode.needsMu() && mu == null;
        Mode used = lacksMu || levels.swapped ? Mode.NONE : mode;
        if (used != Mode.NONE) {
            levels.requireDc();
        }
        coefficients = solve(
                hot,
                cold,
                sources.mean(hots).radiance(),
                sources.mean(colds).radiance(),
                levels,
                mu == null ? 0 : mu.value(),
                used,
                settings.sigma());
        Quadratic response = coefficients.response();
        curvature = response.curvature();
        sweepFlags = (lacksMu ? Quality.NO_MU.mask() : 0) | (response.converged() ? 0 : Quality.NO_CONVERGENCE.mask());
        double fromMu = mu != null && used.needsMu()
                ? mu.uncertainty() * coefficients.gain() / (1 + 2 * curvature * coefficients.counts())
                : 0;
        curvatureUncertainty = sweepFlags != 0
                ? Double.NaN
                : Math.hypot(fromMu, levels.acOnly ? curvature * settings.dcUncertainty() : 0);
        for (List<Reading> group : List.of(hots, colds)) {
            for (Reading reading : group) {
                reader.linearise(reading, levels.excess(reading, curvature), curvature);
            }
        }
        variance = Noise.variance(hots, colds, reader.sampling);
        scene = new Reading(settings.wide().count());
    }

    /** The response and, for AC-only counts, DN depend slightly on the curvature that they give; a few rounds settle all. */
    private static Orbit.Coefficients solve(
            Reading hot,
            Reading cold,
            float[] hotRadiance,
            float[] coldRadiance,
            Levels levels,
            double mu,
            Mode mode,
            double sigma) {
        ClassicalEstimate classical = mode == Mode.CLASSICAL ? levels.classical(hot) : new ClassicalEstimate(0, 0);
        double curvature = 0;
        for (int round = 1; ; round++) {
            Response response = new Response(hotRadiance.length)
                    .add(levels.signal(hot, cold, curvature), hotRadiance, coldRadiance);
            double received = response.received(hotRadiance) - response.received(coldRadiance);
            double counts = levels.counts(hot, curvature);
            Quadratic quadratic =
                    switch (mode) {
                        case ITERATIVE -> Quadratic.iterate(mu, received, counts, sigma);
                        case NO_ITERATION -> Quadratic.direct(mu, received, counts);
                        case CLASSICAL, NONE ->
                            Quadratic.withCurvature(classical.about(levels.excess(hot, curvature)), received, counts);
                    };
            curvature = quadratic.curvature();
            if (round == (levels.acOnly ? REFINEMENTS : 2)) {
                return new Orbit.Coefficients(quadratic, received / counts, counts, levels.acOnly, response.outline());
            }
        }
    }

    Orbit.Coefficients coefficients() {
        return coefficients;
    }

    boolean swapped() {
        return levels.swapped;
    }

    /** The calibration against all views of the granule. */
    TwoPoint overall() {
        return twoPoint(allHots, allColds);
    }

    /**
     * The slip of all cold views against the hot ones. It shows only in scenes, which no shift of their own then makes real.
     */
    int coldSlip(int[] probes) {
        TwoPoint reference = overall();
        List<Spectrum> spectra = new ArrayList<>();
        double residual = 0;
        for (int view : probes) {
            if ((prepare(view, reference) & Reading.FAULTY) == 0) {
                double own = reference.residual(scene.spectrum);
                if (reference.suspect(own)) {
                    residual += own;
                    Spectrum copy = Spectrum.zero(variance.length);
                    copy.add(scene.spectrum, 1);
                    spectra.add(copy);
                }
            }
        }
        if (2 * spectra.size() <= probes.length) {
            return 0;
        }
        Reading cold = Reading.mean(colds);
        cold.view = colds.get(0).view;
        Spectrum shifted = Spectrum.zero(variance.length);
        return reader.bestShift(
                Reading.mean(colds).spectrum,
                trial -> {
                    cold.spectrum.scale(0);
                    cold.spectrum.add(trial, 1);
                    TwoPoint other = new TwoPoint(hots, List.of(cold), sources, variance, settings);
                    return spectra.stream()
                            .mapToDouble(spectrum -> leastResidual(other, spectrum, shifted))
                            .sum();
                },
                residual / 2);
    }

    private double leastResidual(TwoPoint reference, Spectrum view, Spectrum shifted) {
        double least = Double.POSITIVE_INFINITY;
        for (int slip = -settings.largestSlip(); slip <= settings.largestSlip(); slip++) {
            reader.sampling.shift(view, slip, shifted);
            least = Math.min(least, reference.residual(shifted));
        }
        return least;
    }

    /** Calibrates a view and returns its flags. */
    int calibrate(int view, Calibrated out) {
        double time = granule.views().get(view).time();
        TwoPoint reference = twoPoint(near(allHots, hots, time), near(allColds, colds, time));
        int flags = prepare(view, reference) | reference.flags | sweepFlags;
        if (dropsAny(nearHots) || dropsAny(nearColds)) {
            flags |= Quality.CALIBRATION_VIEW_DROPPED.mask();
        }
        if ((flags & Reading.UNUSABLE) != 0) {
            out.blank();
        } else {
            reference.calibrate(scene, curvature, curvatureUncertainty, out);
        }
        return flags;
    }

    private static boolean dropsAny(List<Reading> readings) {
        int faulty = 0;
        for (Reading reading : readings) {
            faulty += (reading.flags & Reading.FAULTY) != 0 ? 1 : 0;
        }
        return faulty > 0 && faulty < readings.size();
    }

    /** Reads and linearises a view, repairing a slip by the shift that minimises the imaginary residual. */
    private int prepare(int view, TwoPoint reference) {
        load(view, 0);
        if ((scene.flags & Reading.UNUSABLE) != 0) {
            return scene.flags;
        }
        double residual = reference.residual(scene.spectrum);
        if (reference.suspect(residual)) {
            int slip = reader.bestShift(scene.spectrum, reference::residual, reference.toBeat(residual));
            if (slip != 0) {
                load(view, slip);
                residual = reference.residual(scene.spectrum);
            }
        }
        return scene.flags | (reference.excessive(residual) ? Quality.IMAGINARY_RESIDUAL.mask() : 0);
    }

    private void load(int view, int slip) {
        reader.read(view, slip, scene);
        if (levels.acOnly) {
            reader.transform(scene);
        }
        reader.linearise(scene, levels.excess(scene, curvature), curvature);
    }

    private TwoPoint twoPoint(List<Reading> hotViews, List<Reading> coldViews) {
        if (current == null || !hotViews.equals(nearHots) || !coldViews.equals(nearColds)) {
            nearHots = hotViews;
            nearColds = coldViews;
            current = new TwoPoint(Reading.best(hotViews), Reading.best(coldViews), sources, variance, settings);
        }
        return current;
    }

    /** The views in the window round a time; if no good one is there, those round the nearest good one. */
    private List<Reading> near(List<Reading> all, List<Reading> good, double time) {
        double nearest = timeOf(good.get(0));
        for (Reading reading : good) {
            nearest = Math.abs(timeOf(reading) - time) < Math.abs(nearest - time) ? timeOf(reading) : nearest;
        }
        double reach = settings.windowSeconds() / 2;
        double middle = Math.abs(nearest - time) <= reach ? time : nearest;
        int from = 0;
        int to = all.size();
        while (timeOf(all.get(from)) < middle - reach - 1e-3) {
            from++;
        }
        while (timeOf(all.get(to - 1)) > middle + reach + 1e-3) {
            to--;
        }
        return all.subList(from, to);
    }

    private double timeOf(Reading reading) {
        return granule.views().get(reading.view).time();
    }
}
