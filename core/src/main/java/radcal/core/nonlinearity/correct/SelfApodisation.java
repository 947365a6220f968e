package radcal.core.nonlinearity.correct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.complex.Complex;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.nonlinearity.Recording;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.PathWeighting;
import radcal.core.statistics.Moments;

/**
 * Undoes the self-apodisation of a detector of finite size. A ray at θ from the axis has its path difference scaled by cos θ, so
 * the fringes of wavenumber ν at path x are multiplied by K(ν·x) = ⟨exp(2πi·ν·x·(cos θ/⟨cos θ⟩ − 1))⟩, the mean over the field.
 *
 * <p>ccast inverts the matrix that this makes of the channels. K is smooth, so dividing by it does the same to about a part in
 * a thousand of the finest structure, and 1/K is interpolated between a few wavenumbers. An instance serves one thread.
 */
public final class SelfApodisation {
    /** The share of the finest structure by which 1/K may be off. It is under 0.01 K for lines as deep as their continuum. */
    private static final double TOLERANCE = 2e-4;

    private static final int MOST_TERMS = 24;

    /** With less of the fringes left, undoing it would mostly magnify noise. */
    private static final double LEAST_CONTRAST = 0.05;

    /** The moments that give K to rounding for any field that keeps that contrast. */
    private static final int MOMENTS = 32;

    /** Simulated lines in fields of up to 3° leave between a third of this factor's ripple and a little more than all of it. */
    private static final double RIPPLE = 0.12;

    private static final int RINGS = 8;
    private static final int SPOKES = 24;
    private static final int PATHS = 32;

    private final ChannelGrid grid;

    /** The series of K in i·ν·x, with ν in channel steps and x from −½ to ½. */
    private final double[] series = new double[MOMENTS];

    private final PathWeighting weighting;
    private final double[] nodes;
    private final float[] ones;

    /** The relative change of K at the end of the scan from one channel to the next, as a root mean square over the band. */
    private final double slope;

    /** For the channels of a transform whose spacing has the field's mean cosine. */
    public SelfApodisation(Recording.Field field, ChannelGrid grid, Kernels kernels) {
        this.grid = grid;
        expand(field);
        int top = grid.first() + grid.count() - 1;
        for (int p = 1; p <= PATHS; p++) {
            double path = 0.5 * p / PATHS;
            if (!(contrast(top * path).getReal() >= LEAST_CONTRAST)) {
                throw InputException.of(
                        "a field of radius {}° at {}° from the axis has lost its fringes at {} cm⁻¹ by a path difference of {} cm, so its line shape cannot be restored. Check that field_angle and field_radius are in degrees, or set step_cm to {} or more.",
                        field.radius(),
                        field.angle(),
                        grid.last(),
                        Text.digits(path / grid.step(), 3),
                        Text.digits(grid.step() * PATHS / Math.max(1, p - 1), 3));
            }
        }
        nodes = IntStream.range(1, MOST_TERMS)
                .mapToObj(this::chebyshev)
                .filter(this::accurate)
                .findFirst()
                .orElseGet(() -> chebyshev(MOST_TERMS));
        weighting = new PathWeighting(grid.count(), kernels);
        for (int r = 0; r < nodes.length; r++) {
            int node = r;
            weighting.term(
                    k -> lagrange(nodes, node, grid.first() + k),
                    path -> contrast(nodes[node] * path).reciprocal().subtract(1));
        }
        ones = new float[nodes.length];
        Arrays.fill(ones, 1);
        slope = Moments.of(Arrays.stream(chebyshev(RINGS))
                        .map(at -> contrast((at + 1) / 2)
                                .divide(contrast(at / 2))
                                .subtract(1)
                                .abs())
                        .toArray())
                .rms();
    }

    /** Sums over rings of equal solid angle, placed by Gauss's rule, and over half of each ring. */
    private void expand(Recording.Field field) {
        GaussIntegrator rings = new GaussIntegratorFactory().legendre(RINGS, 0, 1);
        double angle = Math.toRadians(field.angle());
        for (int ring = 0; ring < RINGS; ring++) {
            double off = 2 * Math.asin(Math.sqrt(rings.getPoint(ring)) * Math.sin(Math.toRadians(field.radius()) / 2));
            for (int spoke = 0; spoke < SPOKES; spoke++) {
                double cos = Math.cos(angle) * Math.cos(off)
                        + Math.sin(angle) * Math.sin(off) * Math.cos(Math.PI * (spoke + 0.5) / SPOKES);
                double term = rings.getWeight(ring) / SPOKES;
                for (int n = 0; n < MOMENTS; n++) {
                    series[n] += term;
                    term *= 2 * Math.PI * (cos / field.meanCosine() - 1) / (n + 1);
                }
            }
        }
    }

    /** K, for so many fringes from zero path difference. */
    Complex contrast(double fringes) {
        double re = 0;
        double im = 0;
        for (int n = MOMENTS - 1; n >= 0; n--) {
            double next = series[n] - fringes * im;
            im = fringes * re;
            re = next;
        }
        return new Complex(re, im);
    }

    private double[] chebyshev(int count) {
        double half = (grid.count() - 1) / 2.0;
        return IntStream.range(0, count)
                .mapToDouble(r -> grid.first() + half * (1 + Math.cos(Math.PI * (r + 0.5) / count)))
                .toArray();
    }

    private static double lagrange(double[] nodes, int node, double at) {
        double product = 1;
        for (int r = 0; r < nodes.length; r++) {
            product *= r == node ? 1 : (at - nodes[r]) / (nodes[node] - nodes[r]);
        }
        return product;
    }

    /** The error is largest at the top of the band and the end of the scan. */
    private boolean accurate(double[] trial) {
        double top = grid.first() + grid.count() - 1.0;
        Complex sum = Complex.ZERO;
        for (int r = 0; r < trial.length; r++) {
            sum = sum.add(contrast(trial[r] / 2).reciprocal().multiply(lagrange(trial, r, top)));
        }
        return sum.multiply(contrast(top / 2)).subtract(1).abs() < TOLERANCE;
    }

    /** Gives a spectrum the line shape of a point detector. */
    public void remove(Spectrum spectrum) {
        weighting.apply(spectrum.re(), spectrum.im(), ones);
    }

    /**
     * The standard error that this leaves in each of some channels of a spectrum. A line that is narrower than a channel rings across
     * the band with its own K, and is divided there by another. That error grows with the fringes at the end of the scan, which the
     * spectrum's second differences measure.
     */
    public float ripple(float[] spectrum, int from, int to) {
        float squares = 0;
        for (int k = from + 1; k < to - 1; k++) {
            float bend = spectrum[k - 1] - 2 * spectrum[k] + spectrum[k + 1];
            squares += bend * bend;
        }
        return (float) (slope * Math.sqrt(squares) * RIPPLE);
    }

    /** The factor by which that raises the variance of white noise, by channel: the mean of 1/|K|² along the scan. */
    public float[] noiseGain() {
        float[] gain = new float[grid.count()];
        for (int r = 0; r < nodes.length; r++) {
            double mean = 0;
            for (int p = 0; p < PATHS; p++) {
                mean += Math.pow(contrast(nodes[r] * (p + 0.5) / (2 * PATHS)).abs(), -2) / PATHS;
            }
            for (int k = 0; k < gain.length; k++) {
                gain[k] += (float) (mean * lagrange(nodes, r, grid.first() + k));
            }
        }
        return gain;
    }
}
