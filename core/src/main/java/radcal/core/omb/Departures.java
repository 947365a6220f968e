package radcal.core.omb;

import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import radcal.core.Limit;

/**
 * Sums of O−B by bin and channel. They are whole numbers of 2⁻²⁴ K, so that adding and taking away granules is exact, and
 * gives the same bits in any order.
 */
public final class Departures {
    /** The bin of all clear footprints. */
    public static final Bin ALL = new Bin("all", "all");
    /** Not a group of footprints: bin p holds Σ tᵖ·(O−B) and Σ tᵖ for the glint angle t, before glint screening. */
    static final String GLINT_POWER = "glint_power";
    /** Not by channel: the first count of bin "fov scan" is the number of footprints with both. */
    static final String JOINT = "fov_and_scan";

    static final double SCALE = ChannelLoops.SCALE;
    private final double[] wavenumbers;
    private long cells;
    private final SortedMap<Bin, Sums> bins = new TreeMap<>();

    /** A bin of a group, such as FOV 7. Labels that are numbers sort as numbers. */
    public record Bin(String group, String label) implements Comparable<Bin> {
        @Override
        public int compareTo(Bin other) {
            int byGroup = group.compareTo(other.group);
            if (byGroup != 0 || label.equals(other.label)) {
                return byGroup;
            }
            int byNumber = Double.compare(number(), other.number());
            return byNumber != 0 ? byNumber : label.compareTo(other.label);
        }

        /** The label as a whole number; NaN if it is a word. */
        public double number() {
            boolean digits =
                    !label.isEmpty() && label.indexOf(' ') < 0 && Character.isDigit(label.charAt(label.length() - 1));
            return digits ? Integer.parseInt(label) : Double.NaN;
        }
    }

    /** One bin's sums, by channel. */
    public record Sums(long[] count, long[] sum, long[] squares) {
        static Sums zero(int channels) {
            return new Sums(new long[channels], new long[channels], new long[channels]);
        }

        /** NaN for an empty channel. */
        public double mean(int k) {
            return (double) sum[k] / SCALE / (double) count[k];
        }

        public double rmse(int k) {
            return Math.sqrt((double) squares[k] / SCALE / (double) count[k]);
        }

        /** The standard deviation, dividing by n (Eq. 3). */
        public double std(int k) {
            return count[k] == 1
                    ? 0
                    : Math.sqrt(Math.max(0, (double) squares[k] / SCALE / (double) count[k] - mean(k) * mean(k)));
        }

        void add(Sums other) {
            add(count, other.count, count.length);
            add(sum, other.sum, count.length);
            add(squares, other.squares, count.length);
        }

        static void add(long[] total, long[] term, int channels) {
            for (int k = 0; k < channels; k++) {
                total[k] += term[k];
            }
        }
    }

    /** No footprints, on rising channels. */
    public Departures(double[] wavenumbers) {
        this.wavenumbers = wavenumbers;
    }

    public double[] wavenumbers() {
        return wavenumbers;
    }

    /** Every bin, the bookkeeping ones too. */
    public SortedMap<Bin, Sums> bins() {
        return Collections.unmodifiableSortedMap(bins);
    }

    /** The bins of one group. */
    public SortedMap<Bin, Sums> group(String group) {
        SortedMap<Bin, Sums> found = new TreeMap<>(bins);
        found.keySet().removeIf(bin -> !bin.group.equals(group));
        return found;
    }

    /** A bin's sums, to read or to add to; they start at zero. */
    public Sums at(Bin bin) {
        Sums sums = bins.get(bin);
        if (sums == null) {
            // A joint count is weighed by the memory that its bin takes.
            cells += bin.group.equals(JOINT) ? 16 : wavenumbers.length;
            Limit.GROUP_CELLS.check((double) cells);
            sums = Sums.zero(bin.group.equals(JOINT) ? 1 : wavenumbers.length);
            bins.put(bin, sums);
        }
        return sums;
    }

    /** These sums with {@code sign} times another's, on the channels of both. Bins that end up empty are dropped. */
    public Departures plus(Departures other, int sign) {
        Departures total = new Departures(
                Arrays.equals(wavenumbers, other.wavenumbers)
                        ? wavenumbers
                        : DoubleStream.concat(Arrays.stream(wavenumbers), Arrays.stream(other.wavenumbers))
                                .sorted()
                                .distinct()
                                .toArray());
        total.absorb(this, 1);
        total.absorb(other, sign);
        total.bins.values().removeIf(sums -> Arrays.equals(sums.count, new long[sums.count.length]));
        return total;
    }

    /** Adds sums whose channels are among these. */
    void absorb(Departures other, int sign) {
        int[] places = Arrays.stream(other.wavenumbers)
                .mapToInt(v -> Arrays.binarySearch(wavenumbers, v))
                .toArray();
        other.bins.forEach((bin, from) -> {
            Sums to = at(bin);
            if (sign == 1 && to.count.length == from.count.length) {
                to.add(from);
                return;
            }
            for (int k = 0; k < from.count.length; k++) {
                int place = bin.group.equals(JOINT) ? 0 : places[k];
                to.count[place] += sign * from.count[k];
                to.sum[place] += sign * from.sum[k];
                to.squares[place] += sign * from.squares[k];
            }
        });
    }

    /** The bins that the daily series and the bias correction need, sharing their sums with these. */
    public Departures forMonitoring() {
        Departures kept = new Departures(wavenumbers);
        bins.forEach((bin, sums) -> {
            if (Set.of("all", "fov", "scan_position", GLINT_POWER, JOINT).contains(bin.group)) {
                kept.bins.put(bin, sums);
            }
        });
        return kept;
    }
}
