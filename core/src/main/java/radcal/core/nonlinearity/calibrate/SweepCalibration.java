package radcal.core.nonlinearity.calibrate;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Warning;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Proof;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.align.ColdDelay;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.align.SubsampleAlignment;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnd;

/** The calibration of one detector and sweep in one mode: its coefficients from the aligned views, and then each scene. It serves one thread. */
public final class SweepCalibration {

    private final FrontEnd frontEnd;
    private final Settings settings;
    private final AlignedViews views;
    private final Linearisation linearisation;
    private final References references;
    private final SceneWorkspace workspace;
    private final SceneRadiance radiance;

    /** For single-sided records, the front end of their whole length; else the same as the one that aligns. */
    private final FrontEnd whole;

    private final References wholeReferences;

    private final UncertaintyTerms uncertainties;

    private final boolean doubtfulSpace;
    private final boolean draft;

    /** A scene's flags, with what a user should know of it. The terms of its uncertainty can be had until the next scene is calibrated. */
    public record Outcome(int flags, Set<Warning> remarks, Supplier<Map<String, Double>> budgetK) {}

    public SweepCalibration(FrontEnd frontEnd, Sources sources, AlignedViews views, Known known, Mode mode) {
        this(frontEnd, sources, views, known, mode, false);
    }

    /** A {@code draft} serves only to align probes. Like those, its views get the gain alone, and are not transformed anew, unless the band is so wide that it holds their artefacts. */
    SweepCalibration(FrontEnd frontEnd, Sources sources, AlignedViews views, Known known, Mode mode, boolean draft) {
        this.draft = draft && !frontEnd.sampling().spansAnOctave();
        this.frontEnd = frontEnd;
        this.views = views;
        settings = frontEnd.settings();
        linearisation = Linearisation.of(
                Faults.best(views.hots()),
                Faults.best(views.colds()),
                sources,
                frontEnd,
                known.terms(),
                mode,
                known.baseline().proved(Proof::modulation),
                this.draft);
        references = new References(
                linear(views.hots(), frontEnd), linear(views.colds(), frontEnd), sources, frontEnd, null);
        whole = draft ? frontEnd : frontEnd.whole().orElse(frontEnd);
        wholeReferences = whole.equals(frontEnd)
                ? references
                : new References(linear(views.hots(), whole), linear(views.colds(), whole), sources, whole, references);
        radiance = new SceneRadiance(frontEnd, sources);
        // Where the Moon comes or goes, the darkest view is surely clean only if another agrees with it.
        doubtfulSpace = views.lit() && Faults.best(views.colds()).size() < 2;
        workspace = new SceneWorkspace(frontEnd, linearisation, views.jitter());
        uncertainties = new UncertaintyTerms(
                linearisation,
                mode.needsMu() ? known : Known.of(null),
                references.window(),
                sources,
                Faults.best(views.hots()).get(0).view(),
                frontEnd);
    }

    /** The views that will not serve keep their place, so that it is known which scenes lie near one. */
    private List<LinearScan> linear(List<RawScan> scans, FrontEnd through) {
        Set<Integer> best = Faults.best(scans).stream().map(RawScan::view).collect(Collectors.toSet());
        return scans.stream()
                .map(scan -> best.contains(scan.view())
                        ? draft ? linearisation.applyGain(scan) : linearisation.apply(scan, through)
                        : new LinearScan(scan, 0, scan.spectrum()))
                .toList();
    }

    public AlignedViews views() {
        return views;
    }

    public Linearisation linearisation() {
        return linearisation;
    }

    public SweepState state() {
        return linearisation.dc().state();
    }

    /** The noise-equivalent radiance of one blackbody view, by valid channel. */
    public float[] nedn() {
        return wholeReferences.overall().nedn(settings);
    }

    /** Linear counts of the spectrum for a unit of radiance, by valid channel. */
    public float[] responsivity() {
        return wholeReferences.overall().responsivity(settings);
    }

    /** A view of any source, raw, and in step with the calibration views. */
    public RawScan aligned(int view) {
        SceneWorkspace.Prepared prepared = workspace.prepare(
                view, references.at(frontEnd.view(view).time()).calibration().imaginary());
        return frontEnd.read(view, prepared.slip()).advanced(prepared.delay(), frontEnd.sampling());
    }

    /** Some raw views of other sources, made nearly linear, each with the calibration of its time. */
    List<ColdDelay.Probe> probes(List<RawScan> raw, SubsampleAlignment assumed) {
        return Faults.without(raw, Faults.FAULTY).stream()
                .map(probe -> {
                    ImaginaryResidual reference =
                            references.at(probe.time()).calibration().imaginary();
                    return new ColdDelay.Probe(
                            workspace.nearlyLinear(probe, reference, assumed),
                            reference,
                            views.place(probe.time(), settings));
                })
                .toList();
    }

    /**
     * Calibrates a view.
     *
     * @param muDoubt a further standard uncertainty of μ
     */
    public Outcome calibrate(int view, double muDoubt, Calibrated out) {
        References.Chosen chosen = references.at(frontEnd.view(view).time());
        TwoPointCalibration reference = chosen.calibration();
        SceneWorkspace.Prepared scene = workspace.prepare(view, reference.imaginary());
        int flags = views.jitter().flags(scene.flags(), scene.slip())
                | reference.flags()
                | linearisation.flags()
                | (views.slipped(settings) ? Quality.FRINGE_SLIP.mask() : 0)
                | (doubtfulSpace ? Quality.MOON.mask() : 0)
                | (chosen.dropsAny() ? Quality.CALIBRATION_VIEW_DROPPED.mask() : 0);
        Set<Warning> remarks = EnumSet.noneOf(Warning.class);
        if ((flags & Faults.UNUSABLE) != 0) {
            blank(out);
            return new Outcome(flags, remarks, Map::of);
        }
        if (out.imaginary().length > 0) {
            reference.imaginaryRadiance(scene.spectrum(), out.imaginary());
        }
        if (!whole.equals(frontEnd)) {
            whole.transform(
                    view,
                    scene.slip(),
                    scene.delay(),
                    linearisation.polynomial().about(scene.excess()),
                    scene.spectrum());
        }
        TwoPointCalibration used = whole.equals(frontEnd)
                ? reference
                : wholeReferences.at(frontEnd.view(view).time()).calibration();
        UncertaintyBudget.Scene doubts =
                uncertainties.of(scene.fit().ratio(), scene.excess(), muDoubt, chosen.beyond());
        radiance.write(view, scene.spectrum(), used, doubts, out);
        if (flags == 0 && UncertaintyTerms.isFarOutside(scene.fit().ratio())) {
            remarks.add(Warning.SCENES_EXTRAPOLATED);
        }
        if ((flags & Faults.UNFIT) == 0
                && reference.imaginary().impossible(scene.fit())
                && frontEnd.view(views.colds().get(0).view()).isSpace()) {
            remarks.add(Warning.BRIGHT_COLD_VIEWS);
        }
        if (chosen.beyond() > settings.windowSeconds()) {
            remarks.add(Warning.CALIBRATION_FAR_IN_TIME);
        }
        return new Outcome(flags, remarks, () -> uncertainties.inKelvin(used, doubts, muDoubt, out));
    }

    /** Marks a view as having no radiance. */
    public static void blank(Calibrated out) {
        Stream.of(out.radiance(), out.random(), out.systematic(), out.imaginary())
                .forEach(values -> Arrays.fill(values, Float.NaN));
    }
}
