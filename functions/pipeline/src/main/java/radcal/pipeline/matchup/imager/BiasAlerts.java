package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.Text;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;

/** The alerts that an imager's daily biases against a reference raise. */
final class BiasAlerts {
    private BiasAlerts() {}

    /** From the findings by band, against what some words name. */
    static List<InstrumentAlert> of(Run run, String against, Map<String, List<Episode>> bands) {
        List<InstrumentAlert> alerts = new ArrayList<>();
        new TreeMap<>(bands).forEach((band, episodes) -> {
            String subject = band + " against " + against;
            for (Incident incident : Incident.of(Map.of(band, episodes))) {
                alerts.add(run.alerts()
                        .of(
                                incident,
                                incident.kind(),
                                subject,
                                "The bias of " + subject + " at the standard scene " + words(run, incident))
                        .advising(
                                switch (incident.lead().episode().kind()) {
                                    case STEP ->
                                        "Each side is corrected apart. List its date under imager.events to close this alert.";
                                    case DRIFT -> "List its first day under imager.events to close this alert.";
                                    case LIMIT -> "";
                                }));
            }
        });
        return alerts;
    }

    private static String words(Run run, Incident incident) {
        Episode lead = incident.lead().episode();
        String size = Report.signed(Math.rint(100 * lead.size()) / 100);

        return switch (lead.kind()) {
            case STEP ->
                Text.of(
                        "took a step of {} K between {} and {}.",
                        size,
                        Incident.date(lead.onset().before()),
                        Incident.date(lead.onset().after()));
            case DRIFT ->
                Text.of("drifted by {} K between {} and {}.", size, incident.since(), Incident.date(lead.end()));
            case LIMIT ->
                Text.of(
                        "went beyond imager.bias_limit_k of {} K from {} on, and reached {} K.",
                        run.profile().imager().biasLimitK(),
                        incident.since(),
                        Report.signed(Math.rint(100 * lead.value()) / 100));
        };
    }
}
