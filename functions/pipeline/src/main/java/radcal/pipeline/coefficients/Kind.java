package radcal.pipeline.coefficients;

import radcal.core.blackbody.EbbFit;

/** A kind of coefficients, such as {@code nonlinearity-lw}, with the record that holds them. */
public record Kind<T>(String name, Class<T> type) {
    /** The transform from an imager channel's onboard blackbody to its equivalent one. */
    public static Kind<EbbFit> ebb(String channel) {
        return new Kind<>("ebb-" + channel, EbbFit.class);
    }
}
