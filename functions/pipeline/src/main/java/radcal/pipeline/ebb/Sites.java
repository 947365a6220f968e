package radcal.pipeline.ebb;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbPeriod;
import radcal.core.blackbody.SiteView;
import radcal.core.format.Times;
import radcal.core.format.table.Table;
import radcal.core.format.table.TelemetryReader;
import radcal.core.internal.watch.Episode;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.Incident;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.profile.Warning;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keyed;
import radcal.pipeline.store.Tree;

/** One upload's site rows of one channel, which is its share of that channel's transform. */
record Sites(List<SiteView> rows) {
    private record Count(int siteRows) {}

    static Keyed<Sites> ledger(Run run, String channel) {
        return run.coefficients().catalogue().ledger(Kind.ebb(channel).name(), Sites.class);
    }

    /** Enters a table's site rows, and returns the keys of their ledgers. */
    static Set<String> contribute(
            Run run,
            List<Table.Parsed<TelemetryReader.Entry>> rows,
            Map<String, List<TelemetryReader.Entry>> byChannel) {
        rows.forEach(row -> row.value()
                .filter(entry -> !entry.siteProblem().isEmpty())
                .ifPresent(entry -> run.warn(
                        Warning.ROW_LEFT_OUT,
                        "{}, line {}: {} The row is left out of the fit.",
                        run.inputs().upload().name(),
                        row.line(),
                        entry.siteProblem())));
        Map<Keyed<Sites>, Sites> sites = new HashMap<>();
        byChannel.forEach((channel, entries) -> sites.put(
                ledger(run, channel),
                new Sites(
                        entries.stream().flatMap(entry -> entry.site().stream()).toList())));
        sites.values().removeIf(found -> found.rows.isEmpty());
        run.outputs()
                .result(new Count(sites.values().stream()
                        .mapToInt(found -> found.rows.size())
                        .sum()));
        return run.series().contribute(sites);
    }

    /** Fits a channel's transform to all uploads' rows, period by period. */
    static void publish(Run run, String channel) {
        EbbProfile profile = run.profile().ebb();
        SpectralResponse response = Channel.response(run, channel);
        SortedSet<String> outliers = new TreeSet<>();
        // The coefficients and the alerts share one fit, unless another upload comes between them.
        Map<Tree, Fitted> fits = new HashMap<>();
        Function<SortedMap<String, Sites>, Fitted> fit = uploads -> fits.computeIfAbsent(
                Tree.of(uploads), unused -> Fitted.of(uploads.values(), response, profile, channel));
        run.coefficients().publish(Kind.ebb(channel), sources -> {
            SortedMap<String, Sites> uploads = sources.entries(ledger(run, channel));
            List<EbbPeriod> periods = fit.apply(uploads).periods();
            Set<Double> own = uploads.getOrDefault(run.inputs().upload().name(), new Sites(List.of())).rows.stream()
                    .map(row -> row.telemetry().time())
                    .collect(Collectors.toSet());
            outliers.clear();
            periods.stream()
                    .flatMap(period -> period.fit().points().stream())
                    .filter(point ->
                            point.outlier() && own.contains(point.telemetry().time()))
                    .forEach(point -> outliers.add(Times.iso(point.telemetry().time())));
            return periods.stream().map(period -> draft(period, uploads)).toList();
        });
        SiteMonitor.publish(run, channel, response);
        if (!outliers.isEmpty()) {
            run.warn(
                    Warning.OUTLIERS_LEFT_OUT,
                    "The fit of {} leaves out {} as outliers, as under cloud: {}.",
                    channel,
                    Text.count(outliers.size(), "site row"),
                    outliers);
        }
        run.series()
                .alerts(
                        channel,
                        sources -> alerts(
                                run,
                                channel,
                                fit.apply(sources.entries(ledger(run, channel))).episodes()));
    }

    private record Fitted(List<EbbPeriod> periods, List<Episode> episodes) {
        static Fitted of(Collection<Sites> uploads, SpectralResponse response, EbbProfile profile, String channel) {
            List<Episode> episodes = new ArrayList<>();
            return new Fitted(
                    uploads.isEmpty()
                            ? List.of()
                            : EbbPeriod.of(
                                    distinct(uploads),
                                    response,
                                    profile.mirrors(),
                                    profile.singleMirrors(),
                                    profile.published(channel).orElse(null),
                                    profile.events().stream().map(Times::of).toList(),
                                    profile.driftK(),
                                    episodes::addAll),
                    episodes);
        }
    }

    private static List<InstrumentAlert> alerts(Run run, String channel, List<Episode> episodes) {
        return Incident.of(Map.of(channel, episodes)).stream()
                .map(incident -> {
                    Episode lead = incident.lead().episode();
                    String kelvin = Report.signed(Math.rint(100 * lead.size()) / 100);
                    return run.series()
                            .alert(
                                    incident,
                                    incident.kind(),
                                    channel,
                                    lead.kind() == Episode.Kind.DRIFT
                                            ? Text.of(
                                                    "T_EBB of {} has drifted by {} K since {}, which one transform does not follow. List dates under ebb.events to fit shorter periods.",
                                                    channel,
                                                    kelvin,
                                                    incident.since())
                                            : Text.of(
                                                    "T_EBB of {} took a step of {} K between {} and {}{}",
                                                    channel,
                                                    kelvin,
                                                    Incident.date(lead.onset().before()),
                                                    Incident.date(lead.onset().after()),
                                                    incident.open()
                                                            ? ", and each side is fitted apart. List its date under ebb.events to close this alert."
                                                            : "."));
                })
                .toList();
    }

    private static Draft<EbbFit> draft(EbbPeriod period, SortedMap<String, Sites> uploads) {
        Set<Double> times = period.fit().points().stream()
                .map(point -> point.telemetry().time())
                .collect(Collectors.toSet());
        Draft<EbbFit> draft = Draft.from(period.from(), period.fit().abridged())
                .madeFrom(uploads.entrySet().stream()
                        .filter(upload -> upload.getValue().rows.stream()
                                .anyMatch(row -> times.contains(row.telemetry().time())))
                        .map(Map.Entry::getKey)
                        .toList());
        return Double.isNaN(period.stepK()) ? draft : draft.afterStep(period.earliest(), period.stepK());
    }

    /** A row is known by its time and its site count, so that it counts once however it was saved. */
    static Collection<SiteView> distinct(Collection<Sites> uploads) {
        Map<List<Long>, SiteView> distinct = new HashMap<>();
        uploads.forEach(upload -> upload.rows.forEach(row ->
                distinct.put(List.of(Math.round(row.telemetry().time()), Math.round(100 * row.dnSite())), row)));
        return distinct.values();
    }
}
