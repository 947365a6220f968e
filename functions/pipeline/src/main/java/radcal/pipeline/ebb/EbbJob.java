package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.Times;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Table;
import radcal.core.format.table.TelemetryReader;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.Responses;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.store.Json;

/** Telemetry in; site rows update each channel's transform, and every row gets its gain and offset. */
public final class EbbJob implements Job {
    private static final String KIND = "ebb-";
    private static final int MOST_POINTS = 200;

    /** One upload's site rows of one channel. */
    record Sites(List<SiteView> rows) {}

    /**
     * How a channel is calibrated.
     *
     * @param fit null while no site row has been uploaded
     * @param budgetK the systematic terms, with their root sum of squares as {@code total}
     */
    public record Channel(
            String name,
            SpectralResponse response,
            EbbTransform transform,
            @Nullable EbbFit fit,
            Map<String, Double> budgetK) {}

    @Override
    public String run(Run run) {
        EbbProfile profile = run.profile().ebb();
        TelemetryReader reader = new TelemetryReader(
                run.input(), profile.channels().keySet(), profile.mirrors(), profile.counts()[0], profile.counts()[1]);
        List<Table.Parsed<TelemetryReader.Entry>> rows = reader.rows();
        reader.warnings().forEach(warning -> run.warn("{}", warning));
        Map<String, List<TelemetryReader.Entry>> byChannel = run.goodRows(rows).stream()
                .collect(Collectors.groupingBy(TelemetryReader.Entry::channel, TreeMap::new, Collectors.toList()));
        rows.forEach(row -> row.value()
                .filter(entry -> !entry.siteProblem().isEmpty())
                .ifPresent(entry -> run.warn(
                        "{}, line {}: {} The row is left out of the fit.",
                        run.upload().name(),
                        row.line(),
                        entry.siteProblem())));

        Map<String, Sites> sites = new TreeMap<>();
        byChannel.forEach((channel, entries) -> sites.put(
                run.ledger(KIND + channel),
                new Sites(
                        entries.stream().flatMap(entry -> entry.site().stream()).toList())));
        sites.values().removeIf(found -> found.rows.isEmpty());
        run.contribute(sites);
        publish(run, sites.keySet());
        run.figure(
                "site_rows",
                sites.values().stream().mapToInt(found -> found.rows.size()).sum());

        Map<String, Channel> channels = new TreeMap<>();
        byChannel.keySet().forEach(name -> channels.put(name, channel(run, name)));
        Map<String, List<Map.Entry<Double, EbbTransform.Gain>>> gains = calibrate(run, rows, channels);
        ObjectNode figures = Json.object();
        channels.forEach((name, channel) -> {
            figures.set(name, describe(run, channel, byChannel.getOrDefault(name, List.of())));
            monitor(run, name, gains.getOrDefault(name, List.of()));
            EbbReport.write(run.report(), channel, gains.getOrDefault(name, List.of()));
        });
        run.figure("channels", figures);
        return Text.of(
                "{} row(s) calibrated: {}.",
                byChannel.values().stream().mapToInt(List::size).sum(),
                channels.values().stream()
                        .map(channel -> Text.of(
                                "{} by the {} transform, with a scatter of {} K",
                                channel.name,
                                channel.transform.model(),
                                Text.digits(channel.transform.scatterK(), 2)))
                        .toList());
    }

    private static SpectralResponse response(Run run, String channel) {
        return Responses.of(
                run,
                run.upload().instrument(),
                channel,
                requireNonNull(run.profile().ebb().channels().get(channel)).bandUm());
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        EbbProfile profile = run.profile().ebb();
        for (String channel : profile.channels().keySet()) {
            if (ledgers.contains(run.ledger(KIND + channel))) {
                SpectralResponse response = response(run, channel);
                run.publish(KIND + channel, sources -> {
                    // A row is known by its time and its site count, so that it counts once however it was saved.
                    Map<List<Long>, SiteView> distinct = new HashMap<>();
                    sources.ledger(run.ledger(KIND + channel), Sites.class)
                            .forEach(upload -> upload.rows.forEach(row -> distinct.put(
                                    List.of(Math.round(row.telemetry().time()), Math.round(100 * row.dnSite())), row)));
                    return EbbFit.of(
                            distinct.values(),
                            response,
                            profile.mirrors(),
                            profile.singleMirrors(),
                            profile.published(channel).orElse(null));
                });
            }
        }
    }

