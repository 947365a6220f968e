package radcal.core.nonlinearity.linearity;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.OutOfBand;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;

/**
 * The DC count of each view of one detector and sweep, above the cold view's total at zero path difference: its <i>excess</i>. The effect of the
 * non-linearity inside the band is a gain of 1 + 2·b·excess, so all depends on this. AC-only counts have theirs estimated, as the linear in-band
 * amplitude of the view less the cold one over the modulation efficiency.
 *
 * <p>Band-passed records do not show their total at zero path difference. Their excess is taken above the cold view's DC level, and
 * the total as the linear level times 1 plus the modulation efficiency, or times 2 where that is unknown. Any such factor cancels
 * between a campaign and a granule that both have it.
 */
public final class DcModel {
    /** From so many cycles a sample on, the second harmonic is too fine to interpolate. */
    private static final double HARMONIC_UNSAMPLED = 0.2;

    /** Each step of the estimate gains about a digit. */
    private static final int STEPS = 8;

    /** Outside the valid channels, a signal counts from this many times the noise on. */
    private static final double ABOVE_NOISE = 3;

    /** No working interferometer's contrast changes by more than this factor. */
    private static final double MOST_FRINGES = 4;

    private final BurstReading burst;
    private final Sampling sampling;
    private final double efficiency;
    private final RawScan cold;
    private final double coldExcess;
    private final @Nullable InBandAmplitude amplitude;
    private final double[] coldAmplitudes;
    private final double cube;
    private final double cubeInCurvature;
    /** What every burst is taken times. */
    private final double fringes;

    /**
     * From the mean warm and cold views.
     *
     * @param efficiency of the modulation; may be NaN
     * @param expands whether μ is known to be negative
     */
    public DcModel(
            RawScan warm, RawScan cold, Sampling sampling, double efficiency, Polarity polarity, boolean expands) {
        this.sampling = sampling;
        this.efficiency = efficiency;
        this.cold = cold;
        fringes = 1;
        burst = BurstReading.of(warm, cold, sampling, polarity, expands);
        Subsample zpd = burst.zpd();
        coldExcess = zpd == null ? 0 : -burst.fringe() * zpd.of(cold.centre());
        amplitude = burst.acOnly() ? new InBandAmplitude(warm, cold, sampling, sampling.grid(), burst.sign()) : null;
        coldAmplitudes = amplitude == null ? new double[0] : amplitudes(amplitude, cold.spectrum(), cold.centre());
        cube = 0;
        cubeInCurvature = 0;
    }

    private DcModel(DcModel other, double fringes, double cube, double cubeInCurvature) {
        this.fringes = fringes;
        this.cube = cube;
        this.cubeInCurvature = cubeInCurvature;
        burst = other.burst;
        sampling = other.sampling;
        efficiency = other.efficiency;
        cold = other.cold;
        coldExcess = other.coldExcess * fringes / other.fringes;
        amplitude = other.amplitude;
        coldAmplitudes = other.coldAmplitudes;
    }

    /** This model for a polynomial with a cubic term. The b that its methods are given is then that polynomial's b + c·DN. */
    public DcModel withCube(double c, double counts) {
        return new DcModel(this, fringes, c, c * counts);
    }

    public BurstReading burst() {
        return burst;
    }

    public boolean acOnly() {
        return amplitude != null;
    }

    public SweepState state() {
        return burst.state();
    }

    /** What is odd about the detector; some of it matters only where the counts are corrected. */
    public Set<Warning> remarks(boolean corrected) {
        Set<Warning> all = new HashSet<>(burst.remarks());
        if (corrected) {
            all.addAll(burst.remarksOnCorrection());
            all.addAll(
                    acOnly() && efficiency == 1 && burst.zpd() != null ? Set.of(Warning.IDEAL_MODULATION) : Set.of());
        }
        return all;
    }

    /** Whether the DC level is recorded, or can be estimated. */
    public boolean known() {
        return !acOnly() || !Double.isNaN(efficiency) || burst.zpd() == null;
    }

    /** Refuses AC-only counts whose DC level cannot be estimated. */
    public void requireDc() {
        if (!known()) {
            throw InputException.of(
                    "the counts are AC-coupled, and without their DC level the non-linearity cannot be corrected. Add the variable dc_level, or the attribute modulation_efficiency.");
        }
    }

    /** A view's excess, for an assumed b. */
    public double excess(RawScan scan, double curvature) {
        return excess(scan.level(), scan.spectrum(), scan.centre(), curvature);
    }

    /** The same for a scene, whose samples are not kept. Only AC-only counts need the spectrum. */
    public double excess(double level, Spectrum raw, double curvature) {
        return excess(level, raw, new double[0], curvature);
    }

    private double excess(double level, Spectrum raw, double[] centre, double curvature) {
        if (amplitude == null) {
            return level - cold.level() + coldExcess;
        }
        // The modulation efficiency relates linear quantities, and the measured amplitudes are not linear.
        double[] own = amplitudes(amplitude, raw, centre);
        CountPolynomial polynomial = polynomial(curvature);
        return estimate(excess -> linear(own, polynomial, excess), polynomial);
    }

    /** The same from the linear spectrum of AC-only counts, which is free of the artefacts that fall inside the band. */
    public double excessOfLinear(Spectrum linear, double curvature) {
        double own = requireNonNull(amplitude).of(linear);
        return estimate(unused -> own, polynomial(curvature));
    }

