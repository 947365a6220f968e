package radcal.pipeline.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Closure;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Mu;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Nonlinearity;

/**
 * One upload's share of a band's non-linearity.
 *
 * @param campaign absent for the one that holds from the beginning of time
 */
record LabEntry(String condition, List<LabEntry.Detector> detectors, Optional<Campaigns.Named> campaign) {
    record Detector(
            int detector,
            double mu,
            double muUncertainty,
            double a1,
            double a2,
            double[] response,
            Optional<Baseline> baseline,
            Optional<Nonlinearity.Cubic> cubic,
            Optional<Boolean> modulationAssumed) {
        Mu estimate() {
            return new Mu(mu, muUncertainty);
        }
    }

    static LabEntry of(
            String condition, Optional<Campaigns.Named> campaign, Lab.Result result, boolean modulationAssumed) {
        return new LabEntry(
                condition,
                result.fits().stream()
                        .map(fit -> new Detector(
                                fit.detector(),
                                fit.mu().value(),
                                fit.mu().uncertainty(),
                                fit.a1(),
                                fit.a2(),
                                rounded(fit.outline()),
                                fit.baseline(),
                                fit.closure().flatMap(Closure::cubic).map(Nonlinearity.Cubic::of),
                                Optional.of(true).filter(unused -> modulationAssumed)))
                        .toList(),
                campaign);
    }

    private static double[] rounded(double[] outline) {
        return Arrays.stream(outline).map(value -> Math.rint(value * 1e4) / 1e4).toArray();
    }

    /** The mean over conditions, each of which is the mean over its uploads. */
    static Nonlinearity mean(List<LabEntry> entries) {
        SortedMap<Integer, SortedMap<String, List<Detector>>> estimates = new TreeMap<>();
        for (LabEntry entry : entries) {
            entry.detectors.forEach(one -> estimates
                    .computeIfAbsent(one.detector, unused -> new TreeMap<>())
                    .computeIfAbsent(entry.condition, unused -> new ArrayList<>())
                    .add(one));
        }
        return new Nonlinearity(
                entries.stream().map(LabEntry::condition).distinct().sorted().toList(),
                estimates.entrySet().stream()
                        .map(one -> mean(one.getKey(), one.getValue()))
                        .toList());
    }

    private static Nonlinearity.Detector mean(int number, SortedMap<String, List<Detector>> byCondition) {
        SortedMap<String, Nonlinearity.Fit> fits = new TreeMap<>();
        List<Mu> means = new ArrayList<>();
        byCondition.forEach((condition, repeats) -> {
            Mu mean = Mu.mean(repeats.stream().map(Detector::estimate).toList());
            means.add(mean);
            fits.put(
                    condition,
                    new Nonlinearity.Fit(
                            mean.value(),
                            Moments.of(repeats, Detector::a1).mean(),
                            Moments.of(repeats, Detector::a2).mean()));
        });
        Mu mu = Mu.mean(means);
        List<double[]> outlines = byCondition.values().stream()
                .flatMap(List::stream)
                .map(Detector::response)
                .toList();
        double[] response = IntStream.range(0, outlines.get(0).length)
                .mapToDouble(p -> Moments.of(outlines, outline -> outline[p]).mean())
                .toArray();
        List<Baseline> baselines = byCondition.values().stream()
                .flatMap(List::stream)
                .flatMap(one -> one.baseline.stream())
                .toList();
        return new Nonlinearity.Detector(
                number,
                mu.value(),
                mu.uncertainty(),
                fits,
                rounded(response),
                Optional.of(baselines).filter(some -> !some.isEmpty()).map(Baseline::mean),
                cubic(byCondition.values(), mu),
                byCondition.values().stream()
                        .flatMap(List::stream)
                        .flatMap(one -> one.modulationAssumed.stream())
                        .findFirst());
    }

    /** The mean of both terms, with the same weights as μ's. An upload that shows no cubic term counts with none. */
    private static Optional<Nonlinearity.Cubic> cubic(Collection<List<Detector>> conditions, Mu mu) {
        Function<ToDoubleFunction<Detector>, Double> mean = value -> Moments.of(
                        conditions, repeats -> Moments.of(repeats, value).mean())
                .mean();
        double nu = mean.apply(one -> one.cubic.map(Nonlinearity.Cubic::nu).orElse(0.0));
        return nu == 0
                ? Optional.empty()
                : Optional.of(new Nonlinearity.Cubic(
                        mean.apply(one -> one.cubic.map(Nonlinearity.Cubic::mu).orElse(one.mu)), mu.uncertainty(), nu));
    }
}
