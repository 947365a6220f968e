package radcal.pipeline.lab;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Subsets;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.profile.InterferometerProfile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** The plots of a blackbody campaign. */
public final class LabReport {
    public static final String MU = "μ (per mW/(m² sr cm⁻¹))";

    private LabReport() {}

    /** Adds a campaign's figures, with the coefficients as published after it. */
    public static void write(
            Report report,
            Lab.Result result,
            Nonlinearity published,
            InterferometerProfile instrument,
            ChannelGrid wide) {
        List<Lab.Fit> fits = result.fits();
        int[] numbers = fits.stream().mapToInt(Lab.Fit::detector).toArray();
        Function<ToDoubleFunction<Lab.Fit>, double[]> each =
                value -> fits.stream().mapToDouble(value).toArray();
        report.figure(
                fits.size() == 1 ? "μ" : "Median μ",
                Text.digits(Moments.median(each.apply(fit -> fit.mu().value())), 4));
        report.figure(
                "Its uncertainty",
                Text.digits(
                                Moments.median(each.apply(fit -> 100
                                        * Math.abs(fit.mu().uncertainty()
                                                / fit.mu().value()))),
                                2)
                        + " %");
        report.figure(
                "Detectors fitted",
                fits.size() + " of " + (fits.size() + result.failed().size()));
        report.figure(
                "Temperatures used",
                (result.kelvins().length - result.excludedKelvins().size()) + " of " + result.kelvins().length);
        closure(report, result);
        report.section(
                        "Focal plane",
                        "The paper's fit is I = a1·DN + a2·DN², and μ = a2/a1². Grey detectors have no fit in this campaign.")
                .chart(Chart.focalPlane(
                        "μ",
                        "per mW/(m² sr cm⁻¹)",
                        instrument,
                        numbers,
                        each.apply(fit -> fit.mu().value())))
                .chart(Chart.focalPlane("a1", "radiance per count", instrument, numbers, each.apply(Lab.Fit::a1)))
                .chart(Chart.focalPlane("a2", "radiance per count²", instrument, numbers, each.apply(Lab.Fit::a2)));

        List<Lab.Fit> ranked = fits.stream()
                .sorted(Comparator.comparingDouble(fit -> fit.mu().value()))
                .toList();
        List<Lab.Fit> shown = IntStream.of(ranked.size() / 2, 0, ranked.size() - 1)
                .distinct()
                .mapToObj(ranked::get)
                .toList();
        fit(report, result, shown, wide);
        report.section(
                        "Subsets of temperatures",
                        Text.of(
                                "The fit repeated on {} {} subsets of three or more temperatures, for detector {}. The end bins hold the tails.",
                                shown.get(0).subsets().sampled() ? "a sample of" : "all",
                                shown.get(0).subsets().count(),
                                shown.get(0).detector()))
                .chart(histogram(
                        "a1", "a1 (radiance per count)", shown.get(0).subsets().a1()))
                .chart(histogram(
                        "a2", "a2 (radiance per count²)", shown.get(0).subsets().a2()));
        report.section(
                        "Stability and the classical estimate",
                        "μ should hold across conditions while a1 and a2 move; that plot needs two conditions. The classical estimate comes from the artefact below the band, on the warmest source.")
                .chart(stability(published))
                .chart(new Chart("μ beside the classical estimate", "Detector", MU)
                        .whole()
                        .points(
                                "fitted",
                                fits,
                                Lab.Fit::detector,
                                fit -> fit.mu().value())
                        .points("classical", fits, Lab.Fit::detector, Lab.Fit::classicalMu))
                .table(
                        "This campaign",
                        List.of("Detector", "μ", "Uncertainty", "a1", "a2", "Classical b2", "Classical μ"),
                        fits.stream()
                                .map(fit -> List.of(
                                        fit.detector(),
                                        fit.mu().value(),
                                        fit.mu().uncertainty(),
                                        fit.a1(),
                                        fit.a2(),
                                        fit.classicalB2(),
                                        fit.classicalMu()))
                                .toList());
    }

    private static void closure(Report report, Lab.Result result) {
        List<LabResult.Detector> detectors =
                result.fits().stream().map(LabResult.Detector::of).toList();
        double[] kelvins = result.kelvins();
        report.figure(
                "Sources calibrate to",
                Text.digits(
                                Moments.median(detectors.stream()
                                        .mapToDouble(LabResult.Detector::closureK)
                                        .toArray()),
                                2) + " K");
        report.section(
                        "Closure",
                        "The campaign's own sources are calibrated with the coefficients, and this remains as the mean over the band. A fit inside the band serves where it closes better than the paper's. The artefacts outside the band serve where the sources are in doubt.")
                .chart(new Chart(
                                "Closure, median over detectors",
                                "Source temperature (K)",
                                "Calibrated less stated (K)")
                        .marked(
                                "closure",
                                kelvins,
                                IntStream.range(0, kelvins.length)
                                        .mapToDouble(
                                                t -> result.excludedKelvins().contains(kelvins[t])
                                                        ? Double.NaN
                                                        : Moments.median(detectors.stream()
                                                                .mapToDouble(one -> one.closureBySourceK()[t])
                                                                .toArray()))
                                        .toArray()))
                .table(
                        "RMS over the sources",
                        List.of(
                                "Detector",
                                "Fit",
                                "μ",
                                "The paper's μ",
                                "μ in the band",
                                "μ of the artefacts",
                                "Closure (K)",
                                "With the paper's μ (K)",
                                "Uncorrected (K)"),
                        detectors.stream()
                                .map(one -> List.of(
                                        one.detector(),
                                        one.fit(),
                                        one.mu(),
                                        one.paperMu(),
                                        one.inBandMu(),
                                        one.artefactMu(),
                                        one.closureK(),
                                        one.paperClosureK(),
                                        one.uncorrectedClosureK()))
                                .toList());
    }

