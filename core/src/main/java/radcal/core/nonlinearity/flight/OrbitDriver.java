package radcal.core.nonlinearity.flight;

import static java.util.Objects.requireNonNull;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Proof;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/** The correction and calibration of a granule in orbit (section 2.3 of Guo et al.), on all cores. */
public final class OrbitDriver implements DetectorStages {
    /** For how many detectors the size of the correction is sampled. */
    private static final int SAMPLED = 3;
    /** For about how many scenes of each detector the terms of the uncertainty are. */
    private static final int BUDGETS = 4;

    private final Recording recording;
    private final Granule granule;
    private final Settings settings;
    private final Detectors known;
    private final Orbit.Sink sink;
    private final Sources sources;
    private final Findings findings;
    private final Sweeps sweeps;
    private final int[] scenes;
    private final short[][] flags;

    /** By sweep and detector, whether a scene has shown that the cold views were lit. */
    private final boolean[][] brightColds;

    private final List<Orbit.Sweep> calibrated = Collections.synchronizedList(new ArrayList<>());
    private final Set<Integer> opened = ConcurrentHashMap.newKeySet();
    private final SortedMap<Integer, AgeingCheck> ageing = new ConcurrentSkipListMap<>();
    /** The changes that have been corrected for, as shares of μ, by detector number. */
    private final SortedMap<Integer, Double> followed = new ConcurrentSkipListMap<>();
    /** The terms of the uncertainty of some scenes, by view and detector. */
    private final SortedMap<Long, Map<String, Double>> budgets = new ConcurrentSkipListMap<>();

    /** Behind a filter, the least change of μ that the artefacts would show, as a share of it, by detector number. */
    private final SortedMap<Integer, Double> filtered = new ConcurrentSkipListMap<>();

    public OrbitDriver(Recording recording, Settings settings, Detectors known, Orbit.Sink sink) {
        this.recording = recording;
        this.settings = settings;
        this.known = known;
        this.sink = sink;
        granule = recording.granule();
        sources = new Sources(recording, settings);
        findings = new Findings(granule, settings);
        sweeps = new Sweeps(recording, settings, sources, findings);
        scenes = granule.indices(ViewType.SCENE);
        flags = new short[granule.views().size()][granule.detectors().length];
        brightColds = new boolean[2][granule.detectors().length];
    }

    /** Calibrates every scene into the sink. */
    public Orbit.Result calibrate() {
        return calibrate(SoftReference::new);
    }

    Orbit.Result calibrate(Function<OpenDetector, Reference<OpenDetector>> holding) {
        new Schedule(granule, settings, sweeps, this).run(holding);
        findings.check();
        return result();
    }

    @Override
    public OpenDetector open(int detector, Supplier<Interferogram> buffers) {
        int number = granule.detectors()[detector];
        Baseline baseline = baseline(number);
        Terms lab = laboratory(number);
        Terms terms = settings.mode() == Mode.TRACKED ? tracked(detector, buffers.get()) : lab;
        List<LiveSweep> live =
                (opened.add(detector) ? sweeps : uncounted()).open(detector, new Known(terms, baseline), buffers);
        if (terms == null || live.isEmpty() || (settings.mode() != Mode.ITERATIVE && settings.mode() != Mode.TRACKED)) {
            return new OpenDetector(detector, live, 0);
        }
        if (lab != null
                && AgeingCheck.mayBeModulation(
                        live,
                        terms,
                        lab,
                        live.get(0).calibration().linearisation().received())) {
            terms = lab;
            live = uncounted().open(detector, new Known(terms, baseline), buffers);
        }
        if (!baseline.usable()) {
            findings.remark(Warning.ARTEFACTS_REMOVED, detector);
        } else if (baseline.gain() != 1) {
            filtered.put(
                    number,
                    Evidence.BEYOND_DOUBT
                            * baseline.uncertainty()
                            / Math.abs(terms.mu().value()));
        }
        Mu mu = known.mus().getOrDefault(number, terms.mu());
        Optional<AgeingCheck> check = AgeingCheck.of(live, terms, mu, baseline);
        check.ifPresent(found -> ageing.put(number, found));
        // Without a proof, a difference may as well be a filter, or what two terms cannot describe.
        if (check.filter(AgeingCheck::changed).isEmpty()
                || known.held()
                || Double.isNaN(baseline.proved(Proof::artefactMu))) {
            return new OpenDetector(
                    detector, live, check.map(AgeingCheck::doubt).orElse(known.unseen() * Math.abs(mu.value())));
        }
        if (settings.mode() == Mode.ITERATIVE || check.get().contradicted()) {
            followed.put(number, check.get().share());
        }
        for (int round = 0; round < 2; round++) {
            live = withOwnTerms(detector, live, mu, view -> true, buffers);
        }
        return new OpenDetector(detector, live, 0);
    }

