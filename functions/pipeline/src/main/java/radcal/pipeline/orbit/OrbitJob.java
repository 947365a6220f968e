package radcal.pipeline.orbit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.interferogram.SpectraWriter;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quadratic;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.pipeline.engine.Interferograms;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Software;

/** A granule of interferograms in; calibrated spectra out, with the newest μ. */
public final class OrbitJob implements Job {
    @Override
    public String run(Run run) {
        try (ArrayFile file = ArrayFile.open(run.input())) {
            Interferograms input = Interferograms.read(run, file);
            Granule granule = input.granule();
            Settings settings = input.settings();
            Orbit.check(granule);
            Map<Integer, Mu> mus = new HashMap<>();
            Map<Integer, JsonNode> responses = new HashMap<>();
            Optional<JsonNode> published = run.coefficients(input.kind());
            for (JsonNode row : published.orElseGet(Json::object).path("detectors")) {
                mus.put(
                        row.path("detector").asInt(),
                        new Mu(
                                row.path("mu").asDouble(),
                                row.path("mu_uncertainty").asDouble()));
                responses.put(row.path("detector").asInt(), row.path("response"));
            }
            if (settings.mode().needsMu() && mus.isEmpty()) {
                throw new Waiting(
                        "Waiting for μ of band {}: upload a blackbody campaign under in/lab/{}/.",
                        input.band(),
                        run.upload().instrument());
            }

            OrbitReport report = new OrbitReport(granule, settings.valid());
            Orbit.Result result;
            if (granule.indices(ViewType.SCENE).length == 0) {
                run.warn("The granule has no scene, so there is no spectra.nc.");
                result = Orbit.calibrate(granule, settings, mus, report);
            } else {
                Map<String, String> provenance = new TreeMap<>(Map.of(
                        "source",
                        Software.VERSION,
                        "input",
                        run.upload().key(),
                        "band",
                        input.band(),
                        "mode",
                        settings.mode().toString(),
                        "nonlinearity_version",
                        published
                                .map(document -> document.path("version").asText())
                                .orElse("none"),
                        "settings_version",
                        Profiles.version(run.profile(), "orbit")));
                try (SpectraWriter spectra =
                        new SpectraWriter(run.product("spectra.nc"), file, granule, settings.valid(), provenance)) {
                    result = Orbit.calibrate(granule, settings, mus, (scene, detector, view) -> {
                        spectra.accept(scene, detector, view);
                        report.accept(scene, detector, view);
                    });
                    spectra.finish(result);
                }
            }
            run.product("coefficients.json", coefficients(granule, result));
            result.remarks().forEach(remark -> run.warn("{}", remark));
            OrbitSummary summary = OrbitSummary.of(granule, settings, result, responses);
            summary.record(run, input.profile().nednLimit());
            double time = granule.views().get(0).time();
            run.contribute(Map.of(run.point("orbit-" + input.band(), time), List.of(summary.point(time))));
            report.write(
                    run.report(),
                    result,
                    summary,
                    run.profile(),
                    input.profile().nednLimit());
            return summary.verdict();
        }
    }

    private static byte[] coefficients(Granule granule, Orbit.Result result) {
        ObjectNode document = Json.object().put("format", Json.FORMAT);
        ArrayNode rows = document.putArray("detectors");
        for (Orbit.Sweep sweep : result.sweeps()) {
            Quadratic response = sweep.coefficients().response();
            rows.addObject()
                    .put("detector", granule.detectors()[sweep.detector()])
                    .put("sweep", sweep.sweep())
                    .put("a1", response.a1())
                    .put("a2", response.a2())
                    .put("iterations", response.iterations())
                    .put("converged", response.converged())
                    .put("gain", sweep.coefficients().gain());
        }
        return Json.pretty(document);
    }
}
