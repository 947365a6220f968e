package radcal.pipeline.ebb;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.format.InputFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.table.Table;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Keys;

/** Telemetry in; site rows update each channel's transform, and every row gets its gain and offset. */
public final class EbbJob implements Job {
    @Override
    public String name() {
        return "ebb";
    }

    @Override
    public List<String> sections() {
        return List.of("ebb");
    }

    @Override
    public String run(Run run) {
        List<Table.Parsed<TelemetryReader.Entry>> rows;
        try (Recognised file = run.inputs().recognised()) {
            if (file.holds(Content.BUOY)) {
                return Buoys.add(run, file.read(Content.BUOY));
            }
            rows = read(run, file.read(Content.TELEMETRY));
        }
        Map<String, List<TelemetryReader.Entry>> byChannel = run.outputs().goodRows(rows).stream()
                .collect(Collectors.groupingBy(TelemetryReader.Entry::channel, TreeMap::new, Collectors.toList()));

        Set<String> ledgers = new TreeSet<>(Sites.contribute(run, rows, byChannel));
        byChannel.forEach((name, entries) -> ledgers.addAll(new TelemetryMonitor(run, name)
                .add(entries.stream().map(TelemetryReader.Entry::telemetry).toList())));
        publish(run, ledgers);

        Map<String, ChannelPeriods> channels = new TreeMap<>();
        byChannel.forEach((name, entries) -> channels.put(name, new ChannelPeriods(run, name, entries)));
        Calibration calibration = Calibration.of(rows, channels);

        run.outputs().product("calibration.csv", calibration.csv());
        channels.keySet().forEach(name -> GainMonitor.add(run, name, calibration.of(name)));

        EbbResult result = EbbResult.of(channels, calibration);
        run.outputs().result(result);
        calibration.warn(run);
        run.outputs()
                .usable(calibration.faulty().size()
                        < byChannel.values().stream().mapToInt(List::size).sum());
        channels.forEach((name, periods) -> EbbReport.write(run.outputs().report(), periods, calibration.of(name)));
        return result.verdict(byChannel.values().stream().mapToInt(List::size).sum());
    }

    private static List<Table.Parsed<TelemetryReader.Entry>> read(Run run, InputFile file) {
        EbbProfile profile = run.profile().ebb();
        TelemetryReader reader = new TelemetryReader(
                file,
                profile.channels().keySet(),
                profile.mirrors(),
                profile.counts()[0],
                profile.counts()[1],
                profile.columns());
        List<Table.Parsed<TelemetryReader.Entry>> rows = Buoys.rows(run, reader);
        reader.warnings().forEach(run::assumed);
        List<TelemetryReader.Entry> good =
                rows.stream().flatMap(row -> row.value().stream()).toList();
        run.inputs()
                .found(
                        Text.of(
                                "blackbody telemetry of {}, with {}",
                                Text.named(
                                        "channel",
                                        good.stream()
                                                .map(TelemetryReader.Entry::channel)
                                                .distinct()
                                                .toList()),
                                Text.count(
                                        good.stream()
                                                .filter(entry -> entry.site().isPresent())
                                                .count(),
                                        "site row")),
                        good.stream()
                                .mapToDouble(entry -> entry.telemetry().time())
                                .toArray());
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
            boolean sites = ledgers.stream().anyMatch(new SiteLedgers(run, channel)::holds);
            if (sites) {
                Sites.publish(run, channel, ledgers);
            }
            TelemetryMonitor telemetry = new TelemetryMonitor(run, channel);
            if (telemetry.update(ledgers) || sites) {
                telemetry.watch();
            }
            GainMonitor.publish(run, channel, ledgers);
        }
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
    public boolean feedsCoefficients(String ledger) {
        return Keys.LEDGER.isAbove(ledger) && !TelemetryMonitor.owns(ledger);
    }
}
