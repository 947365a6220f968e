package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.List;
import radcal.core.omb.BiasCorrection;
import radcal.pipeline.document.Inline;

/** A sounder's bias against its background, from the clear footprints of some days. */
public record SounderBias(List<LocalDate> days, @Inline BiasCorrection correction) {
    public static final Kind<SounderBias> KIND = new Kind<>("omb-bias", SounderBias.class);
}
