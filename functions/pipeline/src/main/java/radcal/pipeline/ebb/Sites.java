package radcal.pipeline.ebb;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbPeriod;
import radcal.core.blackbody.SiteView;
import radcal.core.format.table.Parsed;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Format;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;

/** One upload's site rows of one channel, which is its share of that channel's transform. */
@Format(3)
record Sites(List<SiteView> rows) {
    private record Count(int siteRows) {}

    /** A table's site rows as its entries in their ledgers. */
    static Map<Keyed<Sites>, Sites> entries(Run run, Parsed<TelemetryReader.Entry> rows) {
        Map<String, Sites> byChannel = new TreeMap<>();
        for (int r = 0; r < rows.size(); r++) {
            TelemetryReader.Entry entry = rows.value(r);
            if (entry != null && entry.site().isPresent()) {
                byChannel
                        .computeIfAbsent(entry.channel(), unused -> new Sites(new ArrayList<>()))
                        .rows
                        .add(entry.site().get());
            } else if (entry != null && !entry.siteProblem().isEmpty()) {
                run.warn(
                        Warning.ROW_LEFT_OUT,
                        "{}, line {}: {} The row is left out of the fit.",
                        run.inputs().upload().name(),
                        rows.line(r),
                        entry.siteProblem());
            }
        }
        Map<Keyed<Sites>, Sites> sites = new HashMap<>();
        byChannel.forEach((channel, own) -> sites.put(new SiteLedgers(run, channel).of(own), own));
        run.outputs()
                .result(new Count(sites.values().stream()
                        .mapToInt(found -> found.rows.size())
                        .sum()));
        return sites;
    }

    /** Fits a channel's transform to all uploads' rows, period by period, and returns the times of the outliers. */
    static List<Double> publish(Run run, String channel, Set<String> changed) {
        Function<Documents.Sources, SiteHistory.Outcome> fit = fits(run, channel, changed);
        List<SiteHistory.Outcome> last = new ArrayList<>();
        run.coefficients().publish(Kind.ebb(channel), sources -> {
            last.add(0, fit.apply(sources));
            return last.get(0).periods().stream().map(Sites::draft).toList();
        });
        SiteMonitor.publish(run, channel, fit);
        run.alerts()
                .draw(
                        channel,
                        sources -> alerts(run, channel, fit.apply(sources).episodes()));
        return last.get(0).outliers();
    }

    /** Of those among some times that are the run's own rows. */
    static void warnOfOutliers(Run run, String channel, List<Double> times) {
        Set<Double> own = run.ledgers().given(Sites.class, new SiteLedgers(run, channel)::holds).stream()
                .flatMap(sites -> sites.rows.stream())
                .map(row -> row.telemetry().time())
                .collect(Collectors.toSet());
        SortedSet<String> outliers =
                times.stream().filter(own::contains).map(Times::iso).collect(Collectors.toCollection(TreeSet::new));
        if (!outliers.isEmpty()) {
            run.warn(
                    Warning.OUTLIERS_LEFT_OUT,
                    "The fit of {} leaves out {} as outliers, as under cloud: {}.",
                    channel,
                    Text.count(outliers.size(), "site row"),
                    outliers);
        }
    }

    /** Takes some changed ledgers in. The coefficients, the series and the alerts then share one fit, unless another upload comes between them. */
    static Function<Documents.Sources, SiteHistory.Outcome> fits(Run run, String channel, Set<String> changed) {
        SiteHistory.Method method =
                new SiteHistory.Method(run.profile().ebb(), channel, Channel.response(run, channel));
        SiteLedgers ledgers = new SiteLedgers(run, channel);
        ledgers.update(changed, method);
        Map<Tree, SiteHistory.Outcome> fits = new HashMap<>();
        return sources -> {
            SiteHistory history = ledgers.history(sources);
            return fits.computeIfAbsent(Tree.of(history), unused -> history.outcome(method));
        };
    }

    private static List<InstrumentAlert> alerts(Run run, String channel, List<Episode> episodes) {
        return Incident.of(Map.of(channel, episodes)).stream()
                .map(incident -> {
                    Episode lead = incident.lead().episode();
                    String kelvin = Report.signed(Math.rint(100 * lead.size()) / 100);
                    return run.alerts()
                            .of(
                                    incident,
                                    incident.kind(),
                                    channel,
                                    lead.kind() == Episode.Kind.DRIFT
                                            ? Text.of(
                                                    "T_EBB of {} drifted by {} K between {} and {}.",
                                                    channel,
                                                    kelvin,
                                                    incident.since(),
                                                    Incident.date(lead.end()))
                                            : Text.of(
                                                    "T_EBB of {} took a step of {} K between {} and {}{}",
                                                    channel,
                                                    kelvin,
                                                    Incident.date(lead.onset().before()),
                                                    Incident.date(lead.onset().after()),
                                                    incident.open() ? ", and each side is fitted apart." : "."))
                            .advising(
                                    lead.kind() == Episode.Kind.DRIFT
                                            ? "One transform does not follow that, so list dates under ebb.events to fit shorter periods."
                                            : "List its date under ebb.events to close this alert.");
                })
                .toList();
    }

    private static Draft<EbbFit> draft(SiteHistory.Fitted fitted) {
        EbbPeriod period = fitted.period();
        Draft<EbbFit> draft = Draft.from(fitted.from(), period.fit()).madeFrom(fitted.uploads());
        return Double.isNaN(period.stepK()) ? draft : draft.afterStep(period.earliest(), period.stepK());
    }
}
