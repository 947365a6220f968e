package radcal.pipeline.lab;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import radcal.core.format.array.ArrayFile;
import radcal.core.nonlinearity.Lab;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.store.Keyed;

/** A blackbody campaign in; μ out, as the mean over the conditions uploaded so far. */
public final class LabJob implements Job {
    @Override
    public String name() {
        return "lab";
    }

    @Override
    public List<String> sections() {
        return List.of("interferometer", "lab");
    }

    @Override
    public String run(Run run) {
        try (ArrayFile file = ArrayFile.open(run.inputs().file())) {
            Interferograms input = Interferograms.read(file, run.profile(), run.outputs()::warn);
            run.outputs().result(input.read());

            Lab.Result fitted = Lab.fit(input.granule(), input.settings());

            String condition = condition(run, file);
            Kind<Nonlinearity> kind = Nonlinearity.kind(input.band());
            run.series().contribute(Map.of(ledger(run, kind), LabEntry.of(condition, fitted)));
            Nonlinearity published = publish(run, kind);

            LabResult result = LabResult.of(condition, fitted);
            run.outputs().result(result);
            fitted.remarks().forEach(run.outputs()::warn);
            result.warnings().forEach(run.outputs()::warn);
            LabReport.write(
                    run.outputs().report(),
                    fitted,
                    published,
                    run.profile().interferometer(),
                    input.settings().wide());
            return result.verdict(input.band());
        }
    }

    private static String condition(Run run, ArrayFile file) {
        String condition = file.attributes().text("condition").toLowerCase(Locale.ROOT);
        if (condition.isEmpty()) {
            run.warn("The attribute condition is missing, so this campaign counts as \"normal\".");
        }
        return condition.isEmpty() ? "normal" : condition;
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        ledgers.forEach(ledger -> publish(run, new Kind<>(Keyed.nameOf(ledger), Nonlinearity.class)));
    }

    private static Keyed<LabEntry> ledger(Run run, Kind<Nonlinearity> kind) {
        return run.coefficients().catalogue().ledger(kind.name(), LabEntry.class);
    }

    private static Nonlinearity publish(Run run, Kind<Nonlinearity> kind) {
        return run.coefficients()
                .publish(kind, sources -> LabEntry.mean(sources.ledger(ledger(run, kind))))
                .content();
    }
}
