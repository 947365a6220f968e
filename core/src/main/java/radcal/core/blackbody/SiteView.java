package radcal.core.blackbody;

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
        double pathRadiance) {
    /** The site's band radiance at the satellite. */
    public double radiance(SpectralResponse response) {
        return Double.isNaN(siteRadiance) ? transmittance * response.radiance(tWater) + pathRadiance : siteRadiance;
    }

    /** T_EBB − T_OBB (Eq. 1). */
    public double difference(SpectralResponse response) {
        return response.temperature(
                        telemetry.gain(dnSite, radiance(response)) * (telemetry.dnBlackbody() - telemetry.dnSpace()))
                - telemetry.tBlackbody();
    }
}