    /** Opens a detector anew with the terms of its own artefacts. Those depend a little on the terms in use, so a changed detector is asked twice. */
    private List<LiveSweep> withOwnTerms(
            int detector, List<LiveSweep> live, Mu lab, IntPredicate own, Supplier<Interferogram> buffers) {
        Baseline baseline = baseline(granule.detectors()[detector]);
        return LiveSweep.evidence(live, lab, true, own)
                .map(found -> uncounted().open(detector, new Known(found.terms(lab, baseline), baseline), buffers))
                .orElse(live);
    }

    @Override
    public void calibrate(OpenDetector open, int sweep, int[] views) {
        int detector = open.index();
        LiveSweep live = open.sweep(sweep).orElse(null);
        Calibrated out = new Calibrated(settings, sink.wantsImaginary());
        if (live == null) {
            SweepCalibration.blank(out);
        }
        for (int view : views) {
            if (live != null) {
                SweepCalibration.Outcome outcome = live.calibration().calibrate(view, open.muDoubt(), out);
                flags[view][detector] = (short) outcome.flags();
                outcome.remarks().forEach(remark -> findings.remark(remark, detector));
                brightColds[sweep][detector] |= outcome.remarks().contains(Warning.BRIGHT_COLD_VIEWS);
                if (Arrays.binarySearch(scenes, view) % (1 | scenes.length / BUDGETS) == 0
                        && (outcome.flags() & Faults.UNFIT) == 0) {
                    budgets.put(
                            (long) view * granule.detectors().length + detector,
                            outcome.budgetK().get());
                }
            }
            sink.accept(Arrays.binarySearch(scenes, view), detector, out);
        }
    }

    @Override
    public void finish(OpenDetector open, int sweep) {
        open.sweep(sweep)
                .ifPresentOrElse(
                        live -> finish(open.index(), live),
                        () -> Arrays.stream(sweeps.of(sweep, ViewType.values()))
                                .forEach(view -> flags[view][open.index()] = (short) Quality.DEAD.mask()));
    }

    private void finish(int detector, LiveSweep live) {
        SweepCalibration calibration = live.calibration();
        Linearisation linearisation = calibration.linearisation();
        AlignedViews views = calibration.views();
        Set<Warning> remarks = new HashSet<>(linearisation.remarks());
        remarks.addAll(linearisation.dc().remarks(settings.mode() != Mode.NONE));
        Stream.concat(views.hots().stream(), views.colds().stream())
                .forEach(scan ->
                        flags[scan.view()][detector] = (short) views.jitter().flags(scan.flags(), scan.slip()));

        int[] own = sweeps.of(live.sweep(), ViewType.SCENE);
        int firstGood = Arrays.stream(own)
                .filter(view -> (flags[view][detector] & Faults.FAULTY) == 0)
                .findFirst()
                .orElse(-1);
        if (brightColds[live.sweep()][detector]) {
            Arrays.stream(own).forEach(view -> flags[view][detector] |= (short) Quality.MOON.mask());
        }
        if (views.lit()) {
            remarks.add(Warning.MOON_IN_COLD_VIEWS);
        }
        remarks.forEach(remark -> findings.remark(remark, detector));

        int[] external = sweeps.of(live.sweep(), ViewType.EXTERNAL);
        Comparisons others = new Comparisons(
                live,
                sources,
                new Known(laboratory(granule.detectors()[detector]), baseline(granule.detectors()[detector])),
                external.length > 0,
                detector % Math.max(1, granule.detectors().length / SAMPLED) == 0);
        Map<Mode, Map<Integer, Double>> errors = new EnumMap<>(Mode.class);
        for (int view : external) {
            flags[view][detector] = (short) others.addErrors(view, detector, errors, sink);
        }
        calibrated.add(new Orbit.Sweep(
                detector,
                live.sweep(),
                linearisation.coefficients(),
                calibration.nedn(),
                firstGood < 0 ? new float[0] : others.correction(firstGood),
                errors,
                calibration.responsivity()));
    }

