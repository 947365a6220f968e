package radcal.core.nonlinearity.linearity;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.Warning;
import radcal.core.nonlinearity.ClassicalEstimate;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Subsample;

/**
 * What the warm centre burst less the cold one says of a detector and sweep: whether its DC level is recorded, which way its counts go as the
 * flux rises, and where zero path difference lies (Eq. 6 to 9 of Guo et al.).
 *
 * @param acOnly whether the DC level must be estimated
 * @param sign 1 where counts rise with the flux, and −1 where they fall; DN, a1 and the curvature all take this sign
 * @param fringe 1 where the burst is a bright fringe, and −1 where it is a dark one
 * @param zpd null for band-passed records, which do not show their total count
 * @param classical the estimate from the range below the band, on the warm view
 * @param artefact the share by which that term bends the burst, with the term's sign; 0 where there is none to measure
 * @param remarks what a user should know
 * @param remarksOnCorrection what matters only where the counts are corrected
 */
public record BurstReading(
        SweepState state,
        boolean acOnly,
        int sign,
        int fringe,
        @Nullable Subsample zpd,
        ClassicalEstimate classical,
        double artefact,
        Set<Warning> remarks,
        Set<Warning> remarksOnCorrection) {
    /** A level that changes by less than this share of the burst is the electronics' own, and no DC level. */
    private static final double LEAST_DC_SHARE = 0.3;

    /** A DC level changes at least as much as the burst does; the margin is for the non-linearity. */
    private static final double LEAST_WHOLE_DC_SHARE = 0.8;

    /** With less of the burst's power in the band, the band or the sampling is wrong. */
    private static final double LEAST_IN_BAND = 0.02;

    /** Artefacts have less than a twentieth of the power, so more outside the band is signal. */
    private static final double MOSTLY_IN_BAND = 0.95;

    /** Noise and dispersion change the ratio of the two swings by about this much. */
    private static final double UNCLEAR_SWING = 0.03;

    /** An artefact counts when it stands this many standard uncertainties clear of zero. */
    private static final double SIGNIFICANT = 4;

    /** One that bends the burst by less than this share is what a band-pass filter leaves. */
    private static final double LEAST_ARTEFACT = 5e-4;

    /** From this share on, a term is the detector's own compression. Smaller ones, of either sign, come from amplifiers too. */
    private static final double STRONG_ARTEFACT = 5e-3;

    /** The peak is sought so many samples from the middle, beyond the largest slip that a profile may allow. */
    private static final int PEAK_REACH = 128;

    /** The range of the classical estimate in Guo et al., cm⁻¹. It ends well below a band that starts lower than theirs. */
    private static final double CLASSICAL_FROM = 50;

    private static final double CLASSICAL_TO = 450;

    /**
     * From the mean warm and cold views. A recorded DC level decides the sign first. The burst may be a dark fringe, so its own sign is the last
     * resort.
     *
     * @param expands whether μ is known to be negative; a detector is otherwise taken to compress
     */
    static BurstReading of(RawScan warm, RawScan cold, Sampling sampling, Polarity polarity, boolean expands) {
        int stated = polarity == Polarity.AUTO ? 0 : polarity == Polarity.RISING ? 1 : -1;
        if (warm.centre().length == 0) {
            return bandPassed(warm, cold, stated);
        }
        double[] net = net(warm, cold);
        double[] inverted = net(cold, warm);
        int reach = Math.min(PEAK_REACH, net.length / 2 - Subsample.REACH - 4);
        Subsample up = Subsample.peak(net, net.length / 2 - reach, net.length / 2 + reach);
        Subsample down = Subsample.peak(inverted, net.length / 2 - reach, net.length / 2 + reach);
        double height = Math.max(up.of(net), down.of(inverted));
        double share = (warm.level() - cold.level()) / height;
        boolean acOnly = Math.abs(share) < LEAST_DC_SHARE;
        double swing = -inBand(net, up, sampling) / inBand(net, down, sampling);
        int burst = swing >= 1 ? 1 : -1;

        double top = Math.min(CLASSICAL_TO, 0.75 * sampling.grid().wavenumber(0));
        ClassicalEstimate classical = ClassicalEstimate.of(warm.centre(), sampling.spacing(), CLASSICAL_FROM, top);
        double bend = classical.coefficient() * height;
        double artefact = classical.significance(net.length, sampling.spacing(), CLASSICAL_FROM, top) > SIGNIFICANT
                        && Math.abs(bend) > LEAST_ARTEFACT
                ? bend
                : 0;
        int ofArtefact = Math.abs(artefact) < STRONG_ARTEFACT ? 0 : (artefact > 0) != expands ? 1 : -1;
        int found = acOnly ? burst : share > 0 ? 1 : -1;
        int sign = stated != 0 ? stated : acOnly && ofArtefact != 0 ? ofArtefact : found;

        double inBand = inBandPower(warm, cold, sampling) / power(net);
        // Swapped views and falling counts both invert the difference; only the former make the cold burst the
        // stronger.
        boolean coldStronger = power(warm.centre()) < power(cold.centre());
        boolean swapped = stated == 0 ? found < 0 && coldStronger : found != stated && (!acOnly || coldStronger);
        return new BurstReading(
                inBand < LEAST_IN_BAND ? SweepState.OUT_OF_BAND : swapped ? SweepState.SWAPPED : SweepState.LIVE,
                acOnly,
                sign,
                burst * sign,
                burst > 0 ? up : down,
                classical,
                artefact,
                holding(Map.of(
                        Warning.FALLING_COUNTS,
                        stated == 0 && sign < 0,
                        Warning.COLD_BURST_STRONGER,
                        stated == 0 && acOnly && coldStronger)),
                holding(Map.of(
                        Warning.UNCLEAR_POLARITY,
                        stated == 0 && acOnly && ofArtefact == 0 && Math.abs(swing - 1) < UNCLEAR_SWING,
                        Warning.OPPOSED_POLARITY,
                        ofArtefact == -sign,
                        Warning.WEAK_DC_LEVEL,
                        !acOnly && Math.abs(share) < LEAST_WHOLE_DC_SHARE,
                        Warning.SIGNAL_OUTSIDE_BAND,
                        inBand < MOSTLY_IN_BAND)));
    }

    /** Band-passed counts are in other units than their DC level, and have no sign of their own. Without that level they are taken to rise. */
    private static BurstReading bandPassed(RawScan warm, RawScan cold, int stated) {
        boolean acOnly = warm.level() == cold.level();
        int sign = acOnly || warm.level() > cold.level() ? 1 : -1;
        boolean coldStronger = IntStream.range(0, warm.spectrum().re().length)
                        .mapToDouble(
                                k -> cold.spectrum().power(k) - warm.spectrum().power(k))
                        .sum()
                > 0;
        boolean swapped = stated == 0 ? sign < 0 && coldStronger : !acOnly && sign != stated;
        return new BurstReading(
                swapped ? SweepState.SWAPPED : SweepState.LIVE,
                acOnly,
                sign,
                1,
                null,
                new ClassicalEstimate(Double.NaN, 0),
                0,
                holding(Map.of(
                        Warning.FALLING_COUNTS,
                        stated == 0 && sign < 0,
                        Warning.COLD_BURST_STRONGER,
                        stated == 0 && acOnly && coldStronger)),
                Set.of());
    }

    static double[] net(RawScan warm, RawScan cold) {
        double[] net = new double[warm.centre().length];
        for (int i = 0; i < net.length; i++) {
            net[i] = warm.centre()[i] - cold.centre()[i];
        }
        return net;
    }

    private static double power(double[] record) {
        double sum = 0;
        for (double count : record) {
            sum += count * count;
        }
        return sum;
    }

    /** By Parseval's theorem, the summed square of the part of warm less cold that lies inside the band. */
    private static double inBandPower(RawScan warm, RawScan cold, Sampling sampling) {
        double sum = 0;
        for (int k = 0; k < sampling.grid().count(); k++) {
            double re = warm.spectrum().re()[k] - cold.spectrum().re()[k];
            double im = warm.spectrum().im()[k] - cold.spectrum().im()[k];
            sum += re * re + im * im;
        }
        return 2 * sampling.cycles() * sum;
    }

    /**
     * The part of a record that lies inside the band, at a position. The non-linearity flattens the burst's true peak below its neighbours of the
     * other sign, but does so from outside the band.
     */
    private static double inBand(double[] record, Subsample at, Sampling sampling) {
        double low = 2 * Math.PI * sampling.spacing() * sampling.grid().wavenumber(0);
        double high = 2 * Math.PI * sampling.spacing() * sampling.grid().last();
        double[] lows = sines(low, -at.position(), record.length);
        double[] highs = sines(high, -at.position(), record.length);
        double sum = 0;
        for (int i = 0; i < record.length; i++) {
            double distance = i - at.position();
            sum += record[i] * (Math.abs(distance) < 1e-6 ? high - low : (highs[i] - lows[i]) / distance);
        }
        return sum / Math.PI;
    }

    /** The sine of an angle times so many distances, one apart from the first on. Each follows from the two before. */
    private static double[] sines(double angle, double first, int count) {
        double[] sines = new double[count];
        double twiceCos = 2 * Math.cos(angle);
        for (int i = 0; i < count; i++) {
            sines[i] = i < 2 ? Math.sin(angle * (first + i)) : twiceCos * sines[i - 1] - sines[i - 2];
        }
        return sines;
    }

    private static Set<Warning> holding(Map<Warning, Boolean> remarks) {
        return remarks.keySet().stream()
                .filter(remark -> remarks.getOrDefault(remark, false))
                .collect(Collectors.toSet());
    }

    /** Whether there is a spectrum outside the band, which can be nothing but artefacts. */
    public boolean confined() {
        return zpd != null && !remarksOnCorrection.contains(Warning.SIGNAL_OUTSIDE_BAND);
    }

    /** Whether the artefact below the band is large enough to tell the polarity. */
    public boolean hasStrongArtefact() {
        return Math.abs(artefact) >= STRONG_ARTEFACT;
    }

    /** Why the classical estimate cannot correct this detector; empty if it can. */
    Optional<Warning> againstClassical() {
        return artefact == 0
                ? Optional.of(Warning.NO_ARTEFACT)
                : Optional.of(Warning.CLASSICAL_SIGN).filter(unused -> sign * artefact < -STRONG_ARTEFACT);
    }
}
