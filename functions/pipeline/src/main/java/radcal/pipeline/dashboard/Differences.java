package radcal.pipeline.dashboard;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.omb.BiasCorrection;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.Values;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Tree;
import radcal.pipeline.lab.LabReport;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** The values of a version of any kind of coefficients, beside those of the version before. */
final class Differences {

    private Differences() {}

    /** Adds the table, and returns how many values differ. */
    static int write(Report report, Version<Tree> now, Optional<Version<Tree>> before) {
        Map<String, Object> values = Values.of(now.document());
        Map<String, Object> earlier =
                before.map(old -> Values.of(old.document())).orElse(Map.of());
        List<String> names = Stream.concat(values.keySet().stream(), earlier.keySet().stream())
                .distinct()
                .sorted(Comparator.comparingLong(
                        name -> name.chars().filter(c -> c == '›').count()))
                .toList();
        Chart mus = new Chart("μ by detector", "Detector", LabReport.MU).whole();
        Chart biases = Chart.spectrum("Bias by channel", "O−B (K)");
        Stream.concat(Stream.of(now), before.stream()).forEach(version -> {
            // A version of another kind has neither, and so adds nothing.
            mus.points(
                    version.id().equals(now.id()) ? "this version" : "the period before",
                    version.document().as(Nonlinearity.class).detectors(),
                    Nonlinearity.Detector::detector,
                    Nonlinearity.Detector::mu);
            BiasCorrection bias = version.document().as(BiasCorrection.class);
            biases.line(version.id(), bias.wavenumber(), bias.channelK());
        });
        report.section("Values", "Long lists are shown by their mean; the download has them whole.")
                .chart(mus)
                .chart(biases)
                .table(
                        "",
                        List.of("Value", "This version", "The period before", "Change"),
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
}
