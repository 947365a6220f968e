package radcal.pipeline.ebb;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import radcal.core.Groups;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.format.InputFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.table.Parsed;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.core.monitoring.Watch;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Telemetry in; site rows update each channel's transform, and every row gets its gain and offset. */
public final class EbbJob implements Job {
    private static final long BYTES_A_ROW = 600;
    private static final long REPORT_BYTES = 40_000;

    @Override
    public String name() {
        return "ebb";
    }

    @Override
    public List<String> sections() {
        return List.of("ebb");
    }

    @Override
    public Verdict run(Run run) {
        Json.prepare(
                Sites.class,
                SiteView.class,
                Telemetry.class,
                TelemetryHours.class,
                SiteLedgers.Saved.class,
                EbbFit.class,
                Timeline.class,
                Watch.State.class,
                EbbResult.class);
        Parsed<TelemetryReader.Entry> rows;
        try (Recognised file = run.inputs().recognised()) {
            if (file.holds(Content.BUOY)) {
                return Verdict.of(Buoys.add(run, file.read(Content.BUOY)));
            }
            rows = read(run, file.read(Content.TELEMETRY));
        }
        Map<String, List<TelemetryReader.Entry>> byChannel = byChannel(run, rows);
        Map<Keyed<Sites>, Sites> sites = Sites.entries(run, rows);
        Map<Keyed<TelemetryHours>, TelemetryHours> hours = new HashMap<>();
        List<Keyed<?>> ledgers = new ArrayList<>(sites.keySet());
        byChannel.forEach((name, entries) -> {
            hours.putAll(new TelemetryMonitor(run, name)
                    .entries(entries.stream()
                            .map(TelemetryReader.Entry::telemetry)
                            .toList()));
            ledgers.add(GainMonitor.ledger(run, name, entries.get(0).telemetry().time()));
        });
        ledgers.addAll(hours.keySet());
        run.ledgers().expect(ledgers.stream().map(Keyed::key).toList());
        run.ledgers().contribute(sites);
        run.ledgers().contribute(hours);
        // What an earlier version of the upload gave must not be in the fit that calibrates this one.
        byChannel.keySet().forEach(channel -> run.ledgers().leave(new SiteLedgers(run, channel)::holds));
        return Verdict.later(BYTES_A_ROW * rows.size() + REPORT_BYTES, () -> calibrate(run, rows, byChannel));
    }

    private static Verdict calibrate(
            Run run, Parsed<TelemetryReader.Entry> rows, Map<String, List<TelemetryReader.Entry>> byChannel) {
        byChannel
                .keySet()
                .forEach(name -> Sites.warnOfOutliers(
                        run, name, run.published("ebb-" + name, (all, ledgers) -> publish(all, name, ledgers))));
        Map<String, ChannelPeriods> channels = new TreeMap<>();
        byChannel.forEach((name, entries) -> channels.put(name, new ChannelPeriods(run, name, entries)));
        Calibration calibration = Calibration.of(run, rows, channels);
        channels.keySet().forEach(name -> GainMonitor.add(run, name, calibration.of(name)));

        EbbResult result = EbbResult.of(channels, calibration);
        run.outputs().result(result);
        calibration.warn(run);
        run.outputs()
                .usable(calibration.faulty().size()
                        < byChannel.values().stream().mapToInt(List::size).sum());
        channels.forEach((name, periods) -> EbbReport.write(run.outputs().report(), periods, calibration.of(name)));
        String verdict =
                result.verdict(byChannel.values().stream().mapToInt(List::size).sum());
        Set<String> names = Set.copyOf(channels.keySet());
        return Verdict.later(0, () -> {
            names.forEach(
                    name -> run.publish("gain-" + name, (all, ledgers) -> GainMonitor.publish(all, name, ledgers)));
            return Verdict.of(verdict);
        });
    }

    static Map<String, List<TelemetryReader.Entry>> byChannel(Run run, Parsed<TelemetryReader.Entry> rows) {
        return Groups.of(run.outputs().goodRows(rows), TelemetryReader.Entry::channel);
    }

    static Parsed<TelemetryReader.Entry> read(Run run, InputFile file) {
        EbbProfile profile = run.profile().ebb();
        TelemetryReader reader = new TelemetryReader(
                file,
                profile.channels().keySet(),
                profile.mirrors(),
                profile.counts()[0],
                profile.counts()[1],
                profile.columns());
        Parsed<TelemetryReader.Entry> rows = Buoys.rows(run, reader);
        reader.warnings().forEach(run::assumed);
        Set<String> channels = new LinkedHashSet<>();
        DoubleSummaryStatistics times = new DoubleSummaryStatistics();
        int sites = 0;
        for (TelemetryReader.Entry entry : rows.values()) {
            channels.add(entry.channel());
            times.accept(entry.telemetry().time());
            sites += entry.site().isPresent() ? 1 : 0;
        }
        run.inputs()
                .found(
                        Text.of(
                                "blackbody telemetry of {}, with {}",
                                Text.named("channel", channels),
                                Text.count(sites, "site row")),
                        times.getMin(),
                        times.getMax());
        return rows;
    }

    @Override
    public List<KindRules<?>> kinds(Profile profile) {
        return profile.has("ebb")
                ? profile.ebb().channels().keySet().stream()
                        .<KindRules<?>>map(TransformRules::new)
                        .toList()
                : List.of();
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        TimeIndex.publish(run, ledgers);
        for (String channel : run.profile().ebb().channels().keySet()) {
            publish(run, channel, ledgers);
            GainMonitor.publish(run, channel, ledgers);
        }
    }

    /** A channel's transform and watch; it returns the times of the site rows that a new fit leaves out. */
    private static List<Double> publish(Run run, String channel, Set<String> ledgers) {
        boolean sites = ledgers.stream().anyMatch(new SiteLedgers(run, channel)::holds);
        TelemetryMonitor telemetry = new TelemetryMonitor(run, channel);
        List<Double> outliers = new ArrayList<>();
        AtomicBoolean figures = new AtomicBoolean();
        // The transform and the daily figures follow from different ledgers.
        List<Runnable> steps = List.of(
                () -> outliers.addAll(sites ? Sites.publish(run, channel, ledgers) : List.of()),
                () -> figures.set(telemetry.update(ledgers)));
        Parallel.forEach(steps.size(), s -> steps.get(s).run());
        if (figures.get() || sites) {
            telemetry.watch();
        }
        return outliers;
    }

    @Override
    public boolean sameEffect(Catalogue catalogue, String kind, String used, String now) {
        Function<String, Optional<EbbTransform>> transform = version -> catalogue
                .find(new Kind<>(kind, EbbFit.class), version)
                .map(found -> found.content().transform());
        return transform
                .apply(used)
                .flatMap(before -> transform.apply(now).map(after -> TransformRules.alike(before, after)))
                .orElse(false);
    }

    @Override
    public void upgrade(Store store, BiConsumer<Upload, Consumer<Run>> aside) {
        EarlierTelemetry.enter(store, aside);
    }

    @Override
    public boolean feedsCoefficients(String ledger) {
        return Keys.LEDGER.isAbove(ledger) && !TelemetryMonitor.owns(ledger);
    }
}
