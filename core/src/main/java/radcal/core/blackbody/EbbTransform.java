package radcal.core.blackbody;

import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Sums;

/**
 * T_EBB − T_OBB as a linear function of mirror temperatures (Eq. 3 to 5).
 *
 * @param slopes by mirror, K/K
 * @param scatterK the standard deviation of site rows about it
 * @param domain where it was fitted; null for a published transform
 */
public record EbbTransform(
        String model,
        double intercept,
        SortedMap<String, Double> slopes,
        double scatterK,
        EbbTransform.@Nullable Domain domain) {
    private static final double RANGE_MARGIN = 0.1;
    private static final double LEVERAGE_MARGIN = 2;

    /**
     * What the fitted rows covered.
     *
     * @param ranges lowest and highest temperature of every mirror
     * @param centre mean temperature of the transform's mirrors, in the order of its slopes
     * @param inverse (XᵀX)⁻¹ of the constant and those centred temperatures
     */
    public record Domain(
            SortedMap<String, double[]> ranges, double[] centre, double[][] inverse, double largestLeverage) {
        private boolean lacks(Telemetry row) {
            for (Map.Entry<String, double[]> range : ranges.entrySet()) {
                double[] ends = range.getValue();
                double margin = RANGE_MARGIN * (ends[1] - ends[0]);
                double kelvin = row.mirror(range.getKey());
                if (kelvin < ends[0] - margin || kelvin > ends[1] + margin) {
                    return true;
                }
            }
            return false;
        }
    }

    /** The calibration L = gain·DN + offset of one moment, with T_EBB and its standard uncertainty. */
    public record Gain(double tEbb, double gain, double offset, double uncertaintyK, boolean extrapolated) {}

    /** T_EBB − T_OBB; NaN if a mirror's temperature is missing. */
    public double difference(Telemetry row) {
        double sum = intercept;
        for (Map.Entry<String, Double> slope : slopes.entrySet()) {
            sum += slope.getValue() * row.mirror(slope.getKey());
        }
        return sum;
    }

    /** Calibrates from telemetry alone. The uncertainty is that of a prediction: the rows' scatter and the fit's own. */
    public Gain calibrate(Telemetry row, SpectralResponse response) {
        double kelvin = row.tBlackbody() + difference(row);
        double gain = row.gain(row.dnBlackbody(), response.radiance(kelvin));
        double leverage = leverage(row);
        boolean outside = domain != null && (leverage > LEVERAGE_MARGIN * domain.largestLeverage || domain.lacks(row));
        return new Gain(kelvin, gain, -gain * row.dnSpace(), scatterK * Math.sqrt(1 + leverage), outside);
    }

    /** The standard uncertainty of {@link #difference}, in kelvin. */
    public double uncertainty(Telemetry row) {
        return scatterK * Math.sqrt(1 + leverage(row));
    }

    private double leverage(Telemetry row) {
        if (domain == null) {
            return 0;
        }
        double[] x = new double[slopes.size() + 1];
        x[0] = 1;
        int term = 0;
        for (String mirror : slopes.keySet()) {
            x[term + 1] = row.mirror(mirror) - domain.centre[term];
            term++;
        }
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * Sums.dot(domain.inverse[i], x);
        }
        return sum;
    }
}
