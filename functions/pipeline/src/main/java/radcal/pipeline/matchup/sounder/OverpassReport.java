package radcal.pipeline.matchup.sounder;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.matchup.overpass.DetectorLine;
import radcal.core.matchup.overpass.Overpass;
import radcal.core.matchup.overpass.OverpassSums;
import radcal.core.matchup.overpass.RadianceSums;
import radcal.core.omb.Departures;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.OverpassDay;

/** The result and the plots of a granule's differences from its reference sounder. */
final class OverpassReport {
    private static final String DIFFERENCE = "Sounder less reference (K)";
    private static final int MOST_LINES = 9;
    private static final int MOST_POINTS = 3000;
    private static final int MONTHS = 3;

    /** With {@code differenceK} that of the median channel, to which the budget belongs. */
    private record Figures(
            String reference,
            int pairs,
            Map<String, Integer> screened,
            double differenceK,
            Map<String, Double> budgetK,
            List<DetectorLine> detectors) {}

    private record Result(Figures overpass) {}

    private OverpassReport() {}

    private static double[] byChannel(
            List<Overpass.Result> results, Departures.Bin bin, BiFunction<RadianceSums, Integer, Double> value) {
        return results.stream()
                .sorted(Comparator.comparingDouble(result -> result.wavenumbers()[0]))
                .flatMapToDouble(result -> IntStream.range(0, result.wavenumbers().length)
                        .mapToDouble(k -> Optional.ofNullable(result.bins().get(bin))
                                .map(sums -> value.apply(sums, k))
                                .orElse(Double.NaN)))
                .toArray();
    }

    /** Returns a sentence, after a space. */
    static String write(Run run, List<Overpass.Result> results) {
        SounderProfile profile = run.profile().sounder();
        Overpass.Result first = results.get(0);
        OverpassSums sums = OverpassSums.of("", first.stretches(), first.pairs());
        double[] x = results.stream()
                .sorted(Comparator.comparingDouble(result -> result.wavenumbers()[0]))
                .flatMapToDouble(result -> Arrays.stream(result.wavenumbers()))
                .toArray();
        double[] means = byChannel(results, Departures.ALL, RadianceSums::mean);
        double[] errors = byChannel(results, Departures.ALL, (all, k) -> sums.sharing() * all.error(k));
        Map<String, Double> budget =
                sums.budget(Moments.median(errors), profile.overpass().budgetK());
        List<DetectorLine> detectors = DetectorLine.of(first.pairs());
        double median = Moments.median(means);
        run.outputs()
                .result(new Result(new Figures(
                        profile.reference(),
                        first.pairs().size(),
                        first.screened(),
                        Text.rounded(median, 4),
                        budget,
                        detectors)));
        Report report = run.outputs().report();
        report.figure(
                "Pairs with " + profile.reference(),
                Integer.toString(first.pairs().size()));
        report.figure("Median difference", Report.signed(median) + " K");
        Chart byFov = Chart.spectrum("By field of view", DIFFERENCE);
        detectors.stream()
                .sorted(Comparator.comparingDouble(line -> -Math.abs(line.differenceK() - median)))
                .limit(MOST_LINES)
                .map(DetectorLine::fov)
                .sorted()
                .forEach(fov -> byFov.line(
                        "FOV " + fov,
                        x,
                        byChannel(results, new Departures.Bin("fov", fov.toString()), RadianceSums::mean)));
        int step = first.pairs().size() / MOST_POINTS + 1;
        double[] fovs = detectors.stream().mapToDouble(DetectorLine::fov).toArray();
        report.section(
                        "Difference from " + profile.reference(),
                        "Where both saw one place at nearly one time and through a like path. The shading is one standard error. A difference that follows the scene's temperature is the mark of a wrong non-linearity.")
                .chart(Chart.spectrum("Mean difference", DIFFERENCE).band("mean", x, means, "standard error", errors))
                .chart(byFov)
                .chart(new Chart("Pairs in the window channels", "Scene temperature (K)", DIFFERENCE)
                        .points(
                                "pairs",
                                IntStream.range(0, first.pairs().size())
                                        .filter(p -> p % step == 0)
                                        .mapToObj(first.pairs()::get)
                                        .toList(),
                                Overpass.Pair::sceneK,
                                Overpass.Pair::differenceK))
                .chart(new Chart("Slope by detector", "FOV", "K for each K of the scene")
                        .whole()
                        .points(
                                "slope",
                                fovs,
                                detectors.stream()
                                        .mapToDouble(DetectorLine::slope)
                                        .toArray()))
                .chart(OverpassMonitor.chart(run.publication()
                        .shared(
                                "overpass days",
                                () -> OverpassDay.watched(run.ledgers().documents(), run.instrument())
                                        .days()
                                        .read(run.ledgers().documents(), MONTHS))))
                .table(
                        "Detectors in the window channels, with standard errors",
                        List.of("FOV", "Pairs", "Scene (K)", "Difference (K)", "± (K)", "Slope (K/K)", "± (K/K)"),
                        detectors.stream()
                                .map(line -> List.of(
                                        line.fov(),
                                        line.pairs(),
                                        line.sceneK(),
                                        line.differenceK(),
                                        line.differenceUncertaintyK(),
                                        line.slope(),
                                        line.slopeUncertainty()))
                                .toList())
                .table(
                        "Footprints removed, by the first test failed",
                        List.of("Test", "Footprints"),
                        first.screened().entrySet().stream()
                                .map(test -> List.of(test.getKey().replace('_', ' '), test.getValue()))
                                .toList())
                .budget("What the median channel's difference leaves open of the sounder's own bias", budget);
        return Text.of(
                " Over {} with {}, the median channel's difference is {} ± {} K.",
                Text.count(first.pairs().size(), "pair"),
                profile.reference(),
                Report.signed(median),
                Text.digits(budget.getOrDefault(Budget.TOTAL, Double.NaN), 2));
    }
}
