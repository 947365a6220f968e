package radcal.pipeline.ebb;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.statistics.Moments;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** The plots of one channel's transform and gain. */
final class EbbReport {
    private static final String DIFFERENCE = "T_EBB − T_OBB (K)";

    private EbbReport() {}

    /** Adds a channel, with each row's calibration by time. */
    static void write(Report report, ChannelPeriods periods, List<Calibration.Row> gains) {
        Channel channel = periods.last();
        String name = channel.name();
        report.figure(name + ": transform", channel.transform().model());
        report.figure(
                name + ": prediction uncertainty",
                Text.digits(Moments.of(gains, row -> row.gain().uncertaintyK()).mean(), 2) + " K");
        double systematic = channel.systematicK();
        report.figure(
                name + ": systematic uncertainty",
                Double.isNaN(systematic) ? "not in the profile" : Text.digits(systematic, 2) + " K");
        report.section(name + ": gain over time", "T_EBB − T_OBB = " + equation(channel.transform()))
                .chart(Chart.overTime("Gain", "Gain (mW/(m² sr cm⁻¹) per count)")
                        .points(
                                "gain",
                                gains,
                                Calibration.Row::time,
                                row -> row.gain().gain()))
                .chart(Chart.overTime("Equivalent blackbody", "T_EBB (K)")
                        .points(
                                "within the fitted range",
                                gains,
                                Calibration.Row::time,
                                row -> row.gain().extrapolated()
                                        ? Double.NaN
                                        : row.gain().tEbb())
                        .points(
                                "extrapolated",
                                gains,
                                Calibration.Row::time,
                                row -> row.gain().extrapolated() ? row.gain().tEbb() : Double.NaN));
        report.section(
                        name + ": periods",
                        "The rows fall in several periods, each with its own transform. The sections below are of the last.")
                .table(
                        "",
                        List.of("Version", "T_EBB − T_OBB", "Scatter (K)"),
                        periods.all().stream()
                                .filter(unused -> periods.all().size() > 1)
                                .map(one -> List.of(
                                        one.version(),
                                        equation(one.transform()),
                                        one.transform().scatterK()))
                                .toList());
        EbbFit fit = channel.fit();
        if (fit != null) {
            mirrors(report, name, fit);
            models(report, name, fit);
        }
        report.section(
                        name + ": uncertainty budget",
                        "Errors of the site method that no number of rows averages away. The total is their root sum of squares.")
                .budget("", channel.budgetK());
    }

    private static String equation(EbbTransform transform) {
        return Text.digits(transform.intercept(), 7)
                + transform.slopes().entrySet().stream()
                        .map(slope -> (slope.getValue() < 0 ? " − " : " + ")
                                + Text.digits(Math.abs(slope.getValue()), 6) + "·T_" + slope.getKey())
                        .collect(Collectors.joining());
    }

    private static void mirrors(Report report, String name, EbbFit fit) {
        Report.Section section = report.section(
                name + ": against each mirror",
                Text.of("{} of the {} site rows of this period.", fit.points().size(), fit.count()));
        for (EbbFit.Correlation correlation : fit.correlations()) {
            ToDoubleFunction<EbbFit.Point> kelvin = point -> point.telemetry().mirror(correlation.mirror());
            section.chart(new Chart(
                            Text.of(
                                    "{}: r = {}, p = {}",
                                    correlation.mirror(),
                                    Text.digits(correlation.r(), 2),
                                    Text.digits(correlation.probability(), 1)),
                            "Mirror temperature (K)",
                            DIFFERENCE)
                    .points("used", fit.points(), kelvin, point -> point.outlier() ? Double.NaN : point.differenceK())
                    .points(
                            "outliers",
                            fit.points(),
                            kelvin,
                            point -> point.outlier() ? point.differenceK() : Double.NaN));
        }
    }

    private static void models(Report report, String name, EbbFit fit) {
        Chart errors = Chart.overTime("Errors on the held-out rows", "Fitted less actual T_EBB (K)");
        fit.models()
                .forEach(model -> errors.points(
                        model.transform().model(),
                        fit.holdOutTimes().stream().mapToDouble(time -> time).toArray(),
                        model.holdOutErrorsK()));
        report.section(name + ": models", "The choice: " + fit.reason() + ".")
                .table(
                        "",
                        List.of("Model", "Cross-validated RMS (K)", "Hold-out RMS (K)", "T_EBB − T_OBB"),
                        fit.models().stream()
                                .map(model -> List.of(
                                        model.transform().model(),
                                        model.crossValidationRmsK(),
                                        model.holdOutRmsK(),
                                        equation(model.transform())))
                                .toList())
                .chart(errors)
                .table(
                        "Hold-out errors (K)",
                        Stream.concat(
                                        Stream.of("Time"),
                                        fit.models().stream()
                                                .map(model -> model.transform().model()))
                                .toList(),
                        IntStream.range(0, fit.holdOutTimes().size())
                                .mapToObj(i -> Stream.<Object>concat(
                                                Stream.of(Times.iso(
                                                        fit.holdOutTimes().get(i))),
                                                fit.models().stream()
                                                        .map(model ->
                                                                Math.rint(1000 * model.holdOutErrorsK()[i]) / 1000))
                                        .toList())
                                .toList());
    }
}
