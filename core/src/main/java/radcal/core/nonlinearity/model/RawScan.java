package radcal.core.nonlinearity.model;

import java.util.List;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;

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
        RawScan first = scans.get(0);
        Spectrum spectrum = Spectrum.zero(first.spectrum.re().length);
        double[] centre = new double[first.centre.length];
        double share = 1.0 / scans.size();
        double level = 0;
        double noise = 0;
        int flags = 0;
        for (RawScan scan : scans) {
            spectrum.add(scan.spectrum, (float) share);
            level += share * scan.level;
            noise += share * scan.noise;
            flags |= scan.flags & Faults.UNFIT;
            double[] aligned = scan.delay == 0 ? scan.centre : Subsample.shifted(scan.centre, scan.delay);
            for (int i = 0; i < aligned.length; i++) {
                centre[i] += share * aligned[i];
            }
        }
        return new RawScan(first.view, first.time, 0, 0, flags, level, noise, spectrum, centre);
    }
}
