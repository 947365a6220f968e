package radcal.pipeline.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.nonlinearity.Lab;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Keys;

/** A blackbody campaign in; μ out, as the mean over the conditions of that campaign so far. */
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
    public Verdict run(Run run) {
        try (Recognised upload = run.inputs().recognised()) {
            run.outputs().usable(true);
            if (upload.holds(Content.SCANS)) {
                return ScanJob.run(run, upload.read(Content.SCANS));
            }
            ArrayFile file = upload.read(Content.INTERFEROGRAMS);
            Interferograms input = Interferograms.read(file, run.profile(), run.outputs()::warn);
            String condition = condition(run, file);
            Optional<Campaigns.Named> campaign = Campaigns.named(run, file, input.granule());
            run.outputs().result(input.read());

            if (!CampaignParts.isPart(input.granule())) {
                return Verdict.of(
                        publish(run, input, condition, campaign, Lab.fit(input.recording(), input.settings())));
            }
            try (CampaignParts parts = new CampaignParts(run, file, input, condition, campaign)) {
                return Verdict.of(parts.fit()
                        .map(fitted -> publish(run, input, condition, parts.campaign(), fitted))
                        .orElseGet(parts::kept));
            }
        }
    }

    private static String publish(
            Run run, Interferograms input, String condition, Optional<Campaigns.Named> campaign, Lab.Result fitted) {

        Nonlinearity published = new Campaigns(run, Nonlinearity.kind(input.band()))
                .add(LabEntry.of(condition, campaign, fitted, input.modulationAssumed()));

        LabResult result = LabResult.of(condition, campaign.map(Campaigns.Named::name), fitted);
        run.outputs().result(result);
        fitted.notices().forEach(run.outputs()::warn);
        result.warnings().forEach(run.outputs()::warn);
        LabReport.write(
                run.outputs().report(),
                fitted,
                published,
                run.profile().interferometer(),
                input.settings().wide());
        return result.verdict(input.band());
    }

    private static String condition(Run run, ArrayFile file) {
        String condition = file.attributes().text("condition").toLowerCase(Locale.ROOT);
        if (condition.isEmpty()) {
            run.warn(Warning.INPUT_ASSUMED, "The attribute condition is missing, so it counts as \"normal\".");
        }
        return condition.isEmpty() ? "normal" : condition;
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        TimeIndex.publish(run, ledgers);
        ScanJob.publish(run, ledgers);
        ledgers.stream()
                .filter(this::feedsCoefficients)
                .forEach(ledger -> new Campaigns(run, new Kind<>(Keyed.nameOf(ledger), Nonlinearity.class)).publish());
    }

    @Override
    public boolean feedsCoefficients(String ledger) {
        return Keys.LEDGER.fits(ledger) && !ScanJob.owns(ledger);
    }

    @Override
    public List<KindRules<?>> kinds(Profile profile) {
        List<KindRules<?>> kinds = new ArrayList<>();
        if (profile.has("interferometer")) {
            profile.interferometer()
                    .bands()
                    .forEach((name, band) ->
                            kinds.add(new NonlinearityRules(Nonlinearity.kind(name.toLowerCase(Locale.ROOT)), band)));
        }
        return kinds;
    }
}