    private static void fit(Report report, Lab.Result result, List<Lab.Fit> shown, ChannelGrid wide) {
        double[] kelvins = result.kelvins();
        BiFunction<double[], Boolean, double[]> only = (values, excluded) -> IntStream.range(0, kelvins.length)
                .mapToDouble(t -> result.excludedKelvins().contains(kelvins[t]) == excluded ? values[t] : Double.NaN)
                .toArray();
        Lab.Fit first = shown.get(0);
        double[] counts = IntStream.rangeClosed(0, 40)
                .mapToDouble(i -> i
                        / 40.0
                        * Arrays.stream(first.counts())
                                .filter(Double::isFinite)
                                .max()
                                .orElseThrow())
                .toArray();
        Chart curve = new Chart(
                        "Fit of detector " + first.detector(),
                        "DN at zero path difference (counts)",
                        "I (mW/(m² sr cm⁻¹))")
                .points("used", first.counts(), only.apply(first.received(), false))
                .points("excluded", first.counts(), only.apply(first.received(), true))
                .line(
                        "quadratic",
                        counts,
                        Arrays.stream(counts)
                                .map(dn -> (first.a1() + first.a2() * dn) * dn)
                                .toArray())
                .line(
                        "a1·DN alone",
                        counts,
                        Arrays.stream(counts).map(dn -> first.a1() * dn).toArray());
        double[] median = IntStream.range(0, kelvins.length)
                .mapToDouble(t -> Moments.median(result.fits().stream()
                        .mapToDouble(fit -> fit.residualKelvin()[t])
                        .toArray()))
                .toArray();
        Chart residuals = new Chart(
                        "Residuals, median over detectors", "Source temperature (K)", "Stated less fitted (K)")
                .points("used", kelvins, only.apply(median, false))
                .points("excluded", kelvins, only.apply(median, true));
        Chart responses = Chart.spectrum("Spectral response", "Response (peak 1)");
        for (Lab.Fit fit : shown) {
            responses.marked(
                    "detector " + fit.detector(),
                    IntStream.range(0, fit.outline().length)
                            .mapToDouble(p -> wide.wavenumber((2 * p + 1) * wide.count() / (2 * fit.outline().length)))
                            .toArray(),
                    fit.outline());
        }
        report.section(
                        "Fit",
                        "The curve is that of the detector with the median μ; the responses add those with the lowest and the highest.")
                .chart(curve)
                .chart(residuals)
                .chart(responses);
    }

    private static Chart histogram(String name, String label, Subsets.Histogram histogram) {
        int bins = histogram.counts().length;
        return new Chart("Distribution of " + name, label, "Subsets")
                .bars(
                        "subsets",
                        IntStream.range(0, bins)
                                .mapToDouble(
                                        b -> histogram.from() + (b + 0.5) * (histogram.to() - histogram.from()) / bins)
                                .toArray(),
                        Arrays.stream(histogram.counts()).asDoubleStream().toArray());
    }

    private static Chart stability(Nonlinearity published) {
        List<String> conditions = published.conditions();
        Chart chart = new Chart(
                        "Change across conditions, median over detectors",
                        "Condition",
                        "From the mean of conditions (%)")
                .categories(conditions);
        if (conditions.size() > 1) {
            double[] x = IntStream.range(0, conditions.size()).asDoubleStream().toArray();
            chart.marked("μ", x, changes(published, Nonlinearity.Fit::mu))
                    .marked("a1", x, changes(published, Nonlinearity.Fit::a1))
                    .marked("a2", x, changes(published, Nonlinearity.Fit::a2));
        }
        return chart;
    }

    /** A term's distance from its mean over conditions, in percent, by condition. */
    private static double[] changes(Nonlinearity published, ToDoubleFunction<Nonlinearity.Fit> term) {
        return published.conditions().stream()
                .mapToDouble(condition -> Moments.median(published.detectors().stream()
                        .map(Nonlinearity.Detector::byCondition)
                        .filter(fits -> fits.containsKey(condition))
                        .mapToDouble(fits -> 100
                                * (term.applyAsDouble(fits.get(condition))
                                                / Moments.of(fits.values(), term)
                                                        .mean()
                                        - 1))
                        .toArray()))
                .toArray();
    }
}
