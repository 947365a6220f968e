package radcal.core.nonlinearity.model;

import java.util.Arrays;
import java.util.List;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;
import radcal.core.statistics.Moments;

/**
 * A view as the detector gave it, before any correction of its non-linearity.
 *
 * @param slip the whole samples by which the record is late; the spectrum and the centre have them taken out
 * @param delay the fraction of a sample by which it is later still; only the spectrum has that taken out
 * @param level the DC count as recorded
 * @param centre the AC counts round zero path difference
 */
public record RawScan(
        int view,
        double time,
        int slip,
        double delay,
        int flags,
        double level,
        double noise,
        Spectrum spectrum,
        double[] centre)
        implements Transformed {
    /** With a further delay taken out, in samples. */
    public RawScan advanced(double samples, Sampling sampling) {
        Spectrum moved = Spectrum.zero(spectrum.re().length);
        sampling.shift(spectrum, samples, moved);
        return new RawScan(view, time, slip, delay + samples, flags, level, noise, moved, centre);
    }

    public RawScan flagged(int more) {
        return new RawScan(view, time, slip, delay, flags | more, level, noise, spectrum, centre);
    }

    /** The mean of at least one scan, with all their faults. It stands at the first one's view and time. */
    public static RawScan mean(List<RawScan> scans) {
        double[] shares = new double[scans.size()];
        Arrays.fill(shares, 1.0 / shares.length);
        return sum(scans, shares).withNoise(Moments.of(scans, RawScan::noise).mean());
    }

    /** The same for a weighted sum, whose noise is that of independent scans. */
    public static RawScan sum(List<RawScan> scans, double... weights) {
        RawScan first = scans.get(0);
        Spectrum spectrum = Spectrum.zero(first.spectrum.re().length);
        double[] centre = new double[first.centre.length];
        double level = 0;
        double variance = 0;
        int flags = 0;
        for (int s = 0; s < weights.length; s++) {
            RawScan scan = scans.get(s);
            double weight = weights[s];
            spectrum.add(scan.spectrum, (float) weight);
            level += weight * scan.level;
            variance += weight * weight * scan.noise * scan.noise;
            flags |= scan.flags & Faults.UNFIT;
            double[] aligned = scan.delay == 0 ? scan.centre : Subsample.shifted(scan.centre, scan.delay);
            for (int i = 0; i < aligned.length; i++) {
                centre[i] += weight * aligned[i];
            }
        }
        return new RawScan(first.view, first.time, 0, 0, flags, level, Math.sqrt(variance), spectrum, centre);
    }

    public RawScan withNoise(double other) {
        return new RawScan(view, time, slip, delay, flags, level, other, spectrum, centre);
    }
}
