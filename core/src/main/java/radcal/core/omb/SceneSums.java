package radcal.core.omb;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's sums of O−B by scene temperature. Each channel of a footprint has a bin of its own, so the time goes into fetching
 * memory. A channel's three sums therefore lie side by side in two numbers, with the count above the sum of O−B, until they are settled.
 */
final class SceneSums {
    private static final int BINS = 50;

    /** The sum of so many footprints' O−B, each under 2³², leaves the bits from 48 on to their count. */
    private static final int MOST_FOOTPRINTS = 1 << 14;

    private static final int COUNT_SHIFT = 48;

    private final Departures into;
    private final int channels;
    private final long[] @Nullable [] bins = new long[BINS][];
    private int footprints;

    SceneSums(Departures into) {
        this.into = into;
        channels = into.wavenumbers().length;
    }

    /** Comes before each footprint's channels. */
    void next() {
        if (++footprints == MOST_FOOTPRINTS) {
            settle();
        }
    }

    /** Adds some channels, none of which is missing. */
    void add(float[] seen, long[] sum, long[] squares, int from, int to) {
        for (int k = from; k < to; k++) {
            int bin = Math.max(0, Math.min(BINS - 1, (int) seen[k] / GroupSums.BIN));
            long[] pairs = bins[bin];
            if (pairs == null) {
                pairs = open(bin);
            }
            pairs[2 * k] += sum[k] + (1L << COUNT_SHIFT);
            pairs[2 * k + 1] += squares[k];
        }
    }

    private long[] open(int bin) {
        long[] pairs = new long[2 * channels];
        bins[bin] = pairs;
        return pairs;
    }

    /** Moves what has been added into the departures. */
    void settle() {
        for (int bin = 0; bin < BINS; bin++) {
            long[] pairs = bins[bin];
            if (pairs != null) {
                Departures.Sums sums =
                        into.at(new Departures.Bin("scene_temperature", Integer.toString(bin * GroupSums.BIN)));
                for (int k = 0; k < channels; k++) {
                    long count = (pairs[2 * k] + (1L << (COUNT_SHIFT - 1))) >> COUNT_SHIFT;
                    sums.count()[k] += count;
                    sums.sum()[k] += pairs[2 * k] - (count << COUNT_SHIFT);
                    sums.squares()[k] += pairs[2 * k + 1];
                }
            }
        }
        Arrays.fill(bins, null);
        footprints = 0;
    }
}
