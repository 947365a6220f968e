package radcal.core.matchup;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import radcal.core.radiometry.Planck;
import radcal.core.radiometry.SpectralResponse;

/** An imager band's conversion between radiance, in the unit that its instrument uses, and temperature. */
public final class Band {
    /** The RMS error, in K, up to which the GSICS form is taken at the centre of a response. */
    private static final double FORM_TOLERANCE = 0.02;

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
        double[] kelvins =
                IntStream.rangeClosed(20, 32).mapToDouble(tens -> 10 * tens).toArray();
        double[] radiances = Arrays.stream(kelvins).map(response::radiance).toArray();
        DoubleFunction<SimpleRegression> form = wavenumber -> {
            SimpleRegression effective = new SimpleRegression();
            IntStream.range(0, kelvins.length)
                    .forEach(i -> effective.addData(kelvins[i], Planck.temperature(wavenumber, radiances[i])));
            return effective;
        };
        double centre = response.centre();
        // Tails far from the band move the centre, and the form then holds only at another wavenumber.
        double wavenumber = form.apply(centre).getMeanSquareError() < FORM_TOLERANCE * FORM_TOLERANCE
                ? centre
                : new BrentOptimizer(1e-8, 1e-4)
                        .optimize(
                                new MaxEval(200),
                                GoalType.MINIMIZE,
                                new SearchInterval(0.7 * response.middle(), 1.3 * response.middle()),
                                new UnivariateObjectiveFunction(
                                        v -> form.apply(v).getMeanSquareError()))
                        .getPoint();
        SimpleRegression effective = form.apply(wavenumber);
        return new Band(
                wavenumber,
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
