package radcal.core.radiometry;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import radcal.core.InputException;
import radcal.core.statistics.Moments;

/** A channel's response, and the exact conversion between its band radiance and temperature. */
public final class SpectralResponse {
    private static final double WIDEST_STEP = 2;
    private static final double INVERSE_TOLERANCE = 1e-9;
    private static final double FARTHEST_WAVENUMBER = 30_000;
    private final Curve curve;
    private final double[] nodes;
    private final double[] weights;
    private final double area;
    private final double centre;

    private SpectralResponse(Curve curve) {
        this.curve = curve;
        double[] knots = curve.knots();
        if (knots[knots.length - 1] > FARTHEST_WAVENUMBER) {
            throw InputException.of(
                    "the response reaches {} cm⁻¹, which is not infrared. Check its unit.", knots[knots.length - 1]);
        }
        DoubleStream.Builder grid = DoubleStream.builder().add(knots[0]);
        for (int i = 1; i < knots.length; i++) {
            int parts = (int) Math.ceil((knots[i] - knots[i - 1]) / WIDEST_STEP);
            for (int p = 1; p <= parts; p++) {
                grid.add(knots[i - 1] + (knots[i] - knots[i - 1]) * p / parts);
            }
        }
        nodes = grid.build().toArray();
        weights = new double[nodes.length];
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < nodes.length; i++) {
            weights[i] =
                    curve.at(nodes[i]) * (nodes[Math.min(i + 1, nodes.length - 1)] - nodes[Math.max(i - 1, 0)]) / 2;
            sum += weights[i];
            moment += weights[i] * nodes[i];
        }
        if (!(sum > 0)) {
            throw InputException.of("the response has no area. Give at least two points with a positive response.");
        }
        area = sum;
        centre = moment / sum;
    }

    /** From measured points in any order and on any scale. */
    public static SpectralResponse of(double[] wavenumbers, double[] responses) {
        return new SpectralResponse(Curve.of(wavenumbers, responses));
    }

    /** A nominal band: flat between two wavelengths in µm. */
    public static SpectralResponse flat(double fromMicrons, double toMicrons) {
        return of(new double[] {1e4 / fromMicrons, 1e4 / toMicrons}, new double[] {1, 1});
    }

    /** The response-weighted mean wavenumber. */
    public double centre() {
        return centre;
    }

    /** The response at a wavenumber over its area, in cm; zero outside the measured range. */
    public double density(double wavenumber) {
        return wavenumber < nodes[0] || wavenumber > nodes[nodes.length - 1] ? 0 : curve.at(wavenumber) / area;
    }

    /** The response-weighted mean of any function of wavenumber. */
    public double mean(DoubleUnaryOperator spectrum) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += weights[i] * spectrum.applyAsDouble(nodes[i]);
        }
        return sum / area;
    }

    /** The band radiance of a spectrum, however much finer than this response it is. */
    public double convolve(Curve spectrum) {
        double[] grid = DoubleStream.concat(
                        Arrays.stream(nodes),
                        Arrays.stream(spectrum.knots()).filter(v -> v > nodes[0] && v < nodes[nodes.length - 1]))
                .sorted()
                .toArray();
        double sum = 0;
        double weight = 0;
        for (int i = 0; i < grid.length; i++) {
            double share = curve.at(grid[i]) * (grid[Math.min(i + 1, grid.length - 1)] - grid[Math.max(i - 1, 0)]);
            sum += share * spectrum.at(grid[i]);
            weight += share;
        }
        return sum / weight;
    }

    /** The share of this response that lies within rising channels, not counting gaps between their bands. */
    public double coverage(double[] channels) {
        double[] steps = new double[channels.length - 1];
        Arrays.setAll(steps, k -> channels[k + 1] - channels[k]);
        double widest = 5 * Moments.median(steps);
        return mean(v -> {
            int found = Arrays.binarySearch(channels, v);
            int below = -found - 2;
            return found >= 0 || (below >= 0 && below < steps.length && steps[below] <= widest) ? 1 : 0;
        });
    }

    /** Band radiance of a blackbody. */
    public double radiance(double kelvin) {
        return mean(v -> Planck.radiance(v, kelvin));
    }

    /** The change of band radiance with temperature, per kelvin. */
    public double slope(double kelvin) {
        return mean(v -> Planck.slope(v, kelvin));
    }

    /** The inverse of {@link #radiance}; NaN at or below zero. */
    public double temperature(double radiance) {
        double target = Planck.temperature(centre, radiance);
        double kelvin = target;
        double gradient = 1;
        double miss = Planck.temperature(centre, radiance(kelvin)) - target;
        // Seen through Planck at the centre the problem is nearly linear, so the secant method needs few steps.
        for (int step = 0; step < 30 && Math.abs(miss) > INVERSE_TOLERANCE; step++) {
            double change = -miss / gradient;
            kelvin += change;
            double next = Planck.temperature(centre, radiance(kelvin)) - target;
            gradient = (next - miss) / change;
            miss = next;
        }
        return Double.isNaN(miss) ? Double.NaN : kelvin;
    }

    /** The factor from mW/(m² sr cm⁻¹) to W/(m² sr µm) for a radiance averaged over this band. */
    public double perMicron() {
        return 1e-3 / mean(v -> 1e4 / (v * v));
    }

    /** This response stretched in wavelength about its centre. */
    public SpectralResponse widened(double factor) {
        double middle = 1e4 / centre;
        return of(
                Arrays.stream(nodes)
                        .map(v -> 1e4 / (middle + factor * (1e4 / v - middle)))
                        .toArray(),
                Arrays.stream(nodes).map(curve::at).toArray());
    }
}
