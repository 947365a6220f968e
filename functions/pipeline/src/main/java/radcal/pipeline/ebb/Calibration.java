package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Parsed;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.pipeline.job.Run;

/**
 * A table's rows with their gain and offset.
 *
 * @param extrapolated the lines whose mirror temperatures the site rows did not cover
 * @param doubtful the lines that may lie on either side of a step
 * @param faulty the lines that a fault of the telemetry touches
 */
record Calibration(
        Map<String, List<Calibration.Row>> byChannel,
        List<Integer> extrapolated,
        List<Integer> doubtful,
        List<Integer> faulty) {
    /** With the uncertainty of T_EBB that includes every doubt. */
    record Row(
            double time,
            EbbTransform.Gain gain,
            Channel channel,
            double uncertaintyK,
            boolean doubtful,
            String problem) {}

    /** Calibrates on all cores, and writes the product with a line for every row. */
    static Calibration of(Run run, Parsed<TelemetryReader.Entry> rows, Map<String, ChannelPeriods> channels) {
        Row[] calibrated = new Row[rows.size()];
        run.outputs()
                .table(
                        "calibration.csv",
                        new Csv(
                                "time",
                                "channel",
                                "t_ebb",
                                "gain",
                                "offset",
                                "uncertainty_k",
                                "systematic_uncertainty_k",
                                "extrapolated",
                                "problem",
                                "version"),
                        rows.size(),
                        (csv, r) -> {
                            TelemetryReader.Entry entry = rows.value(r);
                            if (entry == null) {
                                csv.row("", "", "", "", "", "", "", "", rows.problem(r), "");
                            } else {
                                calibrated[r] = row(entry.telemetry(), requireNonNull(channels.get(entry.channel())));
                                write(csv, calibrated[r]);
                            }
                        });
        Calibration all = new Calibration(new HashMap<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int r = 0; r < calibrated.length; r++) {
            if (calibrated[r] != null) {
                all.add(rows.line(r), calibrated[r]);
            }
        }
        return all;
    }

    private static Row row(Telemetry telemetry, ChannelPeriods periods) {
        Channel channel = periods.at(telemetry.time());
        double doubt = periods.doubtK(telemetry.time());
        RowDoubts.Doubt fault = periods.doubt(telemetry, channel);
        EbbTransform.Gain gain = channel.transform().calibrate(telemetry, channel.response());
        return new Row(
                telemetry.time(),
                gain,
                channel,
                Math.sqrt(gain.uncertaintyK() * gain.uncertaintyK()
                        + fault.kelvin() * fault.kelvin()
                        + doubt * doubt / 2),
                doubt > 0,
                fault.problem());
    }

    private static void write(Csv csv, Row row) {
        csv.time(row.time)
                .cell(row.channel.name())
                .cell(row.gain.tEbb())
                .cell(row.gain.gain())
                .cell(row.gain.offset())
                .cell(row.uncertaintyK)
                .cell(row.channel.systematicK())
                .cell(row.gain.extrapolated() ? 1 : 0, 0)
                .cell(row.problem)
                .cell(row.channel.version())
                .end();
    }

    private void add(int line, Row row) {
        byChannel
                .computeIfAbsent(row.channel.name(), unused -> new ArrayList<>())
                .add(row);
        if (row.gain.extrapolated()) {
            extrapolated.add(line);
        }
        if (row.doubtful) {
            doubtful.add(line);
        }
        if (!row.problem.isEmpty()) {
            faulty.add(line);
        }
    }

    List<Row> of(String channel) {
        return byChannel.getOrDefault(channel, List.of());
    }

    void warn(Run run) {
        if (!extrapolated.isEmpty()) {
            run.warn(
                    Warning.TRANSFORM_EXTRAPOLATED,
                    "The mirror temperatures on {} lie outside what the site rows covered: the transform is extrapolated.",
                    Text.named("line", extrapolated));
        }
        if (!faulty.isEmpty()) {
            run.warn(
                    Warning.TELEMETRY_FAULT,
                    "A fault of the telemetry touches {}. The column problem says which, and the uncertainty includes it.",
                    Text.named("line", faulty));
        }
        if (!doubtful.isEmpty()) {
            run.warn(
                    Warning.STEP_SIDE_UNKNOWN,
                    "No site row tells on which side of a step to put {}. The earlier transform is used, and the uncertainty includes the step. If you know its date, list it under ebb.events.",
                    Text.named("line", doubtful));
        }
    }
}
