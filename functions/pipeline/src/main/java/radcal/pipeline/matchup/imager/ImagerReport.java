package radcal.pipeline.matchup.imager;

import java.time.LocalTime;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Groups;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.matchup.BiasCurve;
import radcal.core.matchup.BiasCurves;
import radcal.core.matchup.BiasSummary;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Correction;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.Trend;
import radcal.core.matchup.ViewAngle;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Maps;
import radcal.pipeline.report.Report;

/** The plots of an imager's band against a reference, and of refitted coefficients. */
final class ImagerReport {
    private static final String BIAS = "Monitored less reference (K)";

    private ImagerReport() {}

    /** An imager's radiance unit in words. */
    static String unit(boolean perMicron) {
        return perMicron ? "W/(m² sr µm)" : "mW/(m² sr cm⁻¹)";
    }

    /** Adds a band, with its correction as published. */
    static void write(
            Report report,
            String reference,
            String band,
            List<Comparison.Matchup> all,
            BiasSummary summary,
            Optional<Correction> correction,
            boolean perMicron) {
        List<Comparison.Matchup> kept =
                all.stream().filter(Comparison.Matchup::kept).toList();
        if (kept.isEmpty()) {
            return;
        }
        report.figure(
                band + " against " + reference,
                Report.signed(summary.biasK()) + " ± "
                        + Text.digits(summary.budgetK().getOrDefault(Budget.TOTAL, 0.0), 2) + " K");
        boolean corrected = summary.biasUncorrectedK() != summary.biasK();
        if (corrected) {
            report.figure(band + " before angle correction", Report.signed(summary.biasUncorrectedK()) + " K");
        }
        Chart regression = new Chart(
                "Regression", "Reference, matched (" + unit(perMicron) + ")", "Monitored (" + unit(perMicron) + ")");
        Chart series = Chart.overTime("Daily mean bias", BIAS);
        Chart byKelvin = new Chart("Bias against scene temperature", "Reference temperature (K)", BIAS);
        Groups.of(kept, Comparison.Matchup::daylight).forEach((daylight, own) -> {
            String light = daylight.equals("unknown") ? "day or night" : daylight;
            List<List<Comparison.Matchup>> days = List.copyOf(
                    Times.byDate(own, matchup -> matchup.pair().time()).values());
            ToDoubleFunction<List<Comparison.Matchup>> time = day ->
                    Math.rint(Moments.of(day, matchup -> matchup.pair().time()).mean());
            regression.points(
                    light,
                    own,
                    Comparison.Matchup::expected,
                    matchup -> matchup.pair().monitoredRadiance());
            series.points(
                    light,
                    days,
                    time,
                    day -> Moments.of(day, Comparison.Matchup::bias).mean());
            byKelvin.points(light, own, Comparison.Matchup::kelvin, Comparison.Matchup::bias);
            if (corrected) {
                series.points(
                        light + ", before correction",
                        days,
                        time,
                        day -> Moments.of(day, Comparison.Matchup::uncorrected).mean());
                byKelvin.points(
                        light + ", before correction",
                        own,
                        Comparison.Matchup::kelvin,
                        Comparison.Matchup::uncorrected);
            }
        });
        DoubleSummaryStatistics range =
                kept.stream().mapToDouble(Comparison.Matchup::expected).summaryStatistics();
        double[] ends = {range.getMin(), range.getMax()};
        correction.ifPresent(line -> regression.line(
                "published correction",
                ends,
                Arrays.stream(ends).map(x -> line.offset() + line.slope() * x).toArray()));
        Trend trend = summary.trend();
        String note = Text.of("Screening keeps {} of {}.", kept.size(), Text.count(all.size(), "pair"))
                + (trend == null
                        ? ""
                        : Text.of(
                                " The trend over {} days is {} K a year (95 %: {} to {}).",
                                trend.days(),
                                Report.signed(trend.kelvinPerYear()),
                                Report.signed(trend.low()),
                                Report.signed(trend.high())));
        Report.Section section = report.section(band + " against " + reference, note)
                .chart(regression)
                .chart(byKelvin)
                .chart(series)
                .chart(Maps.of(
                        "Map of the bias",
                        kept,
                        matchup -> matchup.pair().longitude(),
                        matchup -> matchup.pair().latitude(),
                        Comparison.Matchup::bias));
        tables(section, summary, correction);
    }

