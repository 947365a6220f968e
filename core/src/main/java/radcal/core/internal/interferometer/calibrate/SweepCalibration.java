package radcal.core.internal.interferometer.calibrate;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radcal.core.internal.interferometer.align.AlignedViews;
import radcal.core.internal.interferometer.align.FringeSlipSearch;
import radcal.core.internal.interferometer.align.ImaginaryResidual;
import radcal.core.internal.interferometer.align.SubsampleAlignment;
import radcal.core.internal.interferometer.linearity.CountPolynomial;
import radcal.core.internal.interferometer.linearity.DcModel;
import radcal.core.internal.interferometer.linearity.OutOfBandFit;
import radcal.core.internal.interferometer.linearity.Responsivity;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.ClassicalEstimate;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quadratic;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;

/** The calibration of one detector and sweep: its coefficients from the blackbody views, then each scene. */
public final class SweepCalibration {
    private static final int REFINEMENTS = 4;
    /** A scene this many spans outside the two sources is worth a remark. */
    private static final double FAR_OUTSIDE = 1;

    private final Granule granule;
    private final Settings settings;
    private final FrontEnd reader;
    public final DcModel levels;
    public final References references;
    private final AlignedViews views;
    private final Reading scene;
    private final Solution solution;

    /** The b that alone would give the blackbody's counts the same linear signal. */
    private final double curvature;

    private double curvatureUncertainty;
    private final int sweepFlags;
    private final Set<Findings.Remark> remarks = EnumSet.noneOf(Findings.Remark.class);

    /** The response, with the radiance received from the blackbody net of the cold source, and from that source. */
    private record Solution(Orbit.Coefficients coefficients, CountPolynomial bend, double received, double floor) {
        double curvature() {
            return bend.b() + bend.c() * coefficients.counts();
        }
    }

    /** The calibration views are linearised in place. */
    public SweepCalibration(AlignedViews views, @Nullable Terms terms, Mode mode) {
        this.views = views;
        granule = views.granule;
        reader = views.reader;
        Sources sources = views.sources;
        settings = reader.settings;
        List<Reading> hots = Reading.best(views.hots);
        List<Reading> colds = Reading.best(views.colds);
        Reading hot = Reading.mean(hots);
        Reading cold = Reading.mean(colds);
        levels = new DcModel(
                hot,
                cold,
                reader.sampling,
                granule.modulationEfficiency(),
                settings.polarity().sign,
                terms != null && terms.mu().expands());

        Optional<Findings.Remark> noClassical = levels.againstClassical().filter(unused -> mode == Mode.CLASSICAL);
        noClassical.ifPresent(remarks::add);
        if (mode.needsMu() && terms != null && terms.mu().expands()) {
            remarks.add(Findings.Remark.EXPANDS);
        }
        boolean lacksMu = (mode.needsMu() && terms == null) || noClassical.isPresent();
        Mode used = lacksMu || levels.state != Findings.State.LIVE ? Mode.NONE : mode;
        if (used != Mode.NONE) {
            levels.requireDc();
        }
        solution = solve(
                hot,
                cold,
                sources.mean(hots).radiance(),
                sources.mean(colds).radiance(),
                levels,
                terms == null ? new Terms(new Mu(0, 0), 0) : terms,
                used,
                settings);
        Quadratic response = coefficients().response();
        curvature = solution.curvature();
        sweepFlags = (lacksMu ? Quality.NO_MU.mask() : 0) | (response.converged() ? 0 : Quality.NO_CONVERGENCE.mask());
        curvatureUncertainty = sweepFlags != 0 ? Double.NaN : levels.acOnly ? curvature * settings.dcUncertainty() : 0;
        widen(terms != null && used.needsMu() ? terms.mu().uncertainty() : 0);
        for (List<Reading> group : List.of(hots, colds)) {
            for (Reading reading : group) {
                reader.linearise(reading, levels.excess(reading, curvature), solution.bend);
            }
        }
        references = new References(views.hots, views.colds, sources, reader);
        scene = new Reading(settings.wide().count());
    }

