package radcal.core.nonlinearity.align;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * Finds the space views that the Moon has lit. It only adds, so the darkest views are the clean ones, however few they are; a
 * majority vote would blame those. Each view is projected on hot less cold, and is lit if it lies above another by more than noise
 * and drift explain, and by something that no slip or delay would give.
 */
final class MoonScreen {
    private static final double SIGMAS = 6;

    /** Less than this share of the blackbody's signal costs a 200 K scene under 0.1 K, even if all views have it. */
    private static final double HARMLESS = 2e-4;

    /** The share per second by which the instrument's own emission may drift: that of optics that warm by 1 K in 15 minutes. */
    private static final double DRIFT = 2e-6;

    /** A Moon must explain all but this share of the power by which two views differ. */
    private static final double UNEXPLAINED = 0.1;

    /** Delays are tried in such steps, in samples, from each of which a linear fit reaches the next. */
    private static final double DELAY_STEP = 0.25;

    private final List<RawScan> hots;
    private final Sampling sampling;
    private final Settings settings;
    private final boolean jitter;
    private final RawScan hot;

    /** Against some clean hot views that are in step, and that may have shown jitter. */
    MoonScreen(List<RawScan> hots, boolean jitter, Sampling sampling, Settings settings) {
        this.hots = hots;
        this.jitter = jitter;
        this.sampling = sampling;
        this.settings = settings;
        hot = RawScan.mean(hots);
    }

    /** The same space views, with the flag on those that are lit. */
    List<RawScan> screen(List<RawScan> colds) {
        List<RawScan> clean = Faults.without(colds, Faults.FAULTY);
        if (clean.size() < 2) {
            return colds;
        }
        RawScan dark = darkest(clean);
        Spectrum span = difference(hot, dark);
        double power = dot(span, span, 0);
        double noise = dark.noise() * Math.sqrt(sampling.length() / 2.0 / power);
        Set<Integer> lit = lit(
                clean,
                scan -> dot(scan.spectrum(), span, 0) / power,
                noise,
                (view, other) -> likeTheMoon(view, other, span));
        // Jitter hides a faint Moon in the spectrum, and not in the DC level.
        double levels = hot.level() - dark.level();
        if (jitter && Math.abs(levels) > 0.3 * Math.sqrt(2 * sampling.cycles() * power)) {
            lit.addAll(lit(clean, scan -> scan.level() / levels, noise, (view, other) -> true));
        }
        return colds.stream()
                .map(scan -> lit.contains(scan.view()) ? scan.flagged(Quality.MOON.mask()) : scan)
                .toList();
    }

    /**
     * The view that is farthest from the hot ones. In the short wave the Moon may outshine the blackbody, and views then lie on
     * both sides of it. The Moon is the hotter, so its side is the one whose signal lies at the higher wavenumbers.
     */
    private RawScan darkest(List<RawScan> clean) {
        Comparator<RawScan> byDistance = Comparator.comparingDouble(scan -> {
            Spectrum net = difference(hot, scan);
            return dot(net, net, 0);
        });
        RawScan far = Collections.max(clean, byDistance);
        Spectrum side = difference(hot, far);
        return clean.stream()
                .filter(scan -> {
                    Spectrum net = difference(hot, scan);
                    return dot(net, side, 0) < 0
                            && dot(net, net, 1) / dot(net, net, 0) < dot(side, side, 1) / dot(side, side, 0);
                })
                .max(byDistance)
                .orElse(far);
    }

