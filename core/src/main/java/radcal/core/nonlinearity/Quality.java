package radcal.core.nonlinearity;

import java.util.Locale;

/** The bits of a quality flag; none set is good. */
public enum Quality {
    /** No signal; the radiance is NaN. */
    DEAD(1),
    /** The view, or every calibration view of a kind, is clipped. */
    SATURATED(2),
    /** The view, or every calibration view of a kind, has a spike. */
    SPIKE(4),
    /** A whole-sample slip was found and repaired. */
    FRINGE_SLIP(8),
    /** The imaginary part is larger than noise explains. */
    IMAGINARY_RESIDUAL(16),
    /** There is no μ for this detector, or no usable artefact in the mode classical, so its radiance is uncorrected. */
    NO_MU(32),
    /** The iteration did not converge, so the radiance is uncorrected. */
    NO_CONVERGENCE(64),
    /** Samples or the DC level are missing; the radiance is NaN. */
    MISSING(128),
    /** A faulty calibration view near this scene was left out. */
    CALIBRATION_VIEW_DROPPED(256),
    /** The light changed during the scan of the view, or of every calibration view of a kind. */
    UNSTEADY_LIGHT(512),
    /** A space view is brighter than the others, as with the Moon in it; or a scene has no space view that is surely clean. */
    MOON(1024);

    private final int mask;

    Quality(int mask) {
        this.mask = mask;
    }

    public int mask() {
        return mask;
    }

    public boolean in(int flags) {
        return (flags & mask) != 0;
    }

    /** The name in {@code flag_meanings}. */
    public String meaning() {
        return name().toLowerCase(Locale.ROOT);
    }
}
