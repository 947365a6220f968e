package radcal.core.radiometry;

import java.util.function.ToDoubleFunction;

/**
 * The standard uncertainty that is assumed of a spectral response.
 *
 * @param width as a share of it
 */
public record ResponseError(double shiftCm, double width) {
    /** Its name in a budget. */
    public static final String TERM = "spectral_response";

    public static final ResponseError MEASURED = new ResponseError(0.1, 0.01);
    /** A real band's centre lies about this share of its width from the nominal one. */
    private static final double NOMINAL_SHIFT = 0.12;
    /** As in Zhu et al. (2024), Fig. 8. */
    private static final double NOMINAL_WIDTH = 0.15;

    public static ResponseError of(SpectralResponse response, boolean nominal) {
        double[] microns = response.halfPower();
        return nominal
                ? new ResponseError(NOMINAL_SHIFT * (1e4 / microns[0] - 1e4 / microns[1]), NOMINAL_WIDTH)
                : MEASURED;
    }

    /** The share of a band, given in µm, that it puts elsewhere. */
    public double apart(double[] band) {
        return Math.hypot(shiftCm / (1e4 / band[0] - 1e4 / band[1]), width / 2);
    }

    /** What it does to some function of the response: the larger change of moving it either way, and likewise of widening and narrowing it. */
    public double effect(SpectralResponse response, ToDoubleFunction<SpectralResponse> change) {
        return Math.hypot(
                Math.max(change.applyAsDouble(response.moved(shiftCm)), change.applyAsDouble(response.moved(-shiftCm))),
                Math.max(
                        change.applyAsDouble(response.widened(1 + width)),
                        change.applyAsDouble(response.widened(1 - width))));
    }
}
