package radcal.core.nonlinearity;

import java.util.Collection;
import radcal.core.statistics.Moments;

/** The non-linearity parameter a2/a1² and its standard uncertainty, per mW/(m² sr cm⁻¹). */
public record Mu(double value, double uncertainty) {
    /**
     * This parameter for counts that start at a brighter source. μ is defined from zero radiance, and a1 has grown by the
     * time that the detector receives a warm cold source; a negative radiance leads back.
     */
    public Mu above(double received) {
        double growth = 1 + 4 * value * received;
        return new Mu(value / growth, uncertainty / (growth * growth));
    }

    /** Whether it is negative beyond doubt, so that the response grows with the flux. */
    public boolean expands() {
        return value < -3 * uncertainty;
    }

    /**
     * The mean of several estimates. They share a blackbody, so their uncertainty does not average down, and their spread
     * is added to it.
     */
    public static Mu mean(Collection<Mu> estimates) {
        Moments values = Moments.of(estimates, Mu::value);
        return new Mu(
                values.mean(),
                Math.hypot(Moments.of(estimates, Mu::uncertainty).rms(), values.count() > 1 ? values.deviation() : 0));
    }
}
