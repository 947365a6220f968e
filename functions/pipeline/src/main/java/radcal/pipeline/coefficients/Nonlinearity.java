package radcal.pipeline.coefficients;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Mu;

/** The non-linearity of a band's detectors, as the mean over the conditions of a laboratory campaign. */
public record Nonlinearity(List<String> conditions, List<Nonlinearity.Detector> detectors) {
    /**
     * One detector, by number.
     *
     * @param response its spectral response in equal stretches of the wide band, with a peak of 1
     * @param baseline what its artefacts outside the band said in the campaign
     */
    public record Detector(
            int detector,
            double mu,
            double muUncertainty,
            SortedMap<String, Fit> byCondition,
            double[] response,
            Optional<Baseline> baseline) {}

    /** The fit under one condition. */
    public record Fit(double mu, double a1, double a2) {}

    public static Kind<Nonlinearity> kind(String band) {
        return new Kind<>("nonlinearity-" + band, Nonlinearity.class);
    }

    /** μ by detector number. */
    public Map<Integer, Mu> mus() {
        Map<Integer, Mu> mus = new HashMap<>();
        detectors.forEach(one -> mus.put(one.detector, new Mu(one.mu, one.muUncertainty)));
        return mus;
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
