package radcal.pipeline.coefficients;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import radcal.core.Text;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Proof;
import radcal.core.nonlinearity.Terms;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;

/** The non-linearity of a band's detectors, as the mean over the conditions of a laboratory campaign. */
public record Nonlinearity(
        List<String> conditions, List<Nonlinearity.Detector> detectors, Map<String, Double> budgetK) {
    public static final double BLACKBODY_KELVIN = 300;
    public static final double SCENE_KELVIN = 250;

    /** What a change of μ is stated for, with a gap for the detector. */
    public static final String CHANGE = "detector {}, " + Text.of("a {} K scene", SCENE_KELVIN);

    /**
     * One detector, by number.
     *
     * @param response its spectral response in equal stretches of the wide band, with a peak of 1
     * @param baseline what its artefacts outside the band said in the campaign
     * @param cubic the terms that serve in place of μ, where the campaign showed a cubic one
     * @param modulationAssumed present where μ is from decimated records without a modulation efficiency
     */
    public record Detector(
            int detector,
            double mu,
            double muUncertainty,
            SortedMap<String, Fit> byCondition,
            double[] response,
            Optional<Baseline> baseline,
            Optional<Cubic> cubic,
            Optional<Boolean> modulationAssumed) {}

    /** The terms of I = z + mu·z² + nu·z³, with an uncertainty that stands for both. */
    public record Cubic(double mu, double muUncertainty, double nu) {
        public static Cubic of(Terms terms) {
            return new Cubic(terms.mu().value(), terms.mu().uncertainty(), terms.cubic());
        }

        public Terms terms() {
            return new Terms(new Mu(mu, muUncertainty), nu);
        }
    }

    /** The fit under one condition. */
    public record Fit(double mu, double a1, double a2) {}

    /** Without a budget. */
    public Nonlinearity(List<String> conditions, List<Detector> detectors) {
        this(conditions, detectors, Map.of());
    }

    /** With what the median detector's terms leave open of a scene at {@link #SCENE_KELVIN} and some wavenumber. */
    public Nonlinearity withBudget(double wavenumber) {
        ToDoubleFunction<ToDoubleFunction<Detector>> median = term -> Moments.median(
                detectors.stream().mapToDouble(term).filter(Double::isFinite).toArray());
        ToDoubleBiFunction<Detector, ToDoubleFunction<Proof>> proved = (one, part) ->
                one.baseline.flatMap(Baseline::proof).map(part::applyAsDouble).orElse(0.0);
        ToDoubleBiFunction<Detector, Double> kelvin =
                (one, more) -> Math.abs(changeK(wavenumber, one.mu, one.mu + more));
        return new Nonlinearity(
                conditions,
                detectors,
                Budget.of(
                        Budget.rounded(Map.of(
                                "mu",
                                        median.applyAsDouble(one -> kelvin.applyAsDouble(
                                                one,
                                                Math.sqrt(Math.max(
                                                        0,
                                                        one.muUncertainty * one.muUncertainty
                                                                - Math.pow(
                                                                        proved.applyAsDouble(one, Proof::disagreement),
                                                                        2))))),
                                "mu_disagreement",
                                        median.applyAsDouble(one -> kelvin.applyAsDouble(
                                                one, proved.applyAsDouble(one, Proof::disagreement))),
                                "closure", median.applyAsDouble(one -> proved.applyAsDouble(one, Proof::closureK)))),
                        Map.of()));
    }

    public static Kind<Nonlinearity> kind(String band) {
        return new Kind<>("nonlinearity-" + band, Nonlinearity.class);
    }

    /** What a detector with a flat response receives from a source at zero path difference. */
    public static double received(double wavenumber, double kelvin) {
        return 2 * Planck.radiance(wavenumber, kelvin);
    }

    /**
     * The change in kelvin of a scene at {@link #SCENE_KELVIN} whose counts were made with one μ, and are corrected with
     * another. A view's fringes are scaled by the slope of the response at its DC level, which is half of what it receives.
     */
    public static double changeK(double wavenumber, double made, double used) {
        DoubleBinaryOperator counts = (mu, radiance) -> 2 * radiance / (1 + Math.sqrt(1 + 4 * mu * radiance));
        double hot = received(wavenumber, BLACKBODY_KELVIN);
        double scene = received(wavenumber, SCENE_KELVIN);
        double a1 = counts.applyAsDouble(used, hot) / counts.applyAsDouble(made, hot);
        DoubleUnaryOperator gain = radiance -> {
            double level = counts.applyAsDouble(made, radiance / 2);
            return (1 + 2 * used * a1 * level) / (1 + 2 * made * level);
        };
        return Planck.temperature(wavenumber, scene / 2 * gain.applyAsDouble(scene) / gain.applyAsDouble(hot))
                - SCENE_KELVIN;
    }

    /** μ by detector number. */
    public Map<Integer, Mu> mus() {
        Map<Integer, Mu> mus = new HashMap<>();
        detectors.forEach(one -> mus.put(one.detector, new Mu(one.mu, one.muUncertainty)));
        return mus;
    }

    /** The square and cubic terms of the detectors that have both, by number. */
    public Map<Integer, Terms> cubics() {
        Map<Integer, Terms> cubics = new HashMap<>();
        detectors.forEach(one -> one.cubic.ifPresent(found -> cubics.put(one.detector, found.terms())));
        return cubics;
    }

    /** The baselines by detector number. */
    public Map<Integer, Baseline> baselines() {
        Map<Integer, Baseline> baselines = new HashMap<>();
        detectors.forEach(one -> one.baseline.ifPresent(found -> baselines.put(one.detector, found)));
        return baselines;
    }

    /** The spectral response by detector number. */
    public Map<Integer, double[]> responses() {
        Map<Integer, double[]> responses = new HashMap<>();
        detectors.forEach(one -> responses.put(one.detector, one.response));
        return responses;
    }
}