    /** The response and, for AC-only counts, DN depend slightly on the curvature that they give; a few rounds settle all. */
    private static Solution solve(
            Reading hot,
            Reading cold,
            float[] hotRadiance,
            float[] coldRadiance,
            DcModel levels,
            Terms terms,
            Mode mode,
            Settings settings) {
        ClassicalEstimate classical = mode == Mode.CLASSICAL ? levels.classical : new ClassicalEstimate(0, 0);
        double curvature = 0;
        for (int round = 1; ; round++) {
            Responsivity response = new Responsivity(hotRadiance.length)
                    .add(levels.signal(hot, cold, curvature, settings), hotRadiance, coldRadiance);
            double floor = response.received(coldRadiance);
            double received = response.received(hotRadiance) - floor;
            double mu = terms.mu().above(floor).value();
            double counts = levels.counts(hot, curvature);
            CountPolynomial tracked = terms.through(received, floor, counts);
            Quadratic quadratic =
                    switch (mode) {
                        case ITERATIVE -> Quadratic.iterate(mu, received, counts, settings.sigma());
                        case TRACKED -> Quadratic.of(tracked, received, counts);
                        case NO_ITERATION -> Quadratic.direct(mu, received, counts);
                        case CLASSICAL, NONE ->
                            Quadratic.withCurvature(classical.about(levels.excess(hot, curvature)), received, counts);
                    };
            Solution found = new Solution(
                    new Orbit.Coefficients(quadratic, received / counts, counts, levels.acOnly, response.outline()),
                    new CountPolynomial(
                            quadratic.a1(),
                            quadratic.curvature(),
                            mode == Mode.TRACKED && quadratic.converged() ? tracked.c() : 0),
                    received,
                    floor);
            curvature = found.curvature();
            if (round == (levels.needsRounds() ? REFINEMENTS : 2)) {
                return found;
            }
        }
    }

    public Orbit.Coefficients coefficients() {
        return solution.coefficients;
    }

    /** Adds a standard uncertainty of μ to that of the scenes to come. */
    public void widen(double mu) {
        curvatureUncertainty = Math.hypot(
                curvatureUncertainty,
                mu * coefficients().gain() / (1 + 2 * curvature * coefficients().counts()));
    }

    /** What the artefacts of some blackbody views, and of some raw other views, say of the non-linearity. */
    public Optional<Evidence> evidence(List<Reading> hots, List<Reading> raw, Mu start) {
        if (!levels.confined() || levels.state != Findings.State.LIVE) {
            return Optional.empty();
        }
        List<OutOfBandFit.View> asked = new ArrayList<>();
        for (Reading hot : hots) {
            asked.add(OutOfBandFit.View.of(hot, hot.excess, reader.sampling));
        }
        // An estimated DC level needs an aligned view.
        for (Reading other : levels.acOnly ? List.<Reading>of() : raw) {
            asked.add(OutOfBandFit.View.of(other, levels.excess(other, curvature), reader.sampling));
        }
        return new OutOfBandFit(
                        asked, solution.received, solution.floor, coefficients().counts())
                .evidence(start);
    }

    /** What a user should know about the views calibrated so far. */
    public Set<Findings.Remark> remarks() {
        return remarks;
    }

