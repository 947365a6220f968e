package radcal.pipeline.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.interferogram.SpectraWriter;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.store.Keys;

/** A granule of interferograms in; calibrated spectra out, with the μ that holds at its time. */
public final class OrbitJob implements Job {
    /** A blackbody that ranges over more than this in a file without scenes may be a campaign. */
    private static final double CAMPAIGN_KELVIN = 10;

    private static final long REPORT_BYTES = 2 << 20;

    @Override
    public String name() {
        return "orbit";
    }

    @Override
    public List<String> sections() {
        return List.of("interferometer", "orbit");
    }

    @Override
    public boolean takesAllCores() {
        return true;
    }

    @Override
    public Verdict run(Run run) {
        try (Recognised upload = run.inputs().recognised()) {
            if (upload.holds(Content.SCANS)) {
                return Verdict.of(Text.of(
                        "The file's {} kept for a table of views to name. For its own non-linearity and spectra, upload it under in/lab/.",
                        upload.read(Content.SCANS).size() == 1 ? "scan is" : "scans are"));
            }
            ArrayFile file = upload.read(Content.INTERFEROGRAMS);
            Interferograms input = Interferograms.read(file, run.profile(), run.outputs()::warn);
            Granule granule = input.granule();
            run.outputs().result(input.read());
            boolean scenes = granule.indices(ViewType.SCENE).length > 0;
            boolean external = granule.indices(ViewType.EXTERNAL).length > 0;
            if (!scenes && external) {
                Orbit.check(granule);
            }
            try (Neighbours neighbours = new Neighbours(run, file, input)) {
                neighbours.lend(!scenes && !external);
                return scenes || external ? calibrate(run, file, input, neighbours) : Verdict.of(kept(run, granule));
            }
        }
    }

    private static String kept(Run run, Granule granule) {
        DoubleSummaryStatistics kelvins = Arrays.stream(granule.indices(ViewType.INTERNAL))
                .mapToDouble(view -> granule.views().get(view).kelvin())
                .summaryStatistics();
        if (kelvins.getMax() - kelvins.getMin() > CAMPAIGN_KELVIN) {
            run.warn(
                    Warning.LOOKS_LIKE_CAMPAIGN,
                    "The blackbody runs from {} to {} K. If this is a campaign, withdraw it and upload it under in/lab/.",
                    kelvins.getMin(),
                    kelvins.getMax());
        }
        return Text.of(
                "There is no scene. The granule's {} and {} are kept for its neighbours.",
                Text.count(granule.indices(ViewType.COLD).length, "cold view"),
                Text.count(kelvins.getCount(), "blackbody view"));
    }

    private static Verdict calibrate(Run run, ArrayFile file, Interferograms input, Neighbours neighbours) {
        Granule granule = input.granule();
        Recording recording = neighbours.borrow();
        run.outputs().computing(file.source());
        Corrections corrections = Corrections.of(run, input, recording);
        if (!neighbours.lenders().isEmpty()) {
            corrections.provenance().put("calibration_from", String.join(", ", neighbours.lenders()));
        }
        OrbitReport report = new OrbitReport(granule, input.settings());
        Orbit.Result calibrated = spectra(run, file, input, corrections, report);
        if (granule.indices(ViewType.SCENE).length > 0) {
            run.outputs().finished("spectra.nc");
        }
        OrbitSummary summary = OrbitSummary.of(granule, input.settings(), calibrated, corrections.responses());
        double time = granule.views().get(0).time();
        run.outputs().document("coefficients.json", SweepCoefficients.of(granule, calibrated));
        GranuleDay.State state = summary.state(
                time, input.profile().nednLimit(), run.profile().orbit().responseDrift(), calibrated);
        GranuleMonitor.add(run, input.band(), summary.point(time), state);
        run.outputs().result(summary.result(calibrated));
        run.outputs().result(corrections.listed(input));
        int repaired = Quality.FRINGE_SLIP.mask() | Quality.CALIBRATION_VIEW_DROPPED.mask();
        run.outputs()
                .usable(Stream.of(ViewType.SCENE, ViewType.EXTERNAL)
                        .flatMapToInt(type -> Arrays.stream(granule.indices(type)))
                        .anyMatch(view -> IntStream.range(0, granule.detectors().length)
                                .anyMatch(d -> (calibrated.flags()[view][d] & ~repaired) == 0)));
        calibrated.notices().forEach(run.outputs()::warn);
        summary.warn(run, state);
        report.write(
                run.outputs(),
                calibrated,
                summary,
                run.profile(),
                input.profile().nednLimit());
        String verdict = summary.verdict();
        return Verdict.later(REPORT_BYTES, () -> {
            GranuleMonitor.publish(run, input.band());
            return Verdict.of(verdict);
        });
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        TimeIndex.publish(run, ledgers);
        Tracking.publish(run, ledgers);
        GranuleMonitor.publish(run, ledgers);
    }

    @Override
    public boolean feedsCoefficients(String ledger) {
        return Keys.isLedger(ledger, Tracking.LEDGERS);
    }

    @Override
    public List<KindRules<?>> kinds(Profile profile) {
        List<KindRules<?>> kinds = new ArrayList<>();
        if (profile.has("interferometer")) {
            profile.interferometer()
                    .bands()
                    .forEach((name, band) ->
                            kinds.add(new TrackedRules(TrackedTerms.kind(name.toLowerCase(Locale.ROOT)), band)));
        }
        return kinds;
    }

    /** Calibrates every scene into {@code spectra.nc} and the report. The result has the flags of the upload's own views. */
    private static Orbit.Result spectra(
            Run run, ArrayFile file, Interferograms input, Corrections corrections, OrbitReport report) {
        Granule granule = input.granule();
        Settings settings = input.settings();
        Function<Orbit.Sink, Orbit.Result> calibrate = sink -> {
            Orbit.Result whole = Orbit.calibrate(corrections.recording(), settings, corrections.known(), sink);
            return new Orbit.Result(
                    whole.sweeps(),
                    Arrays.copyOf(whole.flags(), granule.views().size()),
                    whole.notices(),
                    whole.departures(),
                    whole.estimates(),
                    whole.budgetK());
        };
        if (granule.indices(ViewType.SCENE).length == 0) {
            run.warn(Warning.NO_SCENES, "The granule has no scene, so there is no spectra.nc.");
            return calibrate.apply(report);
        }
        Map<String, String> provenance = new TreeMap<>(corrections.provenance());
        provenance.put("source", Software.VERSION);
        provenance.put("input", run.inputs().upload().key());
        provenance.put("corrections", String.join(" ", corrections.listed(input).corrections()));
        provenance.put("band", input.band());
        provenance.put("mode", settings.mode().toString());
        provenance.put("settings_version", run.inputs().settingsVersion());
        try (SpectraWriter spectra = new SpectraWriter(
                run.outputs().product("spectra.nc"),
                file,
                granule,
                settings.valid(),
                provenance,
                run.profile().orbit().extras().stream()
                        .map(SpectraWriter.Extra::of)
                        .collect(Collectors.toSet()))) {
            Orbit.Result result = calibrate.apply(new Orbit.Sink() {
                @Override
                public void accept(int scene, int detector, Calibrated view) {
                    spectra.accept(scene, detector, view);
                    report.accept(scene, detector, view);
                }

                @Override
                public void external(int view, int detector, Mode mode, Calibrated calibrated, float[] sent) {
                    report.external(view, detector, mode, calibrated, sent);
                }

                @Override
                public boolean wantsImaginary() {
                    return spectra.wantsImaginary();
                }
            });
            spectra.finish(result);
            return result;
        }
    }
}