    private static Channel channel(Run run, String name) {
        EbbProfile profile = run.profile().ebb();
        EbbFit fit = run.coefficients(KIND + name)
                .map(document -> Json.as(document, EbbFit.class))
                .orElse(null);
        EbbTransform transform = fit == null ? null : fit.transform();
        if (transform == null
                || !profile.mirrors().containsAll(transform.slopes().keySet())) {
            String why = fit == null
                    ? "no site rows so far"
                    : transform == null ? fit.reason() : "the fit is for other mirrors";
            transform = profile.published(name)
                    .orElseThrow(() -> new Waiting(
                            "Waiting for a transform for {} ({}): upload rows with dn_site under in/ebb/{}/.",
                            name,
                            why,
                            run.upload().instrument()));
            run.warn("{} has no fitted transform ({}), so the profile's published one is used.", name, why);
        }
        Map<String, Double> budget =
                new LinkedHashMap<>(requireNonNull(profile.channels().get(name)).budgetK());
        budget.put(
                "total",
                budget.isEmpty()
                        ? Double.NaN
                        : Math.sqrt(budget.values().stream()
                                .mapToDouble(term -> term * term)
                                .sum()));
        return new Channel(name, response(run, name), transform, fit, budget);
    }

    private static Map<String, List<Map.Entry<Double, EbbTransform.Gain>>> calibrate(
            Run run, List<Table.Parsed<TelemetryReader.Entry>> rows, Map<String, Channel> channels) {
        Csv csv = new Csv(
                "time",
                "channel",
                "t_ebb",
                "gain",
                "offset",
                "uncertainty_k",
                "systematic_uncertainty_k",
                "extrapolated",
                "problem");
        Map<String, List<Map.Entry<Double, EbbTransform.Gain>>> gains = new TreeMap<>();
        List<Integer> extrapolated = new ArrayList<>();
        for (Table.Parsed<TelemetryReader.Entry> row : rows) {
            if (row.value().isEmpty()) {
                csv.row("", "", "", "", "", "", "", "", row.problem());
                continue;
            }
            Telemetry telemetry = row.value().get().telemetry();
            Channel channel = requireNonNull(channels.get(row.value().get().channel()));
            EbbTransform.Gain gain = channel.transform.calibrate(telemetry, channel.response);
            csv.row(
                    Times.iso(telemetry.time()),
                    channel.name,
                    gain.tEbb(),
                    gain.gain(),
                    gain.offset(),
                    gain.uncertaintyK(),
                    channel.budgetK.getOrDefault("total", Double.NaN),
                    gain.extrapolated() ? 1 : 0,
                    "");
            gains.computeIfAbsent(channel.name, unused -> new ArrayList<>()).add(Map.entry(telemetry.time(), gain));
            if (gain.extrapolated()) {
                extrapolated.add(row.line());
            }
        }
        run.product("calibration.csv", csv.bytes());
        run.figure("extrapolated_rows", extrapolated.size());
        if (!extrapolated.isEmpty()) {
            run.warn(
                    "The mirror temperatures on line(s) {} lie outside what the site rows covered: the transform is extrapolated.",
                    extrapolated);
        }
        return gains;
    }

    private static JsonNode describe(Run run, Channel channel, List<TelemetryReader.Entry> entries) {
        ObjectNode figures = Json.object()
                .put("model", channel.transform.model())
                .put("intercept", channel.transform.intercept())
                .put("scatter_k", channel.transform.scatterK());
        figures.set("slopes", Json.tree(channel.transform.slopes()));
        figures.set("budget_k", Json.tree(channel.budgetK));
        if (channel.fit != null) {
            List<Double> outliers = channel.fit.points().stream()
                    .filter(EbbFit.Point::outlier)
                    .map(point -> point.telemetry().time())
                    .toList();
            figures.put("reason", channel.fit.reason())
                    .put("site_rows", channel.fit.points().size())
                    .set("outliers", Json.tree(outliers.stream().map(Times::iso).toList()));
            figures.set("correlations", Json.tree(channel.fit.correlations()));
            ArrayNode models = figures.putArray("models");
            channel.fit
                    .models()
                    .forEach(model -> models.addObject()
                            .put("model", model.transform().model())
                            .put("cross_validation_rms_k", model.crossValidationRmsK())
                            .put("hold_out_rms_k", model.holdOutRmsK())
                            .set("hold_out_errors_k", Json.tree(model.holdOutErrorsK())));
            List<String> own = entries.stream()
                    .filter(entry -> entry.site().isPresent()
                            && outliers.contains(entry.telemetry().time()))
                    .map(entry -> Times.iso(entry.telemetry().time()))
                    .toList();
            if (!own.isEmpty()) {
                run.warn(
                        "The site row(s) of {} at {} are outliers, as under cloud, and are left out of the fit.",
                        channel.name,
                        own);
            }
        }
        return figures;
    }

    private static void monitor(Run run, String channel, List<Map.Entry<Double, EbbTransform.Gain>> gains) {
        List<ObjectNode> points = IntStream.range(0, gains.size())
                .filter(i -> i % (gains.size() / MOST_POINTS + 1) == 0)
                .mapToObj(gains::get)
                .map(row -> Json.object()
                        .put("time", row.getKey())
                        .put("gain", row.getValue().gain())
                        .put("t_ebb", row.getValue().tEbb()))
                .toList();
        run.contribute(Map.of(run.point(KIND + channel, gains.get(0).getKey()), points));
    }
}
