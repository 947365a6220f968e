package radcal.core.blackbody;

import radcal.core.radiometry.Curve;
import radcal.core.radiometry.SpectralResponse;

/**
 * What a site's water sends besides a blackbody's radiance at the buoy's temperature. What is not stated is NaN.
 *
 * @param skinK the temperature of its skin less the buoy's
 * @param sky the radiance that comes down on it, and that it reflects
 */
public record Water(double emissivity, double skinK, double sky) {
    /** As Tong et al. (2009) take it. */
    public static final Water BLACK = new Water(1, 0, 0);

    public static final Water UNSTATED = new Water(Double.NaN, Double.NaN, Double.NaN);

    /** At nadir, against the wavelength in µm. */
    private static final Curve EMISSIVITY = Curve.of(
            new double[] {1, 3.7, 8.6, 10, 10.9, 12, 13, 100},
            new double[] {0.975, 0.975, 0.984, 0.988, 0.991, 0.986, 0.975, 0.975});

    private static final double COOL_SKIN = -0.17;

    /** Calm water, seen from above in some band. */
    public static Water usual(SpectralResponse response, double sky) {
        return new Water(
                response.mean(wavenumber -> EMISSIVITY.at(Math.min(100, Math.max(1, 1e4 / wavenumber)))),
                COOL_SKIN,
                sky);
    }

    /** With another's values for those that are not stated. */
    public Water or(Water other) {
        return new Water(
                Double.isNaN(emissivity) ? other.emissivity : emissivity,
                Double.isNaN(skinK) ? other.skinK : skinK,
                Double.isNaN(sky) ? other.sky : sky);
    }

    /** What leaves the surface, where the buoy reads some temperature. */
    double radiance(SpectralResponse response, double buoyKelvin) {
        return emissivity * response.radiance(buoyKelvin + skinK) + (1 - emissivity) * sky;
    }
}
