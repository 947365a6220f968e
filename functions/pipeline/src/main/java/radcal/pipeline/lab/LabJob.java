package radcal.pipeline.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Subsets;
import radcal.core.statistics.Moments;
import radcal.pipeline.engine.Interferograms;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.Run;
import radcal.pipeline.store.Json;

/** A blackbody campaign in; μ out, as the mean over the conditions uploaded so far. */
public final class LabJob implements Job {
    private static final double DOUBTFUL_SHARE = 0.2;

    /** One upload's contribution. */
    record Campaign(String condition, List<Detector> detectors) {}

    record Detector(int detector, double mu, double muUncertainty, double a1, double a2, double[] response) {
        Mu estimate() {
            return new Mu(mu, muUncertainty);
        }
    }

    @Override
    public String run(Run run) {
        try (ArrayFile file = ArrayFile.open(run.input())) {
            Interferograms input = Interferograms.read(run, file);
            Lab.Result result = Lab.fit(input.granule(), input.settings());
            String condition = file.attributes().text("condition").toLowerCase(Locale.ROOT);
            if (condition.isEmpty()) {
                condition = "normal";
                run.warn("The attribute condition is missing, so this campaign counts as \"normal\".");
            }
            String ledger = run.ledger(input.kind());
            run.contribute(Map.of(
                    ledger,
                    new Campaign(
                            condition,
                            result.fits().stream()
                                    .map(fit -> new Detector(
                                            fit.detector(),
                                            fit.mu().value(),
                                            fit.mu().uncertainty(),
                                            fit.a1(),
                                            fit.a2(),
                                            rounded(fit.outline())))
                                    .toList())));
            JsonNode published = publish(run, input.kind());
            describe(run, result, condition);
            LabReport.write(
                    run.report(),
                    result,
                    published,
                    run.profile().interferometer(),
                    input.settings().wide());
            DoubleSummaryStatistics mus =
                    result.fits().stream().mapToDouble(fit -> fit.mu().value()).summaryStatistics();
            return Text.of(
                    "μ is {} to {} for {} detector(s) of band {}, from {} temperatures{}.",
                    Text.digits(mus.getMin(), 4),
                    Text.digits(mus.getMax(), 4),
                    mus.getCount(),
                    input.band(),
                    result.kelvins().length - result.excludedKelvins().size(),
                    result.excludedKelvins().isEmpty() ? "" : Text.of("; {} K left out", result.excludedKelvins()));
        }
    }

    private static double[] rounded(double[] outline) {
        return Arrays.stream(outline).map(value -> Math.rint(value * 1e4) / 1e4).toArray();
    }

    private static void describe(Run run, Lab.Result result, String condition) {
        run.figure("condition", condition);
        run.figure("temperatures_k", result.kelvins());
        run.figure("excluded_temperatures_k", result.excludedKelvins());
        run.figure("failed_detectors", result.failed());
        ArrayNode detectors = JsonNodeFactory.instance.arrayNode();
        for (Lab.Fit fit : result.fits()) {
            Subsets subsets = fit.subsets();
            detectors
                    .addObject()
                    .put("detector", fit.detector())
                    .put("mu", fit.mu().value())
                    .put("mu_uncertainty", fit.mu().uncertainty())
                    .put("a1", fit.a1())
                    .put("a2", fit.a2())
                    .put("classical_b2", fit.classicalB2())
                    .put("classical_mu", fit.classicalMu())
                    .put("faulty_views", fit.faultyViews())
                    .putObject("subsets")
                    .put("count", subsets.count())
                    .put("sampled", subsets.sampled())
                    .put("a1_mean", subsets.a1().mean())
                    .put("a1_std", subsets.a1().deviation())
                    .put("a2_mean", subsets.a2().mean())
                    .put("a2_std", subsets.a2().deviation());
        }
        run.figure("detectors", detectors);
        result.remarks().forEach(remark -> run.warn("{}", remark));
        if (!result.excludedKelvins().isEmpty()) {
            run.warn(
                    "The source at {} K disagrees with the other temperatures across detectors, and is left out.",
                    result.excludedKelvins());
        }
        if (result.kelvins().length < 6) {
            run.warn(
                    "With only {} temperatures a wrong source cannot be found reliably, and the uncertainty of μ is itself rough.",
                    result.kelvins().length);
        }
        warn(
                run,
                "There is no fit for {}: dead, without clean views at three temperatures, or as said above.",
                result.failed());
        warn(
                run,
                "Spiked, clipped, missing or stray views of {} are left out.",
                numbers(result, fit -> fit.faultyViews() > 0));
        warn(
                run,
                "The μ of {} is uncertain by more than a fifth.",
                numbers(
                        result,
                        fit -> fit.mu().uncertainty()
                                > DOUBTFUL_SHARE * Math.abs(fit.mu().value())));
    }

    private static List<Integer> numbers(Lab.Result result, Predicate<Lab.Fit> test) {
        return result.fits().stream().filter(test).map(Lab.Fit::detector).toList();
    }

    private static void warn(Run run, String pattern, List<Integer> detectors) {
        if (!detectors.isEmpty()) {
            run.warn(pattern, Text.named("detector", detectors));
        }
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        ledgers.forEach(ledger -> publish(run, Run.nameOf(ledger)));
    }

    private static JsonNode publish(Run run, String kind) {
        return run.publish(kind, sources -> {
            SortedMap<Integer, SortedMap<String, List<Detector>>> estimates = new TreeMap<>();
            SortedSet<String> conditions = new TreeSet<>();
            for (Campaign campaign : sources.ledger(run.ledger(kind), Campaign.class)) {
                conditions.add(campaign.condition);
                campaign.detectors.forEach(one -> estimates
                        .computeIfAbsent(one.detector, unused -> new TreeMap<>())
                        .computeIfAbsent(campaign.condition, unused -> new ArrayList<>())
                        .add(one));
            }
            ObjectNode document = Json.object();
            conditions.forEach(document.putArray("conditions")::add);
            ArrayNode detectors = document.putArray("detectors");
            estimates.forEach((number, byCondition) -> detectors.add(combine(number, byCondition)));
            return document;
        });
    }

    private static JsonNode combine(int number, SortedMap<String, List<Detector>> byCondition) {
        ObjectNode each = Json.object();
        List<Mu> means = new ArrayList<>();
        byCondition.forEach((condition, repeats) -> {
            Mu mean = Mu.mean(repeats.stream().map(Detector::estimate).toList());
            means.add(mean);
            each.putObject(condition)
                    .put("mu", mean.value())
                    .put("a1", Moments.of(repeats, Detector::a1).mean())
                    .put("a2", Moments.of(repeats, Detector::a2).mean());
        });
        Mu mu = Mu.mean(means);
        List<double[]> outlines = byCondition.values().stream()
                .flatMap(List::stream)
                .map(Detector::response)
                .toList();
        double[] response = IntStream.range(0, outlines.get(0).length)
                .mapToDouble(p -> Moments.of(outlines, outline -> outline[p]).mean())
                .toArray();
        return Json.object()
                .put("detector", number)
                .put("mu", mu.value())
                .put("mu_uncertainty", mu.uncertainty())
                .<ObjectNode>set("by_condition", each)
                .set("response", Json.tree(rounded(response)));
    }
}
