package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Table;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.pipeline.job.Run;

/**
 * A table's rows with their gain and offset.
 *
 * @param csv the product, with a line for every row
 * @param extrapolated the lines whose mirror temperatures the site rows did not cover
 * @param doubtful the lines that may lie on either side of a step
 * @param faulty the lines that a fault of the telemetry touches
 */
record Calibration(
        byte[] csv,
        Map<String, List<Calibration.Row>> byChannel,
        List<Integer> extrapolated,
        List<Integer> doubtful,
        List<Integer> faulty) {

    record Row(double time, EbbTransform.Gain gain) {}

    static Calibration of(List<Table.Parsed<TelemetryReader.Entry>> rows, Map<String, ChannelPeriods> channels) {
        List<Integer> doubtful = new ArrayList<>();
        List<Integer> faulty = new ArrayList<>();
        Csv csv = new Csv(
                "time",
                "channel",
                "t_ebb",
                "gain",
                "offset",
                "uncertainty_k",
                "systematic_uncertainty_k",
                "extrapolated",
                "problem",
                "version");
        Map<String, List<Row>> byChannel = new TreeMap<>();
        List<Integer> extrapolated = new ArrayList<>();
        List<Consumer<Csv>> lines = new ArrayList<>();
        for (Table.Parsed<TelemetryReader.Entry> row : rows) {
            if (row.value().isEmpty()) {
                lines.add(part -> part.row("", "", "", "", "", "", "", "", row.problem(), ""));
                continue;
            }
            Telemetry telemetry = row.value().get().telemetry();
            ChannelPeriods periods =
                    requireNonNull(channels.get(row.value().get().channel()));
            Channel channel = periods.at(telemetry.time());
            double doubt = periods.doubtK(telemetry.time());
            if (doubt > 0) {
                doubtful.add(row.line());
            }
            RowDoubts.Doubt fault = periods.doubt(telemetry);
            if (!fault.problem().isEmpty()) {
                faulty.add(row.line());
            }
            EbbTransform.Gain gain = channel.transform().calibrate(telemetry, channel.response());
            double uncertainty =
                    Math.sqrt(Math.pow(gain.uncertaintyK(), 2) + fault.kelvin() * fault.kelvin() + doubt * doubt / 2);
            lines.add(part -> part.row(
                    Times.iso(telemetry.time()),
                    channel.name(),
                    gain.tEbb(),
                    gain.gain(),
                    gain.offset(),
                    uncertainty,
                    channel.systematicK(),
                    gain.extrapolated() ? "1" : "0",
                    fault.problem(),
                    channel.version()));
            byChannel
                    .computeIfAbsent(channel.name(), unused -> new ArrayList<>())
                    .add(new Row(telemetry.time(), gain));
            if (gain.extrapolated()) {
                extrapolated.add(row.line());
            }
        }
        return new Calibration(
                csv.rows(lines, (part, line) -> line.accept(part)).bytes(), byChannel, extrapolated, doubtful, faulty);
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
