package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;

/** The square and cubic terms of a band's detectors, pooled over the granules of some days. */
public record TrackedTerms(List<LocalDate> days, int granules, List<TrackedTerms.Detector> detectors) {
    /**
     * One detector, by number.
     *
     * @param cubic ν of I = z + μ·z² + ν·z³, where z = a1·DN
     * @param changePercent from the laboratory's terms, of the two together as they act on an Earth scene
     */
    public record Detector(int detector, double mu, double muUncertainty, double cubic, double changePercent) {
        public Terms terms() {
            return new Terms(new Mu(mu, muUncertainty), cubic);
        }
    }

    public static Kind<TrackedTerms> kind(String band) {
        return new Kind<>("tracked-" + band, TrackedTerms.class);
    }

    /** The terms by detector number. */
    public Map<Integer, Terms> terms() {
        return detectors.stream().collect(Collectors.toMap(Detector::detector, Detector::terms));
    }
}
