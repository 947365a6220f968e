package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import radcal.core.omb.BiasCorrection;
import radcal.pipeline.document.Inline;

/** A sounder's bias against its background, from the clear footprints of some days, with the budget of its median channel. */
public record SounderBias(List<LocalDate> days, @Inline BiasCorrection correction, Map<String, Double> budgetK) {
    public static final Kind<SounderBias> KIND = new Kind<>("omb-bias", SounderBias.class);
}
