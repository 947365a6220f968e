package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import radcal.core.Text;
import radcal.core.matchup.BandHistory;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.report.Report;

/** The alerts that an imager's daily biases against a reference raise. */
final class BiasAlerts {
    private BiasAlerts() {}

    static List<InstrumentAlert> of(Run run, String reference, Map<String, BandHistory> bands) {
        ImagerProfile profile = run.profile().imager();
        List<InstrumentAlert> alerts = new ArrayList<>();
        bands.forEach((band, history) -> {
            String subject = band + " against " + reference;
            for (Incident incident : Incident.of(Map.of(band, history.episodes))) {
                Episode lead = incident.lead().episode();
                String size = Report.signed(Math.rint(100 * lead.size()) / 100);
                alerts.add(run.alerts()
                        .of(
                                incident,
                                incident.kind(),
                                subject,
                                "The bias of " + subject + " at the standard scene "
                                        + switch (lead.kind()) {
                                            case STEP ->
                                                Text.of(
                                                        "took a step of {} K between {} and {}{}",
                                                        size,
                                                        Incident.date(
                                                                lead.onset().before()),
                                                        Incident.date(
                                                                lead.onset().after()),
                                                        incident.open()
                                                                ? ", and each side is corrected apart. List its date under imager.events to close this alert."
                                                                : ".");
                                            case DRIFT ->
                                                Text.of(
                                                        "has drifted by {} K since {}. The daily corrections follow it.",
                                                        size,
                                                        incident.since());
                                            case LIMIT ->
                                                Text.of(
                                                        "has reached {} K, beyond imager.bias_limit_k of {} K, since {}.",
                                                        Report.signed(Math.rint(100 * lead.value()) / 100),
                                                        profile.biasLimitK(),
                                                        incident.since());
                                        }));
            }
        });
        return alerts;
    }
}