    private Orbit.Result result() {
        calibrated.sort(Comparator.comparingInt(sweep -> 2 * sweep.detector() + sweep.sweep()));
        SortedMap<Integer, Double> estimates = new TreeMap<>();
        SortedMap<Integer, Double> departures = new TreeMap<>();
        ageing.forEach((number, check) -> {
            estimates.put(number, check.share());
            if (check.contradicted()) {
                departures.put(number, check.share());
            }
        });
        List<Notice> notices = new ArrayList<>(findings.notices());
        if (!filtered.isEmpty()) {
            notices.add(Warning.ARTEFACTS_FILTERED.on(
                    filtered.keySet(), Text.digits(100 * Collections.max(filtered.values()), 2)));
        }
        SortedMap<Integer, Double> left = new TreeMap<>(departures);
        left.keySet().removeAll(followed.keySet());
        if (!left.isEmpty()) {
            notices.add(AgeingCheck.notice(left, false));
        }
        if (!followed.isEmpty()) {
            notices.add(AgeingCheck.notice(followed, true));
        }
        SortedMap<String, Double> budget = new TreeMap<>();
        budgets.values().stream()
                .findFirst()
                .ifPresent(first -> first.keySet()
                        .forEach(name -> budget.put(
                                name,
                                Moments.of(budgets.values(), one -> one.getOrDefault(name, Double.NaN))
                                        .rms())));
        budget.values().removeIf(kelvin -> !(kelvin > 0));
        return new Orbit.Result(List.copyOf(calibrated), flags, notices, departures, estimates, budget);
    }

    /** Where a campaign gave a cubic term and no proof, it is not known what its artefacts were. */
    private Baseline baseline(int number) {
        Baseline stored = known.baselines().getOrDefault(number, Baseline.NONE);
        boolean blind = recording.bandPassed()
                || (stored.proof().isEmpty() && known.cubics().containsKey(number));
        return blind ? new Baseline(0, 0, 0, 0, stored.proof()) : stored;
    }

    /** The laboratory's terms. */
    private @Nullable Terms laboratory(int number) {
        Mu mu = known.mus().get(number);
        return mu == null ? null : known.cubics().getOrDefault(number, new Terms(mu, 0));
    }

    /** The pooled terms, or else the granule's own. */
    private @Nullable Terms tracked(int detector, Interferogram buffer) {
        int number = granule.detectors()[detector];
        Mu lab = known.mus().get(number);
        if (lab != null && !baseline(number).usable()) {
            return laboratory(number);
        }
        if (lab == null || known.tracked().containsKey(number)) {
            return known.tracked().get(number);
        }
        return evidence(detector, lab, view -> true, buffer)
                .map(own -> own.terms(lab, baseline(number)))
                .orElseGet(() -> baseline(number).terms(lab));
    }

    /** What the artefacts of the views that pass a test say, by detector number. */
    public SortedMap<Integer, Evidence> evidence(IntPredicate own) {
        SortedMap<Integer, Evidence> found = new ConcurrentSkipListMap<>();
        new Schedule(granule, settings, sweeps, this).forEachOpening((buffer, detector) -> {
            int number = granule.detectors()[detector];
            Optional.ofNullable(known.mus().get(number))
                    .flatMap(lab -> evidence(detector, lab, own, buffer))
                    .ifPresent(evidence -> found.put(number, evidence));
        });
        return found;
    }

    private Optional<Evidence> evidence(int detector, Mu lab, IntPredicate own, Interferogram buffer) {
        int number = granule.detectors()[detector];
        Baseline baseline = baseline(number);
        Terms terms = requireNonNull(laboratory(number));
        List<LiveSweep> live = uncounted().open(detector, new Known(terms, baseline), () -> buffer);
        return LiveSweep.evidence(live, lab, true, own).flatMap(found -> {
            if (!baseline.usable() || !found.hasChanged(terms, lab, baseline)) {
                return Optional.of(found);
            }
            return AgeingCheck.mayBeModulation(live, found.freely(lab, baseline), terms, found.received())
                    ? Optional.empty()
                    : LiveSweep.evidence(withOwnTerms(detector, live, lab, own, () -> buffer), lab, true, own);
        });
    }

    /** For opening sweeps once more, so that they do not count twice among the findings. */
    private Sweeps uncounted() {
        return new Sweeps(recording, settings, sources, new Findings(granule, settings));
    }
}
