package radcal.pipeline.orbit;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.interferogram.SpectraWriter;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.KindRules;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Taken;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.monitor.GranuleDay;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Software;

/** A granule of interferograms in; calibrated spectra out, with the μ that holds at its time. */
public final class OrbitJob implements Job {
    @Override
    public String name() {
        return "orbit";
    }

    @Override
    public List<String> sections() {
        return List.of("interferometer", "orbit");
    }

    @Override
    public String run(Run run) {
        try (ArrayFile file = ArrayFile.open(run.inputs().file())) {
            Interferograms input = Interferograms.read(file, run.profile(), run.outputs()::warn);
            Granule granule = input.granule();
            run.outputs().result(input.read());
            Orbit.check(granule);
            Optional<Version<Nonlinearity>> lab = nonlinearity(run, input);

            OrbitReport report = new OrbitReport(granule, input.settings().valid());
            Orbit.Result calibrated = calibrate(run, file, input, lab, report);
            OrbitSummary summary = OrbitSummary.of(
                    granule,
                    input.settings(),
                    calibrated,
                    lab.map(found -> found.content().responses()).orElse(Map.of()));

            double time = granule.views().get(0).time();
            run.outputs().document("coefficients.json", SweepCoefficients.of(granule, calibrated));
            GranuleDay.State state = summary.state(
                    time, input.profile().nednLimit(), run.profile().orbit().responseDrift());
            GranuleMonitor.add(run, input.band(), summary.point(time), state);

            run.outputs().result(summary.result());
            calibrated.remarks().forEach(run.outputs()::warn);
            summary.warn(run, state);
            report.write(
                    run.outputs().report(),
                    calibrated,
                    summary,
                    run.profile(),
                    input.profile().nednLimit());
            return summary.verdict();
        }
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        GranuleMonitor.publish(run, ledgers);
    }

    @Override
    public boolean feedsCoefficients(String ledger) {
        return false;
    }

    @Override
    public List<KindRules<?>> kinds(Profile profile) {
        return List.of();
    }

    private static Optional<Version<Nonlinearity>> nonlinearity(Run run, Interferograms input) {
        DoubleSummaryStatistics times =
                input.granule().views().stream().mapToDouble(Granule.View::time).summaryStatistics();
        Taken<Nonlinearity> taken =
                run.coefficients().take(Nonlinearity.kind(input.band()), times.getMin(), times.getMax());
        Optional<Version<Nonlinearity>> found = taken.orNearest(times.getAverage());
        if (taken.holdings().versions(times.getMin(), times.getMax()).size() > 1) {
            run.warn(
                    "μ changes during this granule, and that of its middle is used throughout. Split the granule at the change.");
        }
        if (input.settings().mode().needsMu()
                && found.filter(version -> !version.content().detectors().isEmpty())
                        .isEmpty()) {
            throw new Waiting(
                    "Waiting for μ of band {}: upload a blackbody campaign under in/lab/{}/.",
                    input.band(),
                    run.instrument());
        }
        return found;
    }

    /** Calibrates every scene into {@code spectra.nc} and the report. */
    private static Orbit.Result calibrate(
            Run run, ArrayFile file, Interferograms input, Optional<Version<Nonlinearity>> lab, OrbitReport report) {
        Granule granule = input.granule();
        Settings settings = input.settings();
        Detectors mus = lab.map(found ->
                        new Detectors(found.content().mus(), found.content().baselines(), Map.of()))
                .orElse(new Detectors(Map.of(), Map.of(), Map.of()));
        if (granule.indices(ViewType.SCENE).length == 0) {
            run.warn("The granule has no scene, so there is no spectra.nc.");
            return Orbit.calibrate(granule, settings, mus, report);
        }
        Map<String, String> provenance = new TreeMap<>();
        provenance.put("source", Software.VERSION);
        provenance.put("input", run.inputs().upload().key());
        provenance.put("band", input.band());
        provenance.put("mode", settings.mode().toString());
        provenance.put("nonlinearity_version", lab.map(Version::id).orElse("none"));
        lab.flatMap(version -> version.origin().importedFrom())
                .ifPresent(name -> provenance.put("nonlinearity_source", "imported from " + name));
        provenance.put("settings_version", run.inputs().settingsVersion());
        try (SpectraWriter spectra =
                new SpectraWriter(run.outputs().product("spectra.nc"), file, granule, settings.valid(), provenance)) {
            Orbit.Result result = Orbit.calibrate(granule, settings, mus, (scene, detector, view) -> {
                spectra.accept(scene, detector, view);
                report.accept(scene, detector, view);
            });
            spectra.finish(result);
            return result;
        }
    }
}
