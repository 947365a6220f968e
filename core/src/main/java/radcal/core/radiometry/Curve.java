package radcal.core.radiometry;

import java.util.Arrays;
import java.util.TreeMap;
import radcal.core.InputException;

/** A function of wavenumber given at knots: linear between them and constant beyond. */
public final class Curve {
    private final double[] knots;
    private final double[] values;

    private Curve(double[] knots, double[] values) {
        this.knots = knots;
        this.values = values;
    }

    /** From points in any order; the values of a repeated wavenumber are averaged. */
    public static Curve of(double[] wavenumbers, double[] values) {
        if (wavenumbers.length != values.length || values.length == 0) {
            throw InputException.of(
                    "{} wavenumbers for {} values. Give one value for each wavenumber.",
                    wavenumbers.length,
                    values.length);
        }
        TreeMap<Double, double[]> sums = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            if (!(wavenumbers[i] > 0 && Double.isFinite(wavenumbers[i] + values[i]))) {
                throw InputException.of(
                        "point {} is {} at {} cm⁻¹. Give a number at a positive wavenumber.",
                        i + 1,
                        values[i],
                        wavenumbers[i]);
            }
            double[] sum = sums.computeIfAbsent(wavenumbers[i], unused -> new double[2]);
            sum[0] += values[i];
            sum[1]++;
        }
        return new Curve(
                sums.keySet().stream().mapToDouble(v -> v).toArray(),
                sums.values().stream().mapToDouble(sum -> sum[0] / sum[1]).toArray());
    }

    /** The value at a wavenumber. */
    public double at(double wavenumber) {
        int found = Arrays.binarySearch(knots, wavenumber);
        if (found >= 0) {
            return values[found];
        }
        int above = -found - 1;
        if (above == 0 || above == knots.length) {
            return values[Math.min(above, knots.length - 1)];
        }
        double share = (wavenumber - knots[above - 1]) / (knots[above] - knots[above - 1]);
        return values[above - 1] + share * (values[above] - values[above - 1]);
    }

    double[] knots() {
        return knots;
    }
}
