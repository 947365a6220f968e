package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;

/**
 * The weights of a natural cubic spline along one evenly spaced axis. Nodes over eight steps away weigh under 1e-4, so
 * a window of sixteen stands for the whole axis.
 *
 * @param nearest the place, in both arrays, of the closest node
 */
record Stencil(int[] nodes, double[] weights, int nearest) {
    private static final int WINDOW = 16;
    private static final double EDGE = 1e-4;
    private static final Map<Integer, List<PolynomialSplineFunction>> CARDINAL = new ConcurrentHashMap<>();

    /** For a latitude, or for a longitude on an axis that may cross the date line or circle the globe; empty outside it. */
    static Optional<Stencil> of(double[] axis, double value, boolean longitude) {
        int n = axis.length;
        double step = n < 2 ? 1 : longitude ? Math.IEEEremainder(axis[1] - axis[0], 360) : axis[1] - axis[0];
        double span = axis[n - 1] - axis[0];
        step = n < 2 ? step : (span + (longitude ? 360 * Math.rint((step * (n - 1) - span) / 360) : 0)) / (n - 1);
        double round = 360 / Math.abs(step);
        double position = (value - axis[0]) / step;
        position = longitude ? position - round * Math.floor((position + EDGE) / round) : position;
        boolean circular = longitude && Math.abs(round - n) < 0.01;
        if (!(position >= -EDGE && (circular || position <= n - 1 + EDGE))) {
            return Optional.empty();
        }
        int size = Math.min(WINDOW, n);
        int wanted = (int) Math.floor(position) - (size - 1) / 2;
        int first = circular ? wanted : Math.max(0, Math.min(n - size, wanted));
        double within = Math.max(0, Math.min(size - 1, position - first));
        double[] weights = size > 2
                ? CARDINAL.computeIfAbsent(size, Stencil::cardinal).stream()
                        .mapToDouble(spline -> spline.value(within))
                        .toArray()
                : Arrays.copyOf(new double[] {1 - within, within}, size);
        return Optional.of(new Stencil(
                IntStream.range(first, first + size)
                        .map(i -> Math.floorMod(i, n))
                        .toArray(),
                weights,
                (int) Math.round(within)));
    }

    private static List<PolynomialSplineFunction> cardinal(int size) {
        double[] x = IntStream.range(0, size).asDoubleStream().toArray();
        return IntStream.range(0, size)
                .mapToObj(node -> new SplineInterpolator()
                        .interpolate(
                                x,
                                IntStream.range(0, size)
                                        .mapToDouble(i -> i == node ? 1 : 0)
                                        .toArray()))
                .toList();
    }
}