    /** Calibrates a view and returns its flags. */
    public int calibrate(int view, Calibrated out) {
        double time = granule.views().get(view).time();
        TwoPointCalibration reference = references.at(time);
        ImaginaryResidual.Fit fit = prepare(view, reference.quadrature);
        int flags =
                views.flags(scene) | reference.flags | sweepFlags | (views.slipped() ? Quality.FRINGE_SLIP.mask() : 0);
        if (references.dropsAny()) {
            flags |= Quality.CALIBRATION_VIEW_DROPPED.mask();
        }
        if ((flags & Reading.UNUSABLE) != 0) {
            out.blank();
        } else {
            reference.calibrate(scene, fit, curvature, curvatureUncertainty, out);
            if (flags == 0 && Math.abs(fit.ratio() - 0.5) > 0.5 + FAR_OUTSIDE) {
                remarks.add(Findings.Remark.EXTRAPOLATED);
            }
            if (references.beyond(time) > settings.windowSeconds()) {
                remarks.add(Findings.Remark.FAR_IN_TIME);
            }
        }
        return flags;
    }

    /**
     * A raw view made nearly linear, and brought in step as far as some jitter leaves no doubt. The gain alone is applied, since
     * the rest of the correction keeps its phase.
     */
    public Reading linear(Reading raw, ImaginaryResidual reference, SubsampleAlignment jitter) {
        Reading view = raw.copy();
        double gain = solution.bend.gain(levels.excess(view, curvature));
        view.spectrum.scale((float) gain);
        int slip = new FringeSlipSearch(reader, jitter).slipOf(view.spectrum, reference.fit(view.spectrum), reference);
        if (slip != 0 && (settings.freeRunning() || !jitter.explains(slip))) {
            reader.sampling.shift(view.spectrum, slip, view.spectrum);
        }
        if (levels.acOnly) {
            Reading aligned = view.copy();
            jitter.align(aligned, reference);
            aligned.spectrum.scale((float) (1 / gain));
            view.spectrum.scale((float) (solution.bend.gain(levels.excess(aligned, curvature)) / gain));
        }
        return view;
    }

    /** Reads and linearises a view, and aligns it by the shift that minimises the imaginary residual. */
    private ImaginaryResidual.Fit prepare(int view, ImaginaryResidual reference) {
        ImaginaryResidual.Fit fit = aligned(view, 0, reference);
        if ((scene.flags & Reading.UNUSABLE) != 0) {
            return fit;
        }
        if (settings.freeRunning() || reference.misfit(fit) > FringeSlipSearch.SUSPECT) {
            scene.advance(-scene.delay, reader.sampling);
            int slip = new FringeSlipSearch(reader, views.jitter).slipOf(scene.spectrum, fit, reference);
            if (views.jitter.samples() > 0) {
                ImaginaryResidual.Fit slipped = slip == 0 ? fit : aligned(view, slip, reference);
                fit = reference.decisive(slipped.residual(), fit) ? slipped : aligned(view, 0, reference);
            } else if (slip != 0) {
                fit = aligned(view, slip, reference);
            }
        }
        scene.flags |= reference.excessive(fit) ? Quality.IMAGINARY_RESIDUAL.mask() : 0;
        return fit;
    }

    /** Reads a view so many whole samples late, and takes out the fraction that remains. */
    private ImaginaryResidual.Fit aligned(int view, int slip, ImaginaryResidual reference) {
        load(view, slip, 0);
        if ((scene.flags & Reading.UNUSABLE) == 0) {
            views.jitter.align(scene, reference);
            // The DC level is estimated from the aligned spectrum.
            if (levels.acOnly && scene.delay != 0) {
                load(view, slip, scene.delay);
                views.jitter.align(scene, reference);
            }
        }
        return reference.fit(scene.spectrum);
    }

    private void load(int view, int slip, double delay) {
        reader.read(view, slip, scene);
        scene.delay = delay;
        if (levels.acOnly) {
            reader.transform(scene);
        }
        reader.linearise(scene, levels.excess(scene, curvature), solution.bend);
        if (levels.acOnly) {
            // The linear spectrum gives the DC level free of the artefacts that fall inside the band.
            double excess = levels.excessOfLinear(scene, curvature);
            scene.spectrum.scale((float) (solution.bend.gain(excess) / solution.bend.gain(scene.excess)));
            scene.excess = excess;
        }
    }
}
