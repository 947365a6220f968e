package radcal.core.radiometry;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import radcal.core.InputException;
import radcal.core.Once;
import radcal.core.statistics.Chebyshev;
import radcal.core.statistics.Moments;

/** A channel's response, and the exact conversion between its band radiance and temperature. */
public final class SpectralResponse {
    private static final double WIDEST_STEP = 2;
    private static final double INVERSE_TOLERANCE = 1e-9;
    private static final double FARTHEST_WAVENUMBER = 30_000;
    private static final double WARM_SCENE = 300;

    /** Between these, in kelvin, series stand in for the integral wherever they are as exact as its inverse is asked to be. */
    private static final double COLDEST = 160;

    private static final double HOTTEST = 360;
    private static final double MARGIN = 10;

    /** Under this share of its peak, a response is out of band. */
    private static final double IN_BAND = 0.01;

    private final Curve curve;
    private final double[] nodes;
    private final double[] weights;
    private final double area;
    private final double centre;

    /** The temperature that Planck's law at the centre gives for this band's radiance, against the true one, and the reverse. */
    private final Supplier<Chebyshev> apparent =
            new Once<>(() -> new Chebyshev(kelvin -> Planck.temperature(centre(), integral(kelvin)), COLDEST, HOTTEST));

    private final Supplier<Chebyshev> actual =
            new Once<>(() -> new Chebyshev(this::solve, COLDEST + MARGIN, HOTTEST - MARGIN));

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

    /** The mean of some detectors. Each is calibrated by itself, so each has the same weight, whatever its scale. */
    public static SpectralResponse mean(List<SpectralResponse> detectors) {
        double[] knots = detectors.stream()
                .flatMapToDouble(one -> Arrays.stream(one.curve.knots()))
                .distinct()
                .toArray();
        return of(
                knots,
                Arrays.stream(knots)
                        .map(v -> detectors.stream()
                                .mapToDouble(one -> one.density(v))
                                .sum())
                        .toArray());
    }

    /** The shortest and the longest wavelength, in µm, at which it has half its peak. */
    public double[] halfPower() {
        double peak = Arrays.stream(nodes).map(curve::at).max().orElseThrow();
        DoubleSummaryStatistics above =
                Arrays.stream(nodes).filter(v -> curve.at(v) >= peak / 2).summaryStatistics();
        return new double[] {1e4 / (above.getMax() + WIDEST_STEP / 2), 1e4 / (above.getMin() - WIDEST_STEP / 2)};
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

    /** The band radiance of a spectrum, however much finer than this response it is. Beyond its ends it goes on as a blackbody. */
    public double convolve(Curve spectrum) {
        double[] known = spectrum.knots();
        double[] grid = DoubleStream.concat(
                        Arrays.stream(nodes),
                        Arrays.stream(spectrum.knots()).filter(v -> v > nodes[0] && v < nodes[nodes.length - 1]))
                .sorted()
                .toArray();
        double sum = 0;
        double weight = 0;
        for (int i = 0; i < grid.length; i++) {
            double share = curve.at(grid[i]) * (grid[Math.min(i + 1, grid.length - 1)] - grid[Math.max(i - 1, 0)]);
            double edge = Math.max(known[0], Math.min(known[known.length - 1], grid[i]));
            double kelvin = edge == grid[i] ? Double.NaN : Planck.temperature(edge, spectrum.at(edge));
            sum += share * (Double.isNaN(kelvin) ? spectrum.at(grid[i]) : Planck.radiance(grid[i], kelvin));
            weight += share;
        }
        return sum / weight;
    }

    /**
     * The share of this response that lies within rising channels, not counting gaps between their bands. A faint tail may have much of
     * its area and none of its signal, so the tails count by the signal of a warm scene.
     */
    public double coverage(double[] channels) {
        double[] steps = new double[channels.length - 1];
        Arrays.setAll(steps, k -> channels[k + 1] - channels[k]);
        double widest = 5 * Moments.median(steps);
        DoubleUnaryOperator covered = v -> {
            int found = Arrays.binarySearch(channels, v);
            int below = -found - 2;
            return found >= 0 || (below >= 0 && below < steps.length && steps[below] <= widest) ? 1 : 0;
        };
        return Math.min(
                inBand(covered),
                mean(v -> covered.applyAsDouble(v) * Planck.radiance(v, WARM_SCENE)) / radiance(WARM_SCENE));
    }

    /** The {@link #mean} without the tails. */
    private double inBand(DoubleUnaryOperator spectrum) {
        double least = IN_BAND * Arrays.stream(nodes).map(curve::at).max().orElseThrow();
        return mean(v -> curve.at(v) >= least ? spectrum.applyAsDouble(v) : 0)
                / mean(v -> curve.at(v) >= least ? 1 : 0);
    }

    /** Band radiance of a blackbody. */
    public double radiance(double kelvin) {
        Chebyshev series = apparent.get();
        return series.holds(kelvin, INVERSE_TOLERANCE) ? Planck.radiance(centre, series.at(kelvin)) : integral(kelvin);
    }

    private double integral(double kelvin) {
        return mean(v -> Planck.radiance(v, kelvin));
    }

    /** The inverse of {@link #radiance}; NaN at or below zero. */
    public double temperature(double radiance) {
        double seen = Planck.temperature(centre, radiance);
        Chebyshev series = actual.get();
        return series.holds(seen, INVERSE_TOLERANCE) ? series.at(seen) : solve(seen);
    }

    private double solve(double target) {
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

    /** The mean wavenumber of the band without its tails. */
    public double middle() {
        double inside = inBand(v -> v);
        return Math.abs(inside / centre - 1) < IN_BAND ? centre : inside;
    }

    /** This response stretched in wavelength about its middle. */
    public SpectralResponse widened(double factor) {
        double middle = 1e4 / middle();
        DoubleUnaryOperator microns = v -> middle + factor * (1e4 / v - middle);
        double[] kept = Arrays.stream(nodes)
                .filter(v -> microns.applyAsDouble(v) > 1e4 / FARTHEST_WAVENUMBER)
                .toArray();
        return of(
                Arrays.stream(kept).map(v -> 1e4 / microns.applyAsDouble(v)).toArray(),
                Arrays.stream(kept).map(curve::at).toArray());
    }

    /** This response moved by some cm⁻¹. */
    public SpectralResponse moved(double shift) {
        double[] kept = Arrays.stream(curve.knots()).filter(v -> v + shift > 0).toArray();
        return of(
                Arrays.stream(kept).map(v -> v + shift).toArray(),
                Arrays.stream(kept).map(curve::at).toArray());
    }

    /** The share of this response's area that another does not have, from 0 to 1. */
    public double apartFrom(SpectralResponse other) {
        return mean(v -> density(v) > 0 ? Math.max(0, 1 - other.density(v) / density(v)) : 0);
    }
}