    private static void tables(Report.Section section, BiasSummary summary, Optional<Correction> correction) {
        section.table(
                        "Bias by group",
                        List.of("Group", "Bin", "Pairs", "Bias (K)", "STD (K)", "Before correction (K)"),
                        summary.groups().stream()
                                .map(group -> List.of(
                                        group.group().replace('_', ' '),
                                        group.bin(),
                                        group.count(),
                                        group.biasK(),
                                        group.stdK(),
                                        group.biasUncorrectedK()))
                                .toList())
                .budget("Uncertainty budget", summary.budgetK())
                .table(
                        "Published correction",
                        List.of("Term", "Value"),
                        correction.map(ImagerReport::terms).orElse(List.of()))
                .budget(
                        "Budget of the published correction",
                        correction.map(Correction::budgetK).orElse(Map.of()));
    }

    private static List<List<?>> terms(Correction correction) {
        return Stream.<List<?>>of(
                        List.of("count", correction.count()),
                        List.of("slope", correction.slope()),
                        List.of("offset", correction.offset()),
                        List.of("slope, standard error", correction.slopeSe()),
                        List.of("offset, standard error", correction.offsetSe()),
                        List.of("covariance", correction.covariance()),
                        List.of("standard scene (K)", correction.standardSceneK()),
                        List.of("standard scene bias (K)", correction.standardSceneBiasK()),
                        List.of("standard scene bias, standard error (K)", correction.standardSceneBiasSeK()))
                .filter(term -> !term.contains(Double.NaN))
                .toList();
    }

    /** An hour of the day as "23:30". */
    static String clock(double hour) {
        return LocalTime.MIDNIGHT.plusMinutes(Math.round(60 * hour)).toString();
    }

    static void curves(Report report, String subject, BiasCurves curves) {
        curves.localTimes().ifPresent(curve -> curve(report, "Local time", "h", subject, curve, ImagerReport::clock));
        curves.zenithBias()
                .ifPresent(curve -> curve(report, "View angle", "degrees", subject, curve, ImagerReport::degrees));
    }

    static String degrees(double zenith) {
        return Math.round(zenith) + "°";
    }

    private static void curve(
            Report report, String axis, String unit, String subject, BiasCurve curve, DoubleFunction<String> label) {
        String name = axis.toLowerCase(Locale.ROOT);
        report.section(
                        axis + ": " + subject,
                        "The bias follows the " + name
                                + ". This part is left by the published line, and radcal apply takes it off too.")
                .chart(new Chart("Bias against " + name, axis + " (" + unit + ")", "Off the line (K)")
                        .points(
                                "mean of a bin's pairs",
                                curve.points(),
                                BiasCurve.Point::place,
                                BiasCurve.Point::biasK))
                .table(
                        "Bias by " + name,
                        List.of(axis, "Pairs", "Off the line (K)", "Uncertainty (K)"),
                        curve.points().stream()
                                .<List<?>>map(point -> List.of(
                                        label.apply(point.place()), point.count(), point.biasK(), point.uncertaintyK()))
                                .toList());
    }

    static void doubleDifferences(Report report, List<ImagerResult.DoubleDifference> differences) {
        differences.forEach(one -> report.figure(
                Text.of("Double difference of {}: {} less {}", one.band(), one.other(), one.reference()),
                Report.signed(one.differenceK()) + " ± " + Text.digits(one.uncertaintyK(), 2) + " K"));
    }

    static void viewAngle(Report report, String name, List<Refits.AnglePoint> points, ViewAngle fit) {
        double[] angles = IntStream.rangeClosed(0, (int) points.stream()
                        .mapToDouble(Refits.AnglePoint::zenith)
                        .max()
                        .orElseThrow())
                .asDoubleStream()
                .toArray();
        report.section(
                        "View angle: " + name,
                        Text.of("R = a + b·exp(−θ/c) with a = {}, b = {} and c = {}.", fit.a(), fit.b(), fit.c()))
                .chart(new Chart("Change of radiance from nadir", "Zenith angle (°)", "R (%)")
                        .points("simulated", points, Refits.AnglePoint::zenith, Refits.AnglePoint::percent)
                        .line(
                                "fit",
                                angles,
                                Arrays.stream(angles).map(fit::percent).toArray()));
    }

    /** Adds a spectral match, from each spectrum's band radiances. */
    static void match(
            Report report, String band, List<Refits.BandRadiances> radiances, SpectralMatch fit, boolean perMicron) {
        report.section(
                        "Spectral matching: " + band,
                        Text.of(
                                "L = {}·L_reference + {}. A response 15 % wider or narrower moves a bias by {} K.",
                                fit.slope(), fit.offset(), Text.digits(fit.uncertaintyK(), 2)))
                .chart(new Chart(
                                "Residuals of the line",
                                "Reference (" + unit(perMicron) + ")",
                                "Monitored less line (" + unit(perMicron) + ")")
                        .points(
                                "spectra",
                                radiances,
                                Refits.BandRadiances::reference,
                                row -> row.monitored() - fit.apply(row.reference())));
    }
}
