package radcal.core.internal.interferometer.linearity;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.InputException;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.nonlinearity.ClassicalEstimate;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;

/**
 * Turns readings of one detector and sweep into total counts above the cold view's at zero path difference. The in-band
 * effect of the non-linearity comes from the DC level, so AC-only counts have theirs estimated.
 */
public final class DcModel {
    private static final double LEAST_DC_SHARE = 0.3;
    /** A DC level changes at least as much as the burst does; the margin is for the non-linearity. */
    private static final double LEAST_WHOLE_DC_SHARE = 0.8;

    private static final double LEAST_IN_BAND = 0.02;
    private static final double MOSTLY_IN_BAND = 0.95;
    private static final double UNCLEAR_SWING = 0.03;

    /** An artefact counts when it stands this many standard uncertainties clear of zero. */
    private static final double SIGNIFICANT = 4;

    /** One that bends the burst by less than this share is what a band-pass filter leaves. */
    private static final double LEAST_ARTEFACT = 5e-4;

    /** From this share on, a term is the detector's own compression. Smaller ones, of either sign, come from amplifiers too. */
    private static final double STRONG_ARTEFACT = 5e-3;
    /** From so many cycles a sample on, the second harmonic is too fine to interpolate. */
    private static final double HARMONIC_UNSAMPLED = 0.2;

    private static final int PEAK_REACH = 128;
    private static final int DC_STEPS = 8;
    private static final double CLASSICAL_FROM = 50;
    private static final double CLASSICAL_TO = 450;
    public final boolean acOnly;
    public final Findings.State state;
    /** 1 where counts rise with the flux, and −1 where they fall. DN, a1 and the curvature all take this sign. */
    public final int sign;

    /** The classical estimate on the warm reading, from the range below the band. */
    public final ClassicalEstimate classical;

    /** The share by which that term bends the burst, with the term's sign; 0 where there is no artefact to measure. */
    private final double artefact;

    /** 1 where the burst is a bright fringe, and −1 where it is a dark one. DN is always that of a bright fringe. */
    private final int fringe;

    private final Set<Findings.Remark> remarks = EnumSet.noneOf(Findings.Remark.class);
    private final Set<Findings.Remark> remarksOnCorrection = EnumSet.noneOf(Findings.Remark.class);
    private final Sampling sampling;
    private final Subsample zpd;
    private final double efficiency;
    private final double coldLevel;
    private final double coldExcess;
    private final double coldAmplitude;
    private final Spectrum phase;

    /** The weights of the samples round zero path difference that give their summed in-band amplitude; AC-only counts alone. */
    private final double[] kernel;

    private final double coldRectified;

