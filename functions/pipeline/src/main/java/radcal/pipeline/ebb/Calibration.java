package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.Times;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Table;
import radcal.core.format.table.TelemetryReader;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.UploadSeries;

/**
 * A table's rows with their gain and offset.
 *
 * @param csv the product, with a line for every row
 * @param extrapolated the lines whose mirror temperatures the site rows did not cover
 */
record Calibration(byte[] csv, Map<String, List<Calibration.Row>> byChannel, List<Integer> extrapolated) {
    private static final int MOST_POINTS = 200;

    record Row(double time, EbbTransform.Gain gain) {}

    static Calibration of(List<Table.Parsed<TelemetryReader.Entry>> rows, Map<String, Channel> channels) {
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
        Map<String, List<Row>> byChannel = new TreeMap<>();
        List<Integer> extrapolated = new ArrayList<>();
        for (Table.Parsed<TelemetryReader.Entry> row : rows) {
            if (row.value().isEmpty()) {
                csv.row("", "", "", "", "", "", "", "", row.problem());
                continue;
            }
            Telemetry telemetry = row.value().get().telemetry();
            Channel channel = requireNonNull(channels.get(row.value().get().channel()));
            EbbTransform.Gain gain = channel.transform().calibrate(telemetry, channel.response());
            csv.row(
                    Times.iso(telemetry.time()),
                    channel.name(),
                    gain.tEbb(),
                    gain.gain(),
                    gain.offset(),
                    gain.uncertaintyK(),
                    channel.systematicK(),
                    gain.extrapolated() ? 1 : 0,
                    "");
            byChannel
                    .computeIfAbsent(channel.name(), unused -> new ArrayList<>())
                    .add(new Row(telemetry.time(), gain));
            if (gain.extrapolated()) {
                extrapolated.add(row.line());
            }
        }
        return new Calibration(csv.bytes(), byChannel, extrapolated);
    }

    List<Row> of(String channel) {
        return byChannel.getOrDefault(channel, List.of());
    }

    /** Adds a channel's rows, thinned, to its series. */
    void monitor(Run run, String channel) {
        List<Row> rows = of(channel);
        run.series()
                .contribute(Map.of(
                        UploadSeries.ebb(run.instrument(), channel)
                                .of(run.inputs().upload(), rows.get(0).time),
                        IntStream.range(0, rows.size())
                                .filter(i -> i % (rows.size() / MOST_POINTS + 1) == 0)
                                .mapToObj(rows::get)
                                .map(row -> new UploadSeries.Gain(row.time, row.gain.gain(), row.gain.tEbb()))
                                .toArray(UploadSeries.Gain[]::new)));
    }

    void warn(Run run) {
        if (!extrapolated.isEmpty()) {
            run.warn(
                    "The mirror temperatures on line(s) {} lie outside what the site rows covered: the transform is extrapolated.",
                    extrapolated);
        }
    }
}
