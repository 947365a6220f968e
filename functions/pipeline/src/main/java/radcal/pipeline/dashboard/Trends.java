package radcal.pipeline.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.format.Times;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.pipeline.engine.Run;
import radcal.pipeline.matchup.sounder.SounderReport;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Store;

/** An instrument's series under {@code monitor/}, as plots. */
final class Trends {
    private static final int MOST_UPLOADS = 200;
    private static final Map<String, String> LABELS = new TreeMap<>(Map.of(
            "nedn",
            "Median NEdN (mW/(m² sr cm⁻¹))",
            "a1",
            "Mean a1 (radiance per count)",
            "response_drift",
            "Response drift (share of the peak)",
            "gain",
            "Gain (mW/(m² sr cm⁻¹) per count)",
            "t_ebb",
            "T_EBB (K)"));
    private final Store store;
    private final Documents documents;

    Trends(Store store) {
        this.store = store;
        documents = new Documents(store);
    }

    private JsonNode days(String instrument, String name) {
        return documents
                .read("monitor/" + instrument + "/" + name + ".json")
                .orElseGet(Json::object)
                .path("days");
    }

    /** The alerts of a sounder's last two days. */
    List<String> currentAlerts(String instrument) {
        List<String> dates = days(instrument, "omb/series").properties().stream()
                .map(Map.Entry::getKey)
                .sorted(Comparator.reverseOrder())
                .limit(2)
                .toList();
        JsonNode alerts = days(instrument, "omb/alerts");
        return dates.stream()
                .flatMap(date -> alerts.path(date)
                        .valueStream()
                        .map(alert -> date + ": " + Json.as(alert, Alert.class).sentence()))
                .toList();
    }

    void write(Report report, String instrument) {
        String folder = "monitor/" + instrument + "/";
        store.folders(folder).stream()
                .filter(series -> !series.equals("omb"))
                .forEach(series -> byUpload(report, series, folder + series + "/"));
        store.folders("coefficients/" + instrument + "/").stream()
                .filter(kind -> kind.startsWith("gsics-"))
                .map(kind -> kind.substring("gsics-".length()))
                .forEach(reference -> bias(report, reference, days(instrument, "bias-" + reference)));
        Report.Section section = report.section("O−B", "")
                .chart(SounderReport.series(days(instrument, "omb/series")))
                .chart(Chart.overTime("Double difference, mean over channels", "Difference of mean O−B (K)")
                        .points(
                                "double difference",
                                List.copyOf(days(instrument, "omb/double-difference")
                                        .properties()),
                                Trends::time,
                                day -> day.getValue().path("mean_k").asDouble(Double.NaN)));
        documents
                .read(folder + "omb/stability.json")
                .map(document -> Json.as(document, DailyBias.ByChannel.class))
                .ifPresent(found -> section.chart(Chart.spectrum("Stability over 7 days", "STD of daily means (K)")
                        .line("stability", found.wavenumber(), found.valueK())));
        section.table(
                "Alerts, newest first",
                List.of("Day", "Alert"),
                days(instrument, "omb/alerts").properties().stream()
                        .sorted(Map.Entry.comparingByKey(Comparator.reverseOrder()))
                        .flatMap(day -> day.getValue()
                                .valueStream()
                                .map(alert -> List.of(
                                        day.getKey(),
                                        Json.as(alert, Alert.class).sentence())))
                        .toList());
    }

    private static double time(Map.Entry<String, JsonNode> day) {
        return Times.of(LocalDate.parse(day.getKey()));
    }

    private void byUpload(Report report, String series, String folder) {
        List<JsonNode> points = store.folders(folder).stream()
                .sorted(Comparator.reverseOrder())
                .flatMap(day -> store.list(folder + day + "/"))
                .limit(MOST_UPLOADS)
                .flatMap(entry -> documents.read(entry.key()).stream())
                .flatMap(document -> document.path(Run.ENTRIES).valueStream())
                .flatMap(JsonNode::valueStream)
                .toList();
        Report.Section section =
                report.section("Trend: " + series, "From the newest " + MOST_UPLOADS + " uploads at most.");
        LABELS.forEach((field, label) -> {
            String name = label.replaceFirst(" \\(.*", "");
            section.chart(Chart.overTime(name, label)
                    .points(
                            name,
                            points,
                            point -> point.path("time").asDouble(),
                            point -> point.path(field).asDouble(Double.NaN)));
        });
    }

    private static void bias(Report report, String reference, JsonNode days) {
        Report.Section section =
                report.section("Bias against " + reference, "Daily means, with and without the view-angle correction.");
        List<Map.Entry<String, JsonNode>> all = List.copyOf(days.properties());
        days.valueStream()
                .flatMap(day -> day.path("bands").properties().stream())
                .map(Map.Entry::getKey)
                .distinct()
                .sorted()
                .forEach(band -> {
                    Chart chart = Chart.overTime(band, "Monitored less reference (K)");
                    for (String light : List.of("day", "night", "unknown")) {
                        for (String field : List.of("bias", "uncorrected")) {
                            chart.points(
                                    light.replace("unknown", "day or night")
                                            + (field.equals("bias") ? "" : ", before correction"),
                                    all,
                                    Trends::time,
                                    day -> day.getValue()
                                            .path("bands")
                                            .path(band)
                                            .path(field)
                                            .path(light)
                                            .path("mean")
                                            .asDouble(Double.NaN));
                        }
                    }
                    section.chart(chart);
                });
    }
}
