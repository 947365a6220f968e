package radcal.core.radiometry;

/** Planck's law per wavenumber, with the CODATA 2018 constants. */
public final class Planck {
    /** First radiation constant, mW/(m² sr cm⁻⁴). */
    public static final double C1 = 1.191042972e-5;
    /** Second radiation constant, cm K. */
    public static final double C2 = 1.438776877;

    private Planck() {}

    /** Radiance of a blackbody. */
    public static double radiance(double wavenumber, double kelvin) {
        return C1 * wavenumber * wavenumber * wavenumber / (Math.exp(C2 * wavenumber / kelvin) - 1);
    }

    /** Brightness temperature; NaN for a radiance at or below zero, which is ordinary noise. */
    public static double temperature(double wavenumber, double radiance) {
        return radiance > 0
                ? C2 * wavenumber / Math.log(1 + C1 * wavenumber * wavenumber * wavenumber / radiance)
                : Double.NaN;
    }

    /** The change of radiance with temperature, per kelvin. */
    public static double slope(double wavenumber, double kelvin) {
        double x = C2 * wavenumber / kelvin;
        return radiance(wavenumber, kelvin) * x / (kelvin * (1 - Math.exp(-x)));
    }
}
