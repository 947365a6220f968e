package radcal.core.omb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One thread's sums of O−B, as footprints are added to their groups. Most of a granule's time is spent here, so a group counts
 * footprints and notes the missing channels, and does not count channel by channel.
 */
final class GroupSums {
    /** The width of the bins of latitude, scene temperature and glint. */
    static final int BIN = 10;

    /** So many channels are done one by one where the lanes stop. */
    private static final int STRETCH = 64;

    private final ChannelLoops loops;
    private final Departures sums;
    private final int channels;
    private final int firstGlint;
    private final Map<Departures.Bin, Tally> tallies = new HashMap<>();

    private final List<Departures.Sums> glintPowers = new ArrayList<>();
    private final SceneSums byScene;

    private final Tally neighbours;
    private List<Departures.Bin> neighboursBins = List.of();

    private final long[] sum;
    private final long[] squares;
    private final int[] missing;
    private int missingCount;
    private int used;

    /** With the index of the first channel that glint can reach. */
    GroupSums(double[] wavenumbers, int firstGlint, ChannelLoops loops) {
        this.loops = loops;
        sums = new Departures(wavenumbers);
        byScene = new SceneSums(sums);
        channels = wavenumbers.length;
        this.firstGlint = firstGlint;
        neighbours = new Tally(Departures.Sums.zero(channels));
        sum = new long[channels];
        squares = new long[channels];
        missing = new int[channels];
    }

    /** The bin of a value, labelled by its lower edge; the label is blank for NaN. */
    static Departures.Bin bin(String group, double value, int width) {
        return new Departures.Bin(
                group, Double.isNaN(value) ? "" : Integer.toString((int) Math.floor(value / width) * width));
    }

    /**
     * Takes the footprint that the next calls add, and enters it by scene temperature and by glint angle.
     *
     * @param glinted whether its short-wave channels count for the glint group and the glint cubic only
     */
    void take(float[] seen, float[] modelled, double glintAngle, boolean glinted) {
        quantise(seen, modelled);
        used = channels;
        if (!Double.isNaN(glintAngle)) {
            add(bin("glint", glintAngle, BIN));
            while (glintPowers.size() < GlintCubic.POWERS && firstGlint < channels) {
                glintPowers.add(
                        sums.at(new Departures.Bin(Departures.GLINT_POWER, Integer.toString(glintPowers.size()))));
            }
            for (int power = 0; power < glintPowers.size(); power++) {
                addWeighted(glintPowers.get(power), Math.pow(GlintCubic.scaled(glintAngle), power) * GlintCubic.FINER);
            }
        }
        used = glinted ? firstGlint : channels;
        byScene.next();
        int from = 0;
        for (int gap = 0; gap < missingCount && missing[gap] < used; gap++) {
            byScene.add(seen, sum, squares, from, missing[gap]);
            from = missing[gap] + 1;
        }
        byScene.add(seen, sum, squares, from, used);
    }

    /** The nearest whole number, with ties to even, for a value under 2⁵¹. */
    private static long rounded(double value) {
        return Double.doubleToRawLongBits(value + ChannelLoops.ROUNDER) - ChannelLoops.ROUNDER_BITS;
    }

    private void quantise(float[] seen, float[] modelled) {
        missingCount = 0;
        for (int k = 0; k < channels; k += STRETCH) {
            k = loops.quantise(seen, modelled, k, sum, squares);
            quantise(seen, modelled, k, Math.min(channels, k + STRETCH));
        }
    }

    private void quantise(float[] seen, float[] modelled, int from, int to) {
        int gaps = missingCount;
        for (int k = from; k < to; k++) {
            double difference = (double) seen[k] - modelled[k];
            if (!(Math.abs(difference) < ChannelLoops.LARGEST_DEPARTURE)) {
                missing[gaps++] = k;
                difference = 0;
            }
            sum[k] = rounded(difference * Departures.SCALE);
            squares[k] = rounded(difference * difference * Departures.SCALE);
        }
        missingCount = gaps;
    }

    private void addWeighted(Departures.Sums moments, double weight) {
        long whole = Math.round(weight * Departures.SCALE);
        long[] counts = moments.count();
        long[] weighted = moments.sum();
        long[] weights = moments.squares();
        for (int k = firstGlint; k < channels; k++) {
            counts[k]++;
            weighted[k] += rounded(weight * (double) sum[k]);
            weights[k] += whole;
        }
        for (int gap = missingCount - 1; gap >= 0 && missing[gap] >= firstGlint; gap--) {
            counts[missing[gap]]--;
            weights[missing[gap]] -= whole;
        }
    }

    /** Adds the values of the footprint's background that count to a total, and overwrites the others. */
    void addBackground(float[] background, double[] total) {
        for (int gap = 0; gap < missingCount; gap++) {
            background[missing[gap]] = 0;
        }
        for (int k = 0; k < used; k++) {
            total[k] += background[k];
        }
    }

    /** Adds the footprint to a bin, unless its label is blank. */
    void add(Departures.Bin bin) {
        if (!bin.label().isEmpty()) {
            tallies.computeIfAbsent(bin, unused -> new Tally(sums.at(bin))).add();
        }
    }

    /** The same for bins that footprints in a row mostly share. Those are summed once for all of the bins. */
    void addAsNeighbours(List<Departures.Bin> bins) {
        if (!bins.equals(neighboursBins)) {
            shareOut();
            neighboursBins = bins;
        }
        neighbours.add();
    }

    private void shareOut() {
        neighbours.settle();
        for (Departures.Bin bin : neighboursBins) {
            if (!bin.label().isEmpty()) {
                sums.at(bin).add(neighbours.into);
            }
        }
        List.of(neighbours.into.count(), neighbours.into.sum(), neighbours.into.squares())
                .forEach(terms -> Arrays.fill(terms, 0));
    }

    /** Counts the footprint for a field of view and a scan position together. */
    void countJointly(Departures.Bin fov, Departures.Bin scan) {
        if (!fov.label().isEmpty() && !scan.label().isEmpty()) {
            sums.at(new Departures.Bin(Departures.JOINT, fov.label() + " " + scan.label()))
                    .count()[0]++;
        }
    }

    /** The sums, once the last footprint has been added. */
    Departures finish() {
        shareOut();
        byScene.settle();
        tallies.values().forEach(Tally::settle);
        return sums;
    }

    /** Sums whose counts hold only the missing channels, as negative numbers, until they are settled. */
    private final class Tally {
        private final Departures.Sums into;
        private long footprints;
        private long whole;

        Tally(Departures.Sums into) {
            this.into = into;
        }

        void add() {
            Departures.Sums.add(into.sum(), sum, used);
            Departures.Sums.add(into.squares(), squares, used);
            long[] counts = into.count();
            for (int gap = 0; gap < missingCount && missing[gap] < used; gap++) {
                counts[missing[gap]]--;
            }
            footprints++;
            whole += used == channels ? 1 : 0;
        }

        void settle() {
            long[] counts = into.count();
            for (int k = 0; k < channels; k++) {
                counts[k] += k < firstGlint ? footprints : whole;
            }
            footprints = 0;
            whole = 0;
        }
    }
}