    /** From the linear amplitude that a view has for an assumed excess. */
    private double estimate(DoubleUnaryOperator linear, CountPolynomial polynomial) {
        double ofCold = linear(coldAmplitudes, polynomial, coldExcess);
        double above = 0;
        for (int step = 0; step < STEPS; step++) {
            double end = coldExcess + above;
            above = (linear.applyAsDouble(end) - ofCold)
                    / (Double.isNaN(efficiency) ? 1 : efficiency)
                    / (1
                            + polynomial.b() * (coldExcess + end)
                            + polynomial.c() * (coldExcess * coldExcess + coldExcess * end + end * end));
        }
        return coldExcess + above;
    }

    private CountPolynomial polynomial(double curvature) {
        return new CountPolynomial(1, curvature - cubeInCurvature, cube);
    }

    /** Those of a view's AC counts, of their square and of their cube. */
    private static double[] amplitudes(InBandAmplitude amplitude, Spectrum raw, double[] centre) {
        return new double[] {amplitude.of(raw), amplitude.ofPower(centre, 2), amplitude.ofPower(centre, 3)};
    }

    private static double linear(double[] amplitudes, CountPolynomial polynomial, double excess) {
        FrontEnd.Weights weights = polynomial.about(excess);
        return weights.gain() * amplitudes[0] + weights.square() * amplitudes[1] + weights.cube() * amplitudes[2];
    }

    /** Whether DN depends on the b that is assumed, so that the two must be settled in turn. */
    public boolean needsRounds() {
        return acOnly()
                || burst.zpd() == null
                || burst.fringe() < 0
                || sampling.grid().last() * sampling.spacing() > HARMONIC_UNSAMPLED;
    }

    /**
     * DN: the total count at zero path difference, net of the cold view's. A dark burst is mirrored about the DC level. Only linear counts can be
     * interpolated between samples, since a coarse sampling folds the harmonics of the others.
     */
    public double counts(RawScan scan, double curvature) {
        double excess = excess(scan, curvature);
        DoubleUnaryOperator linear = count -> (excess + count) * (1 + curvature * (excess + count));
        double level = linear.applyAsDouble(0);
        Subsample zpd = burst.zpd();
        double peak = zpd == null
                ? level * (1 + (Double.isNaN(efficiency) ? 1 : efficiency))
                : level + fringes * burst.fringe() * (zpd.of(scan.centre(), linear) - level);
        return 2 * peak / (1 + Math.sqrt(Math.max(0, 1 + 4 * curvature * peak)));
    }

    /** The linear magnitude of a warm view less the cold one, by channel, as far as the gains at their DC levels make it linear. */
    public double[] signal(RawScan warm, double curvature, Settings settings) {
        return signal(
                warm,
                new CountPolynomial(1, curvature, 0),
                curvature,
                Spectrum.zero(sampling.grid().count()),
                settings);
    }

    /**
     * The same for a whole polynomial. Outside the valid channels it is zero where noise could explain it: there the blackbody may emit so
     * little that noise would pass for a large responsivity.
     *
     * @param higher what the polynomial's square and cube add
     */
    double[] signal(RawScan warm, CountPolynomial polynomial, double curvature, Spectrum higher, Settings settings) {
        double noise = ABOVE_NOISE * warm.noise() * Math.sqrt(2.0 * sampling.length());
        double[] signal = new double[sampling.grid().count()];
        Spectrum net = linear(warm, polynomial, curvature, higher);
        for (int k = 0; k < signal.length; k++) {
            double size = Math.sqrt(net.power(k));
            signal[k] = size > noise || (k >= settings.firstValid() && k < settings.endValid()) ? size : 0;
        }
        return signal;
    }

    /** The linear spectrum of a warm view less the cold one, with what a polynomial's {@link HigherTerms} add. */
    public Spectrum linear(RawScan warm, CountPolynomial polynomial, double curvature, Spectrum higher) {
        Spectrum net = Spectrum.zero(higher.re().length);
        net.add(warm.spectrum(), (float) polynomial.gain(excess(warm, curvature)));
        net.add(cold.spectrum(), (float) -polynomial.gain(coldExcess));
        net.add(higher, 1);
        return net;
    }

    /** The linear height of a warm burst less the cold one, over their distance in DC level; NaN unless the records show both. */
    double modulation(RawScan warm, double curvature) {
        DoubleUnaryOperator linear = count -> count * (1 + curvature * count);
        return acOnly() || burst.zpd() == null
                ? Double.NaN
                : linear.applyAsDouble(counts(warm, curvature))
                                / (linear.applyAsDouble(excess(warm, curvature)) - linear.applyAsDouble(coldExcess))
                        - 1;
    }

    /**
     * This model with the counts at zero path difference that a laboratory's modulation efficiency would give. μ is defined by those counts, so
     * an interferometer that has lost contrast would otherwise get another polynomial for the same detector.
     */
    DcModel at(double laboratory, RawScan warm, double curvature) {
        double share = fringes * laboratory / modulation(warm, curvature);
        return share > 1 / MOST_FRINGES && share < MOST_FRINGES
                ? new DcModel(this, share, cube, cubeInCurvature)
                : this;
    }

    /** A view's spectra outside the band, at some excess; empty where those may hold signal. */
    public Optional<OutOfBandFit.View> artefacts(RawScan scan, double excess) {
        return burst.confined()
                ? Optional.of(new OutOfBandFit.View(OutOfBand.of(scan.centre(), sampling), excess, scan.noise()))
                : Optional.empty();
    }
}
