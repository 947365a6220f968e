package radcal.core.blackbody;

import java.util.Map;
import java.util.SortedMap;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.jspecify.annotations.Nullable;
import radcal.core.radiometry.SpectralResponse;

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
            SortedMap<String, double[]> ranges, double[] centre, double[][] inverse, double largestLeverage) {}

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
        boolean outside = domain != null
                && (leverage > LEVERAGE_MARGIN * domain.largestLeverage
                        || domain.ranges.entrySet().stream().anyMatch(range -> {
                            double margin = RANGE_MARGIN * (range.getValue()[1] - range.getValue()[0]);
                            return row.mirror(range.getKey()) < range.getValue()[0] - margin
                                    || row.mirror(range.getKey()) > range.getValue()[1] + margin;
                        }));
        return new Gain(kelvin, gain, -gain * row.dnSpace(), uncertainty(row), outside);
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
        return new ArrayRealVector(x)
                .dotProduct(new ArrayRealVector(new Array2DRowRealMatrix(domain.inverse).operate(x)));
    }
}
