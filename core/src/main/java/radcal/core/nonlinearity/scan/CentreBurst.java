package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/**
 * Where a detector's centre burst lies in one sweep. It is sought in a warm view less a cold one, since a cold view has no
 * usable peak of its own.
 *
 * @param sample the one farthest from the record's level
 * @param around the counts round that one, less the level, as far on each side
 * @param height that distance, counts
 * @param step the smallest step between counts: the converter's resolution, or next to nothing for floats
 *
 */
record CentreBurst(int sample, double[] around, double height, double step) {
    /** So many samples at a record's end give its level and its noise. */
    private static final int WING = 256;
    /** Among 100,000 samples, noise reaches about 5 standard deviations. */
    private static final double SIGNIFICANT = 8;
    /** So many pairs of views are tried, in case the first has a fault. */
    private static final int PAIRS = 4;
    /** The samples on each side that hold the burst's main fringes. */
    private static final int FRINGES = 16;

    /** Empty for a dead detector.  */
    static Optional<CentreBurst> find(Records records, int[] warm, int[] cold) {
        Interferogram buffer = records.buffer();
        float[] net = new float[records.length()];
        int pairs = Math.min(PAIRS, Math.max(warm.length, cold.length) * 2);
        for (int pair = 0; pair < pairs; pair++) {
            records.read(cold[pair % 2 * (cold.length - 1)]);
            Arrays.fill(net, 0);
            add(net, buffer, -1);
            int view = warm[(pair + 1) / 2 * (warm.length - 1) / 2];
            records.read(view);
            add(net, buffer, 1);
            Optional<CentreBurst> burst = within(net);
            if (burst.isPresent()) {
                return burst;
            }
        }
        return Optional.empty();
    }

    private static void add(float[] net, Interferogram record, float sign) {
        for (int i = 0; i < net.length; i++) {
            net[i] += sign * record.at(i);
        }
    }

    /** The sample round which the record swings most, if that is more than some least swing; else −1. */
    private static int widest(float[] net, float level, float least) {
        float highest = least;
        int near = -1;
        for (int i = 0; i < net.length; i++) {
            if (Math.abs(net[i] - level) > highest) {
                float swing = swing(net, i, level);
                if (swing > highest) {
                    highest = swing;
                    near = i;
                }
            }
        }
        return near;
    }

    private static Optional<CentreBurst> within(float[] net) {
        int length = Math.min(WING, net.length / 4);
        Moments start = wing(net, 0, length);
        Moments end = wing(net, net.length - length, length);
        // A single-sided record has its burst in one of the two.
        Moments quiet = end.deviation() < start.deviation() || start.count() < 2 ? end : start;
        float level = (float) quiet.mean();
        int near = widest(net, level, (float) (SIGNIFICANT * Math.max(quiet.deviation(), Math.ulp(level))));
        if (near < 0) {
            return Optional.empty();
        }
        // A narrow band has a long burst, whose fringes are climbed one by one.
        int top = near;
        do {
            near = top;
            for (int i = Math.max(0, near - FRINGES); i <= Math.min(net.length - 1, near + FRINGES); i++) {
                top = Math.abs(net[i] - level) > Math.abs(net[top] - level) ? i : top;
            }
        } while (top != near);
        return Optional.of(new CentreBurst(top, around(net, top, level), Math.abs(net[top] - level), step(net, top)));
    }

    private static double[] around(float[] net, int top, float level) {
        int reach = Math.min(8 * FRINGES, Math.min(top, net.length - 1 - top));
        return IntStream.rangeClosed(top - reach, top + reach)
                .mapToDouble(i -> Float.isFinite(net[i]) ? net[i] - level : 0)
                .toArray();
    }

    private static Moments wing(float[] net, int from, int length) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = net[from + i];
        }
        return Moments.of(values);
    }

    /**
     * How far the record swings round a sample. A burst leaves its level at least twice in both directions, however coarse
     * the sampling is; a spike, a step or a stuck stretch does not.
     */
    private static float swing(float[] net, int at, float level) {
        float high = 0;
        float secondHigh = 0;
        float low = 0;
        float secondLow = 0;
        for (int i = Math.max(0, at - 2 * FRINGES); i <= Math.min(net.length - 1, at + 2 * FRINGES); i++) {
            float count = net[i] - level;
            if (count > secondHigh) {
                secondHigh = Math.min(count, high);
                high = Math.max(count, high);
            } else if (count < secondLow) {
                secondLow = Math.max(count, low);
                low = Math.min(count, low);
            }
        }
        return Math.min(secondHigh, -secondLow) * 2;
    }

    private static double step(float[] net, int burst) {
        double step = Double.POSITIVE_INFINITY;
        for (int i = Math.max(1, burst - 4 * WING); i < Math.min(net.length, burst + 4 * WING); i++) {
            double change = Math.abs(net[i] - net[i - 1]);
            step = change > 0 && change < step ? change : step;
        }
        return step;
    }
}
