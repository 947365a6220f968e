package radcal.core.blackbody;

import java.util.Optional;
import radcal.core.radiometry.SpectralResponse;

/**
 * Telemetry taken over a reference site. Its radiance at the satellite is given, or else NaN and made from the water
 * temperature, transmittance and path radiance.
 */
public record SiteView(
        Telemetry telemetry,
        double dnSite,
        double siteRadiance,
        double tWater,
        double transmittance,
        double pathRadiance,
        Optional<Water> water) {
    /** Over black water. */
    public SiteView(
            Telemetry telemetry,
            double dnSite,
            double siteRadiance,
            double tWater,
            double transmittance,
            double pathRadiance) {
        this(telemetry, dnSite, siteRadiance, tWater, transmittance, pathRadiance, Optional.empty());
    }

    public SiteView over(Water other) {
        return new SiteView(telemetry, dnSite, siteRadiance, tWater, transmittance, pathRadiance, Optional.of(other));
    }

    /** With the usual values for what is not stated of its water. The sky is about as bright as the path. */
    public SiteView overRealWater(SpectralResponse response) {
        return over(water.orElse(Water.UNSTATED).or(Water.usual(response, pathRadiance)));
    }

    /** The site's band radiance at the satellite. */
    public double radiance(SpectralResponse response) {
        return Double.isNaN(siteRadiance)
                ? transmittance * water.orElse(Water.BLACK).radiance(response, tWater) + pathRadiance
                : siteRadiance;
    }

    /** T_EBB − T_OBB (Eq. 1). */
    public double difference(SpectralResponse response) {
        return response.temperature(
                        telemetry.gain(dnSite, radiance(response)) * (telemetry.dnBlackbody() - telemetry.dnSpace()))
                - telemetry.tBlackbody();
    }
}
