package radcal.core.nonlinearity;

import java.util.Arrays;
import radcal.core.InputException;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;

/**
 * Turns readings of one detector and sweep into total counts above the cold view's at zero path difference. The in-band
 * effect of the non-linearity comes from the DC level, so AC-only counts have theirs estimated.
 */
final class Levels {
    private static final double LEAST_DC_SHARE = 0.3;
    private static final int PEAK_REACH = 40;
    private static final int DC_STEPS = 8;
    private static final double CLASSICAL_FROM = 50;
    private static final double CLASSICAL_TO = 450;
    final boolean acOnly;
    final boolean swapped;
    private final Sampling sampling;
    private final Subsample zpd;
    private final double efficiency;
    private final double coldLevel;
    private final double coldExcess;
    private final double coldAmplitude;
    private final Spectrum phase;

    /** From the mean warm and cold readings, before they are linearised. */
    Levels(Reading warm, Reading cold, Sampling sampling, double efficiency) {
        this.sampling = sampling;
        this.efficiency = efficiency;
        double[] net = new double[SweepReader.CENTRE];
        double lowest = 0;
        double brighter = 0;
        for (int i = 0; i < net.length; i++) {
            net[i] = warm.centre[i] - cold.centre[i];
            lowest = Math.min(lowest, net[i]);
            brighter += warm.centre[i] * warm.centre[i] - cold.centre[i] * cold.centre[i];
        }
        zpd = Subsample.peak(net, net.length / 2 - PEAK_REACH, net.length / 2 + PEAK_REACH);
        double share = (warm.level - cold.level) / zpd.of(net);
        acOnly = Math.abs(share) < LEAST_DC_SHARE;
        swapped = acOnly ? brighter < 0 && -lowest > 0.85 * zpd.of(net) && negativePeak(net) : share < 0;
        coldLevel = cold.level;
        coldExcess = -zpd.of(cold.centre);
        phase = Spectrum.zero(sampling.grid().count());
        phase.add(warm.spectrum, 1);
        phase.add(cold.spectrum, -1);
        for (int k = 0; k < phase.re().length; k++) {
            float size = (float) Math.max(Math.sqrt(phase.power(k)), Float.MIN_NORMAL);
            phase.re()[k] /= size;
            phase.im()[k] /= size;
        }
        coldAmplitude = amplitude(cold);
    }

    private boolean negativePeak(double[] net) {
        double[] inverted = Arrays.stream(net).map(count -> -count).toArray();
        return Subsample.peak(inverted, net.length / 2 - PEAK_REACH, net.length / 2 + PEAK_REACH)
                        .of(inverted)
                > zpd.of(net);
    }

    /** Refuses AC-only counts whose DC level cannot be estimated. */
    void requireDc() {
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
        return 2 * sampling.cycles() * sum;
    }

    /** The DC count of a reading that is not yet linearised, above the cold view's total. */
    double excess(Reading reading, double curvature) {
        if (!acOnly) {
            return reading.level - coldLevel + coldExcess;
        }
        double own = amplitude(reading);
        double above = 0;
        // The modulation efficiency relates linear quantities, and the measured amplitudes are not linear.
        for (int step = 0; step < DC_STEPS; step++) {
            double linear =
                    (1 + 2 * curvature * (coldExcess + above)) * own - (1 + 2 * curvature * coldExcess) * coldAmplitude;
            above = linear / (Double.isNaN(efficiency) ? 1 : efficiency) / (1 + curvature * (2 * coldExcess + above));
        }
        return coldExcess + above;
    }

    /** DN: the total count at zero path difference, net of the cold view's. */
    double counts(Reading reading, double curvature) {
        return excess(reading, curvature) + zpd.of(reading.centre);
    }

    /** The linearised magnitude of a warm reading less the cold one, by channel. */
    double[] signal(Reading warm, Reading cold, double curvature) {
        Spectrum net = Spectrum.zero(phase.re().length);
        net.add(warm.spectrum, (float) (1 + 2 * curvature * excess(warm, curvature)));
        net.add(cold.spectrum, (float) -(1 + 2 * curvature * coldExcess));
        double[] signal = new double[phase.re().length];
        for (int k = 0; k < signal.length; k++) {
            signal[k] = Math.sqrt(net.power(k));
        }
        return signal;
    }

    /** The classical estimate on a warm reading, from the range below the band. */
    ClassicalEstimate classical(Reading warm) {
        return ClassicalEstimate.of(
                warm.centre,
                sampling.spacing(),
                CLASSICAL_FROM,
                Math.min(CLASSICAL_TO, 0.75 * sampling.grid().wavenumber(0)));
    }
}
