package radcal.pipeline.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.statistics.Moments;
import radcal.pipeline.lab.LabReport;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Json;

/** The values of a version of any kind of coefficients, beside those of the version before. */
final class Differences {
    private static final Set<String> SKIPPED = Set.of(
            "format",
            "version",
            "instrument",
            "kind",
            "points",
            "domain",
            "response",
            "hold_out_times",
            "hold_out_errors_k");
    private static final List<String> NAMES = List.of("detector", "mirror", "wavenumber");
    private static final int LONGEST_LIST = 16;

    private Differences() {}

    /** Adds the table, and returns how many values differ. */
    static int write(Report report, JsonNode now, Optional<JsonNode> before) {
        Map<String, Object> values = new LinkedHashMap<>();
        Map<String, Object> earlier = new LinkedHashMap<>();
        flatten("", now, values);
        before.ifPresent(old -> flatten("", old, earlier));
        List<String> names = Stream.concat(values.keySet().stream(), earlier.keySet().stream())
                .distinct()
                .sorted(Comparator.comparingLong(
                        name -> name.chars().filter(c -> c == '›').count()))
                .toList();
        List<JsonNode> detectors = now.path("detectors").valueStream().toList();
        Report.Section section = report.section(
                        "Values", "Long lists are shown by their mean; the download has them whole.")
                .chart(new Chart("μ by detector", "Detector", LabReport.MU)
                        .whole()
                        .points(
                                "this version",
                                detectors,
                                row -> row.path("detector").asDouble(),
                                row -> row.path("mu").asDouble())
                        .points(
                                "the one before",
                                before.stream()
                                        .flatMap(old -> old.path("detectors").valueStream())
                                        .toList(),
                                row -> row.path("detector").asDouble(),
                                row -> row.path("mu").asDouble()));
        if (now.has("channel_k")) {
            Chart chart = Chart.spectrum("Bias by channel", "O−B (K)");
            Stream.concat(Stream.of(now), before.stream())
                    .forEach(one -> chart.line(
                            one.path("version").asText(),
                            Json.as(one.path("wavenumber"), double[].class),
                            Json.as(one.path("channel_k"), double[].class)));
            section.chart(chart);
        }
        section.table(
                "",
                List.of("Value", "This version", "The one before", "Change"),
                names.stream()
                        .map(name -> List.of(
                                name,
                                values.getOrDefault(name, Double.NaN),
                                earlier.getOrDefault(name, Double.NaN),
                                values.get(name) instanceof Double a && earlier.get(name) instanceof Double b
                                        ? a - b
                                        : Double.NaN))
                        .toList());
        return (int) names.stream()
                .filter(name -> !Objects.equals(values.get(name), earlier.get(name)))
                .count();
    }

    private static void flatten(String path, JsonNode node, Map<String, Object> into) {
        String prefix = path.isEmpty() ? "" : path + " › ";
        if (node.isObject()) {
            node.properties().stream()
                    .filter(field -> !SKIPPED.contains(field.getKey()) && !NAMES.contains(field.getKey()))
                    .forEach(field -> flatten(prefix + field.getKey(), field.getValue(), into));
        } else if (node.isArray() && node.path(0).isObject()) {
            for (int i = 0; i < node.size(); i++) {
                JsonNode item = node.get(i);
                flatten(
                        prefix
                                + NAMES.stream()
                                        .filter(item::has)
                                        .map(name -> item.get(name).asText())
                                        .findFirst()
                                        .orElse(Integer.toString(i + 1)),
                        item,
                        into);
            }
        } else if (node.isArray() && node.size() > LONGEST_LIST && !node.get(0).isTextual()) {
            into.put(path + " (mean)", Moments.of(Json.as(node, double[].class)).mean());
        } else if (!node.isNull()) {
            into.put(
                    path,
                    node.isNumber()
                            ? (Object) node.asDouble()
                            : node.isArray()
                                    ? Text.of(
                                            "{}",
                                            node.valueStream()
                                                    .map(JsonNode::asText)
                                                    .toList())
                                    : node.asText());
        }
    }
}