    /** The indices of the views that some measure, in units of the blackbody's signal, puts too far above another. */
    private Set<Integer> lit(
            List<RawScan> clean,
            ToDoubleFunction<RawScan> measure,
            double noise,
            BiPredicate<RawScan, RawScan> credible) {
        // The hot views show how the instrument scatters and drifts.
        SimpleRegression line = new SimpleRegression();
        hots.forEach(scan -> line.addData(scan.time() - hot.time(), measure.applyAsDouble(scan)));
        boolean spread = ViewTimes.spreadOut(hots, settings);
        double scatter = spread
                ? Math.sqrt(line.getMeanSquareError())
                : Moments.of(hots, measure).deviation();
        double allowed = HARMLESS + SIGMAS * Math.sqrt(2) * (scatter > noise ? scatter : noise);
        double rate = DRIFT + (spread ? 2 * Math.abs(line.getSlope()) : 0);
        double[] values = clean.stream().mapToDouble(measure).toArray();
        Set<Integer> lit = new HashSet<>();
        for (int i = 0; i < values.length; i++) {
            RawScan view = clean.get(i);
            int below = -1;
            double most = allowed;
            for (int j = 0; j < values.length; j++) {
                double above = values[i]
                        - values[j]
                        - rate * Math.abs(view.time() - clean.get(j).time());
                if (above > most) {
                    most = above;
                    below = j;
                }
            }
            if (below >= 0 && credible.test(view, clean.get(below))) {
                lit.add(view.view());
            }
        }
        return lit;
    }

    /** Whether a view differs from another by hot less cold times a smooth curve, and not by a delay. */
    private boolean likeTheMoon(RawScan view, RawScan other, Spectrum span) {
        Spectrum net = difference(view, other);
        RealMatrix normal = new Array2DRowRealMatrix(3, 3);
        RealVector pull = new ArrayRealVector(3);
        for (int i = 0; i < 3; i++) {
            pull.setEntry(i, dot(net, span, i));
            for (int j = 0; j < 3; j++) {
                normal.setEntry(i, j, dot(span, span, i + j));
            }
        }
        double power = dot(net, net, 0);
        double left = power
                - new SingularValueDecomposition(normal).getSolver().solve(pull).dotProduct(pull);
        double variance = other.noise() * other.noise() * sampling.length();
        // The Moon is hotter than the blackbody, and in the short wave a parabola follows it only roughly.
        return left < UNEXPLAINED * power + 4 * variance * settings.valid().count()
                && left < leftByDelay(view, other) - SIGMAS * SIGMAS * variance / 2;
    }

    private double leftByDelay(RawScan view, RawScan other) {
        Spectrum moved = Spectrum.zero(other.spectrum().re().length);
        double least = Double.POSITIVE_INFINITY;
        int reach = (int) ((settings.largestSlip() + 0.5) / DELAY_STEP);
        double turn = 2 * Math.PI * sampling.cycles();
        for (int step = -reach; step <= reach; step++) {
            sampling.shift(other.spectrum(), step * DELAY_STEP, moved);
            double power = 0;
            double cross = 0;
            double slope = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                double re = view.spectrum().re()[k] - moved.re()[k];
                double im = view.spectrum().im()[k] - moved.im()[k];
                double rate = turn * (settings.wide().first() + k);
                power += re * re + im * im;
                cross += rate * (im * moved.re()[k] - re * moved.im()[k]);
                slope += rate * rate * moved.power(k);
            }
            double more = slope > 0 ? Math.max(-DELAY_STEP, Math.min(DELAY_STEP, cross / slope)) : 0;
            least = Math.min(least, power - more * (2 * cross - more * slope));
        }
        return least;
    }

    private static Spectrum difference(RawScan from, RawScan less) {
        Spectrum net = Spectrum.zero(from.spectrum().re().length);
        net.add(from.spectrum(), 1);
        net.add(less.spectrum(), -1);
        return net;
    }

    /** Σ Re(a·b*)·pⁿ over the valid channels, with p their place from −1 to 1. */
    private double dot(Spectrum a, Spectrum b, int n) {
        double sum = 0;
        double step = 2.0 / settings.valid().count();
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            double product = (double) a.re()[k] * b.re()[k] + (double) a.im()[k] * b.im()[k];
            for (int i = 0; i < n; i++) {
                product *= (k - settings.firstValid()) * step - 1;
            }
            sum += product;
        }
        return sum;
    }
}
