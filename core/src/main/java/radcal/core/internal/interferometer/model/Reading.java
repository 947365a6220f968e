package radcal.core.internal.interferometer.model;

import java.util.ArrayList;
import java.util.List;
import radcal.core.nonlinearity.Quality;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Subsample;

/** One detector's record of one view, after transform and quality control. */
public final class Reading {
    public static final int UNUSABLE = Quality.DEAD.mask() | Quality.MISSING.mask();
    public static final int FAULTY =
            UNUSABLE | Quality.SATURATED.mask() | Quality.SPIKE.mask() | Quality.UNSTEADY_LIGHT.mask();
    /** What keeps a view from serving for calibration. */
    public static final int UNFIT = FAULTY | Quality.IMAGINARY_RESIDUAL.mask();

    public final Spectrum spectrum;
    public int view;
    public int flags;

    /** Seconds since 1970. */
    public double time;
    /** Whole samples by which the record is late. */
    public int slip;

    /** The fraction of a sample by which it is later still. The spectrum has it taken out, and {@link #centre} has not. */
    public double delay;
    /** The DC count as recorded. */
    public double level;
    /** Counts per sample. */
    public double noise;
    /** The DC count above the cold view's total at zero path difference; set by linearisation. */
    public double excess;
    /** The AC counts round zero path difference; calibration views only. */
    public double[] centre = {};

    public Reading(int channels) {
        spectrum = Spectrum.zero(channels);
    }

    /** A copy of the spectrum with what it takes to calibrate it. */
    public Reading copy() {
        Reading copy = new Reading(spectrum.re().length);
        copy.spectrum.add(spectrum, 1);
        copy.time = time;
        copy.level = level;
        copy.delay = delay;
        return copy;
    }

    /** Takes a further delay out. */
    public void advance(double samples, Sampling sampling) {
        delay += samples;
        sampling.shift(spectrum, samples, spectrum);
    }

    /** The clean readings; failing that, those that have numbers at all. */
    public static List<Reading> best(List<Reading> readings) {
        List<Reading> clean = without(readings, UNFIT);
        return clean.isEmpty() ? without(readings, UNUSABLE) : clean;
    }

    public static List<Reading> without(List<Reading> readings, int mask) {
        List<Reading> kept = new ArrayList<>();
        for (Reading reading : readings) {
            if ((reading.flags & mask) == 0) {
                kept.add(reading);
            }
        }
        return kept;
    }

    /** The mean of at least one reading, with all their faults. */
    public static Reading mean(List<Reading> readings) {
        Reading mean = new Reading(readings.get(0).spectrum.re().length);
        mean.centre = new double[readings.get(0).centre.length];
        double share = 1.0 / readings.size();
        for (Reading reading : readings) {
            mean.spectrum.add(reading.spectrum, (float) share);
            mean.level += share * reading.level;
            mean.excess += share * reading.excess;
            mean.noise += share * reading.noise;
            mean.flags |= reading.flags & UNFIT;
            double[] centre = reading.delay == 0 ? reading.centre : Subsample.shifted(reading.centre, reading.delay);
            for (int i = 0; i < centre.length; i++) {
                mean.centre[i] += share * centre[i];
            }
        }
        return mean;
    }
}
