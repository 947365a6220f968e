package radcal.pipeline.dashboard;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;
import radcal.core.format.Times;
import radcal.core.matchup.PairSums;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.matchup.sounder.ShiftMonitor;
import radcal.pipeline.matchup.sounder.SounderReport;
import radcal.pipeline.monitor.OmbSeries;
import radcal.pipeline.monitor.PairDay;
import radcal.pipeline.monitor.ShiftSums;
import radcal.pipeline.monitor.TrackedDay;
import radcal.pipeline.monitor.UploadSeries;
import radcal.pipeline.orbit.Tracking;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Store;

/** An instrument's series under {@code monitor/}, as plots. */
final class Trends {
    private static final int MOST_UPLOADS = 200;

    private final Store store;
    private final Documents documents;

    Trends(Store store) {
        this.store = store;
        documents = new Documents(store);
    }

    void write(Report report, String instrument) {
        for (String series : store.folders("monitor/" + instrument + "/")) {
            String part = series.substring(series.indexOf('-') + 1);
            if (series.equals(UploadSeries.orbit(instrument, part).name())) {
                granules(
                        section(report, series),
                        UploadSeries.orbit(instrument, part).newest(store, MOST_UPLOADS));
            } else if (series.equals(UploadSeries.ebb(instrument, part).name())) {
                gains(
                        section(report, series),
                        UploadSeries.ebb(instrument, part).newest(store, MOST_UPLOADS));
            }
        }
        List<String> kinds = store.folders("coefficients/" + instrument + "/");
        for (String kind : kinds) {
            String band = kind.substring(kind.indexOf('-') + 1);
            if (kind.equals(TrackedTerms.kind(band).name())) {
                report.section("Trend: " + kind, "")
                        .chart(Tracking.chart(band, documents.entries(TrackedDay.series(instrument, band))));
            } else if (kind.equals(SpectralScale.KIND.name())) {
                report.section("Trend: " + kind, "")
                        .chart(ShiftMonitor.chart(documents.entries(ShiftSums.series(instrument))));
            }
        }
        kinds.stream()
                .filter(kind -> kind.startsWith(ImagerCorrection.PREFIX))
                .map(kind -> kind.substring(ImagerCorrection.PREFIX.length()))
                .forEach(
                        reference -> bias(report, reference, documents.entries(PairDay.series(instrument, reference))));
        sounder(report, new OmbSeries(instrument));
    }

    private static Report.Section section(Report report, String series) {
        return report.section("Trend: " + series, "From the newest " + MOST_UPLOADS + " uploads at most.");
    }

    private static void granules(Report.Section section, List<UploadSeries.Granule> points) {
        ToDoubleFunction<UploadSeries.Granule> time = UploadSeries.Granule::time;
        section.chart(chart("Mean a1", "radiance per count", points, time, UploadSeries.Granule::a1))
                .chart(chart("Median NEdN", "mW/(m² sr cm⁻¹)", points, time, UploadSeries.Granule::nedn))
                .chart(chart("Response drift", "share of the peak", points, time, UploadSeries.Granule::responseDrift));
    }

    private static void gains(Report.Section section, List<UploadSeries.Gain> points) {
        section.chart(chart(
                        "Gain", "mW/(m² sr cm⁻¹) per count", points, UploadSeries.Gain::time, UploadSeries.Gain::gain))
                .chart(chart("T_EBB", "K", points, UploadSeries.Gain::time, UploadSeries.Gain::tEbb));
    }

    private static <T> Chart chart(
            String name, String unit, List<T> points, ToDoubleFunction<T> time, ToDoubleFunction<T> value) {
        return Chart.overTime(name, name + " (" + unit + ")").points(name, points, time, value);
    }

    private void sounder(Report report, OmbSeries series) {
        Report.Section section = report.section("O−B", "")
                .chart(SounderReport.series(documents.entries(series.keyChannels())))
                .chart(Chart.overTime("Double difference, mean over channels", "Difference of mean O−B (K)")
                        .points(
                                "double difference",
                                List.copyOf(
                                        documents.entries(series.differences()).entrySet()),
                                Trends::time,
                                day -> day.getValue().meanK()));
        documents
                .read(series.stability(), OmbSeries.Stability.class)
                .ifPresent(found -> section.chart(SounderReport.stability(found)));
        section.table(
                "Daily findings, newest first",
                List.of("Day", "Finding"),
                documents.entries(series.alerts()).entrySet().stream()
                        .sorted(Map.Entry.comparingByKey(Comparator.reverseOrder()))
                        .flatMap(day ->
                                Arrays.stream(day.getValue()).map(alert -> List.of(day.getKey(), alert.sentence())))
                        .toList());
    }

    private static double time(Map.Entry<String, ?> day) {
        return Times.of(LocalDate.parse(day.getKey()));
    }

    private static void bias(Report report, String reference, SortedMap<String, PairDay> days) {
        Report.Section section =
                report.section("Bias against " + reference, "Daily means, with and without the view-angle correction.");
        days.values().stream()
                .flatMap(day -> day.bands().keySet().stream())
                .distinct()
                .sorted()
                .forEach(band -> {
                    List<Map.Entry<String, PairSums>> own = days.entrySet().stream()
                            .filter(day -> day.getValue().bands().containsKey(band))
                            .map(day -> Map.entry(
                                    day.getKey(),
                                    requireNonNull(day.getValue().bands().get(band))))
                            .toList();
                    Chart chart = Chart.overTime(band, "Monitored less reference (K)");
                    for (String light : List.of("day", "night", "unknown")) {
                        String name = light.replace("unknown", "day or night");
                        chart.points(
                                        name,
                                        own,
                                        Trends::time,
                                        day -> day.getValue()
                                                .bias()
                                                .getOrDefault(light, Moments.NONE)
                                                .mean())
                                .points(
                                        name + ", before correction",
                                        own,
                                        Trends::time,
                                        day -> day.getValue()
                                                .uncorrected()
                                                .getOrDefault(light, Moments.NONE)
                                                .mean());
                    }
                    section.chart(chart);
                });
    }
}