    /**
     * From the mean warm and cold readings, before they are linearised.
     *
     * @param stated the sign where it is known, or else 0
     * @param expands whether μ is known to be negative; a detector is otherwise taken to compress
     */
    public DcModel(Reading warm, Reading cold, Sampling sampling, double efficiency, int stated, boolean expands) {
        this.sampling = sampling;
        this.efficiency = efficiency;
        double[] net = new double[warm.centre.length];
        double[] inverted = new double[net.length];
        double power = 0;
        double stronger = 0;
        for (int i = 0; i < net.length; i++) {
            net[i] = warm.centre[i] - cold.centre[i];
            inverted[i] = -net[i];
            power += net[i] * net[i];
            stronger += warm.centre[i] * warm.centre[i] - cold.centre[i] * cold.centre[i];
        }
        int reach = Math.min(PEAK_REACH, net.length / 2 - Subsample.REACH - 4);
        Subsample up = Subsample.peak(net, net.length / 2 - reach, net.length / 2 + reach);
        Subsample down = Subsample.peak(inverted, net.length / 2 - reach, net.length / 2 + reach);

        double height = Math.max(up.of(net), down.of(inverted));
        double share = (warm.level - cold.level) / height;
        acOnly = Math.abs(share) < LEAST_DC_SHARE;
        double swing = -inBand(net, up, sampling) / inBand(net, down, sampling);
        int burst = swing >= 1 ? 1 : -1;
        double top = Math.min(CLASSICAL_TO, 0.75 * sampling.grid().wavenumber(0));
        classical = ClassicalEstimate.of(warm.centre, sampling.spacing(), CLASSICAL_FROM, top);
        double bend = classical.coefficient() * height;
        artefact = classical.significance(net.length, sampling.spacing(), CLASSICAL_FROM, top) > SIGNIFICANT
                        && Math.abs(bend) > LEAST_ARTEFACT
                ? bend
                : 0;
        // A recorded DC level decides first. The burst may be a dark fringe, so its sign is the last resort.
        int ofArtefact = !hasStrongArtefact() ? 0 : (artefact > 0) != expands ? 1 : -1;
        int found = acOnly ? burst : share > 0 ? 1 : -1;
        boolean signFromArtefact = stated == 0 && acOnly && ofArtefact != 0;
        sign = stated != 0 ? stated : signFromArtefact ? ofArtefact : found;
        fringe = burst * sign;
        zpd = burst > 0 ? up : down;
        coldLevel = cold.level;
        coldExcess = -fringe * zpd.of(cold.centre);
        phase = Spectrum.zero(sampling.grid().count());
        phase.add(warm.spectrum, 1);
        phase.add(cold.spectrum, -1);
        double inBand = 0;
        for (int k = 0; k < phase.re().length; k++) {
            inBand += 2 * sampling.cycles() * phase.power(k) / power;
            float size = (float) Math.max(Math.sqrt(phase.power(k)), Float.MIN_NORMAL);
            phase.re()[k] /= size;
            phase.im()[k] /= size;
        }
        coldAmplitude = amplitude(cold);
        kernel = acOnly ? kernel(net, sampling) : new double[0];
        coldRectified = rectified(cold);
        // Swapped views and falling counts both invert the difference; only the former make the cold burst the
        // stronger.
        boolean swapped = stated == 0 ? found < 0 && stronger < 0 : found != stated && (!acOnly || stronger < 0);
        state = inBand < LEAST_IN_BAND
                ? Findings.State.OUT_OF_BAND
                : swapped ? Findings.State.SWAPPED : Findings.State.LIVE;
        note(remarks, Findings.Remark.FALLING, stated == 0 && sign < 0);
        note(remarks, Findings.Remark.COLD_STRONGER, stated == 0 && stronger < 0);
        note(
                remarksOnCorrection,
                Findings.Remark.UNCLEAR_POLARITY,
                stated == 0 && acOnly && !signFromArtefact && Math.abs(swing - 1) < UNCLEAR_SWING);
        note(remarksOnCorrection, Findings.Remark.OPPOSED, ofArtefact == -sign);
        note(remarksOnCorrection, Findings.Remark.WEAK_DC, !acOnly && Math.abs(share) < LEAST_WHOLE_DC_SHARE);
        note(remarksOnCorrection, Findings.Remark.IDEAL_MODULATION, acOnly && efficiency == 1);
        note(remarksOnCorrection, Findings.Remark.WIDER_BAND, inBand < MOSTLY_IN_BAND);
    }

    /**
     * The part of a record that lies inside the band, at a position. The non-linearity flattens the burst's true peak below
     * its neighbours of the other sign, but does so from outside the band.
     */
    private static double inBand(double[] record, Subsample at, Sampling sampling) {
        double low = 2 * Math.PI * sampling.spacing() * sampling.grid().wavenumber(0);
        double high = 2 * Math.PI * sampling.spacing() * sampling.grid().last();
        double sum = 0;
        for (int i = 0; i < record.length; i++) {
            double distance = i - at.position();
            sum += record[i]
                    * (Math.abs(distance) < 1e-6
                            ? high - low
                            : (Math.sin(high * distance) - Math.sin(low * distance)) / distance);
        }
        return sum / Math.PI;
    }

    private static void note(Set<Findings.Remark> into, Findings.Remark remark, boolean holds) {
        if (holds) {
            into.add(remark);
        }
    }

    /** Tells what is odd about a detector, by index; some of it matters only where the counts are corrected. */
    public void remarkOn(int detector, boolean corrected, Findings survey) {
        remarks.forEach(remark -> survey.remark(remark, detector));
        if (corrected) {
            remarksOnCorrection.forEach(remark -> survey.remark(remark, detector));
        }
    }

    /** Whether the spectrum outside the band can be nothing but artefacts. */
    public boolean confined() {
        return !remarksOnCorrection.contains(Findings.Remark.WIDER_BAND);
    }

    /** Whether the artefact below the band is large enough to tell the polarity. */
    public boolean hasStrongArtefact() {
        return Math.abs(artefact) >= STRONG_ARTEFACT;
    }

    /** Why the classical estimate cannot correct this detector; empty if it can. */
    public Optional<Findings.Remark> againstClassical() {
        return artefact == 0
                ? Optional.of(Findings.Remark.NO_ARTEFACT)
                : Optional.of(Findings.Remark.CLASSICAL_EXPANDS).filter(unused -> sign * artefact < -STRONG_ARTEFACT);
    }

    /** Refuses AC-only counts whose DC level cannot be estimated. */
    public void requireDc() {
        if (acOnly && Double.isNaN(efficiency)) {
            throw InputException.of(
                    "the counts are AC-coupled, and without their DC level the non-linearity cannot be corrected. Add the variable dc_level, or the attribute modulation_efficiency.");
        }
    }

    /** The summed in-band amplitude, counts. Projecting on the signal's phase keeps noise from adding to it. */
    private double amplitude(Reading reading) {
        double sum = 0;
        for (int k = 0; k < phase.re().length; k++) {
            sum += reading.spectrum.re()[k] * phase.re()[k] + reading.spectrum.im()[k] * phase.im()[k];
        }
        return 2 * sign * sampling.cycles() * sum;
    }

