package radcal.core.matchup;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import radcal.core.radiometry.Planck;
import radcal.core.radiometry.SpectralResponse;

/** An imager band's conversion between radiance, in the unit that its instrument uses, and temperature. */
public final class Band {
    private final double wavenumber;
    private final double alpha;
    private final double beta;
    private final double unit;
    private final @Nullable SpectralResponse response;

    private Band(double wavenumber, double alpha, double beta, double unit, @Nullable SpectralResponse response) {
        this.wavenumber = wavenumber;
        this.alpha = alpha;
        this.beta = beta;
        this.unit = unit;
        this.response = response;
    }

    /** T = K2/ln(K1/L + 1) (Eq. 8), with L in the unit of K1. */
    public static Band ofConstants(double k1, double k2) {
        double wavenumber = k2 / Planck.C2;
        return new Band(wavenumber, 1, 0, k1 / (Planck.C1 * Math.pow(wavenumber, 3)), null);
    }

    /** The GSICS form: Planck's law at a wavenumber for the temperature α·T + β, in mW/(m² sr cm⁻¹). */
    public static Band ofEffective(double wavenumber, double alpha, double beta) {
        return new Band(wavenumber, alpha, beta, 1, null);
    }

    /** The exact conversion over a response, in W/(m² sr µm) or in mW/(m² sr cm⁻¹). */
    public static Band of(SpectralResponse response, boolean perMicron) {
        SimpleRegression effective = new SimpleRegression();
        for (int kelvin = 200; kelvin <= 320; kelvin += 10) {
            effective.addData(kelvin, Planck.temperature(response.centre(), response.radiance(kelvin)));
        }
        return new Band(
                response.centre(),
                effective.getSlope(),
                effective.getIntercept(),
                perMicron ? response.perMicron() : 1,
                response);
    }

    /** This band in the GSICS form, which is much faster than an integral over a response, and within about 0.02 K of it. */
    public Band effective() {
        return new Band(wavenumber, alpha, beta, unit, null);
    }

    public double radiance(double kelvin) {
        return unit
                * (response != null ? response.radiance(kelvin) : Planck.radiance(wavenumber, alpha * kelvin + beta));
    }

    /** NaN at or below zero. */
    public double temperature(double radiance) {
        return response != null
                ? response.temperature(radiance / unit)
                : (Planck.temperature(wavenumber, radiance / unit) - beta) / alpha;
    }

    /** The change of radiance per kelvin. */
    public double slope(double kelvin) {
        return unit * alpha * Planck.slope(wavenumber, alpha * kelvin + beta);
    }

    /** The central wavenumber of the GSICS form, cm⁻¹. */
    public double wavenumber() {
        return wavenumber;
    }

    public double alpha() {
        return alpha;
    }

    public double beta() {
        return beta;
    }

    /** This band's radiance for 1 mW/(m² sr cm⁻¹). */
    public double unit() {
        return unit;
    }
}
