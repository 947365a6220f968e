package radcal.core.spectrum;

import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/**
 * Tells a spike from signal outside the band, which a detector has when it sees more than the band, or when the sun
 * shines in. Both pass the spike filter, but signal lasts, and a spike does not.
 */
final class SpikeShape {
    private static final int CORE = 16;
    private static final int FLANK = 64;
    /** A spike's square over the median square beside it; lasting signal stays under 40. */
    private static final double ISOLATED = 60;
    /** The share of the filtered energy that one wrong sample explains. */
    private static final double IMPULSIVE = 0.9;

    private final float[] taps;
    private final double[] filtered;
    private final int peak;

    /** The shape at the highest output between two samples of a window. */
    SpikeShape(Window window, float[] taps, int from, int to) {
        this.taps = taps;
        int first = Math.max(0, from - FLANK);
        int end = Math.min(window.columns * window.rows.length, to + FLANK);
        filtered = new double[end - first];
        int top = from - first;
        for (int n = first; n < end; n++) {
            for (int t = 0; t < taps.length && n + t < (window.columns + 1) * window.rows.length; t++) {
                filtered[n - first] += taps[t] * window.at(n + t);
            }
            top = n >= from && n < to && Math.abs(filtered[n - first]) > Math.abs(filtered[top]) ? n - first : top;
        }
        peak = top;
    }

    /** Whether it stands alone, as a glitch does even where the electronics make it ring. */
    boolean isolated() {
        double[] beside = IntStream.range(Math.max(0, peak - FLANK), Math.min(filtered.length, peak + FLANK))
                .filter(i -> Math.abs(i - peak) > CORE)
                .mapToDouble(i -> filtered[i] * filtered[i])
                .toArray();
        return filtered[peak] * filtered[peak] > ISOLATED * Moments.median(beside);
    }

    /** Whether it is one wrong sample. A centre burst stands alone too, so nothing less counts there. */
    boolean impulsive() {
        double energy = 0;
        for (int i = Math.max(0, peak - CORE); i < Math.min(filtered.length, peak + CORE); i++) {
            energy += filtered[i] * filtered[i];
        }
        double explained = 0;
        for (int sample = peak; sample < peak + taps.length; sample++) {
            double match = 0;
            double norm = 0;
            for (int t = 0; t < taps.length; t++) {
                match += sample - t >= 0 && sample - t < filtered.length ? taps[t] * filtered[sample - t] : 0;
                norm += taps[t] * taps[t];
            }
            explained = Math.max(explained, match * match / norm);
        }
        return explained > IMPULSIVE * energy;
    }
}