    /** The record whose spectrum has the phase of a burst and a modulus of 1 inside the band, and is zero outside. */
    private static double[] kernel(double[] burst, Sampling sampling) {
        double[] kernel = burst.clone();
        DoubleFFT_1D fft = new DoubleFFT_1D(kernel.length);
        fft.realForward(kernel);
        for (int bin = 0; bin < kernel.length / 2; bin++) {
            double wavenumber = bin / (kernel.length * sampling.spacing());
            double size = Math.hypot(kernel[2 * bin], kernel[2 * bin + 1]);
            double weight = wavenumber >= sampling.grid().wavenumber(0)
                            && wavenumber <= sampling.grid().last()
                            && size > 0
                    ? 1 / size
                    : 0;
            kernel[2 * bin] *= weight;
            kernel[2 * bin + 1] *= weight;
        }
        fft.realInverse(kernel, true);
        return kernel;
    }

    /** The summed in-band amplitude of the square of a reading's counts; 0 for a scene, whose samples are not kept. */
    private double rectified(Reading reading) {
        double sum = 0;
        for (int i = 0; i < Math.min(kernel.length, reading.centre.length); i++) {
            sum += kernel[i] * reading.centre[i] * reading.centre[i];
        }
        return sign * sum;
    }

    /** The DC count of a reading that is not yet linearised, above the cold view's total. */
    public double excess(Reading reading, double curvature) {
        if (!acOnly) {
            return reading.level - coldLevel + coldExcess;
        }
        // The modulation efficiency relates linear quantities, and the measured amplitudes are not linear.
        double own = amplitude(reading);
        double square = curvature * rectified(reading);
        return excess(excess -> (1 + 2 * curvature * excess) * own + square, curvature);
    }

    /** The same for an AC-only reading that is linearised. */
    public double excessOfLinear(Reading reading, double curvature) {
        double own = amplitude(reading);
        return excess(unused -> own, curvature);
    }

    /** From the linear amplitude that a view has for an assumed DC count. */
    private double excess(DoubleUnaryOperator amplitude, double curvature) {
        double cold = (1 + 2 * curvature * coldExcess) * coldAmplitude + curvature * coldRectified;
        double above = 0;
        for (int step = 0; step < DC_STEPS; step++) {
            above = (amplitude.applyAsDouble(coldExcess + above) - cold)
                    / (Double.isNaN(efficiency) ? 1 : efficiency)
                    / (1 + curvature * (2 * coldExcess + above));
        }
        return coldExcess + above;
    }

    /** Whether DN depends on the curvature assumed, so that the two must be settled in turn. */
    public boolean needsRounds() {
        return acOnly || fringe < 0 || sampling.grid().last() * sampling.spacing() > HARMONIC_UNSAMPLED;
    }

    /**
     * DN: the total count at zero path difference, net of the cold view's. Only linear counts can be interpolated between
     * samples, since a coarse sampling folds the harmonics of the others.
     */
    public double counts(Reading reading, double curvature) {
        double excess = excess(reading, curvature);
        double[] linear = new double[reading.centre.length];
        for (int i = 0; i < linear.length; i++) {
            linear[i] = (excess + reading.centre[i]) * (1 + curvature * (excess + reading.centre[i]));
        }
        double level = excess * (1 + curvature * excess);
        double peak = level + fringe * (zpd.of(linear) - level);
        return 2 * peak / (1 + Math.sqrt(Math.max(0, 1 + 4 * curvature * peak)));
    }

    /**
     * The linearised magnitude of a warm reading less the cold one, by channel. Outside the valid channels it is zero where
     * noise could explain it: there the blackbody may emit so little that noise would pass for a large response.
     */
    public double[] signal(Reading warm, Reading cold, double curvature, Settings settings) {
        double noise = 3 * warm.noise * Math.sqrt(2.0 * sampling.length());
        Spectrum net = Spectrum.zero(phase.re().length);
        net.add(warm.spectrum, (float) (1 + 2 * curvature * excess(warm, curvature)));
        net.add(cold.spectrum, (float) -(1 + 2 * curvature * coldExcess));
        double[] signal = new double[phase.re().length];
        for (int k = 0; k < signal.length; k++) {
            double size = Math.sqrt(net.power(k));
            signal[k] = size > noise || (k >= settings.firstValid() && k < settings.endValid()) ? size : 0;
        }
        return signal;
    }

    /** A reading's spectra outside the band; empty where those may hold signal. */
    public Optional<OutOfBandFit.View> artefacts(Reading raw, double curvature) {
        return confined() ? Optional.of(OutOfBandFit.View.of(raw, excess(raw, curvature), sampling)) : Optional.empty();
    }
}
