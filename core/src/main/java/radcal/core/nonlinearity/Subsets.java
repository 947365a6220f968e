package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * The distribution of a1 and a2 over subsets of three or more temperatures (section 3.2.2), a diagnostic. Up to 20
 * temperatures every subset counts, which is 1,048,365 for 20; beyond that as many are sampled.
 */
public record Subsets(long count, boolean sampled, Subsets.Histogram a1, Subsets.Histogram a2) {
    private static final int HALF = 10;
    private static final int BINS = 40;

    private static final double SPAN_DEVIATIONS = 4;

    /** Counts in equal bins from {@code from} to {@code to}; the end bins also hold what lies beyond. */
    public record Histogram(double mean, double deviation, double from, double to, int[] counts) {}

    /** Σx², Σx³, Σx⁴, Σxy, Σx²y and the size of each subset of some points, smallest subsets first. */
    private record Sums(double[] x2, double[] x3, double[] x4, double[] xy, double[] x2y, int[] size) {
        Sums(int subsets) {
            this(
                    new double[subsets],
                    new double[subsets],
                    new double[subsets],
                    new double[subsets],
                    new double[subsets],
                    new int[subsets]);
        }
    }

    /** Fits every subset of the points, as the union of a subset of each half, whose sums are tabulated. */
    public static Subsets of(double[] counts, double[] received) {
        int n = counts.length;
        Sums low = sums(counts, received, 0, n / 2);
        Sums high = sums(counts, received, n / 2, n);
        int width = low.x2.length;
        Tally[] tallies = new Tally[2];
        double[][] fitted = new double[2][width];
        int[] firstWith = new int[4];
        for (int least = 0; least < firstWith.length; least++) {
            while (firstWith[least] < width && low.size[firstWith[least]] < least) {
                firstWith[least]++;
            }
        }
        for (int pass = 0; pass < 2; pass++) {
            // A sparse first pass sets the range of the bins.
            for (int c = 0; c < 2; c++) {
                tallies[c] = pass == 0 ? new Tally(0, 0) : tallies[c].spanning();
            }
            for (int h = 0; h < high.x2.length; h += pass == 0 && high.x2.length > 64 ? 31 : 1) {
                solve(low, high, h, fitted[0], fitted[1]);
                int first = firstWith[Math.max(0, 3 - high.size[h])];
                for (int c = 0; c < 2; c++) {
                    tallies[c].add(fitted[c], first);
                }
            }
        }
        return new Subsets(tallies[0].count, n > 2 * HALF, tallies[0].histogram(), tallies[1].histogram());
    }

    private static Sums sums(double[] x, double[] y, int from, int to) {
        Random random = new Random(from);
        List<BitSet> subsets = new ArrayList<>();
        for (long s = 0; s < 1L << Math.min(HALF, to - from); s++) {
            subsets.add(BitSet.valueOf(
                            to - from > HALF
                                    ? random.longs((to - from + 63) / 64).toArray()
                                    : new long[] {s})
                    .get(0, to - from));
        }
        subsets.sort(Comparator.comparingInt(BitSet::cardinality));
        Sums sums = new Sums(subsets.size());
        for (int s = 0; s < subsets.size(); s++) {
            for (int i = subsets.get(s).nextSetBit(0);
                    i >= 0;
                    i = subsets.get(s).nextSetBit(i + 1)) {
                double count = x[from + i];
                sums.x2[s] += count * count;
                sums.x3[s] += count * count * count;
                sums.x4[s] += count * count * count * count;
                sums.xy[s] += count * y[from + i];
                sums.x2y[s] += count * count * y[from + i];
                sums.size[s]++;
            }
        }
        return sums;
    }

    private static void solve(Sums low, Sums high, int h, double[] a1, double[] a2) {
        eliminate(low.x2, low.x3, low.x4, high.x2[h], high.x3[h], high.x4[h], a1);
        quotient(low.x2, low.x3, low.xy, low.x2y, high.x2[h], high.x3[h], high.xy[h], high.x2y[h], a1, a2);
        substitute(low.x2, low.x3, low.xy, high.x2[h], high.x3[h], high.xy[h], a2, a1);
    }

    private static void eliminate(
            double[] x2, double[] x3, double[] x4, double h2, double h3, double h4, double[] determinant) {
        for (int s = 0; s < determinant.length; s++) {
            determinant[s] = (x2[s] + h2) * (x4[s] + h4) - (x3[s] + h3) * (x3[s] + h3);
        }
    }

    private static void quotient(
            double[] x2,
            double[] x3,
            double[] xy,
            double[] x2y,
            double h2,
            double h3,
            double hy,
            double h2y,
            double[] determinant,
            double[] a2) {
        for (int s = 0; s < a2.length; s++) {
            a2[s] = ((x2[s] + h2) * (x2y[s] + h2y) - (x3[s] + h3) * (xy[s] + hy)) / determinant[s];
        }
    }

    private static void substitute(
            double[] x2, double[] x3, double[] xy, double h2, double h3, double hy, double[] a2, double[] a1) {
        for (int s = 0; s < a1.length; s++) {
            a1[s] = (xy[s] + hy - a2[s] * (x3[s] + h3)) / (x2[s] + h2);
        }
    }

    private static final class Tally {
        private final double centre;
        private final double reach;
        private final int[] bins = new int[BINS];
        private long count;
        private double sum;
        private double squares;

        Tally(double centre, double reach) {
            this.centre = centre;
            this.reach = reach;
        }

        void add(double[] values, int from) {
            double scale = reach > 0 ? BINS / (2 * reach) : 0;
            double rowSum = 0;
            double rowSquares = 0;
            for (int s = from; s < values.length; s++) {
                double off = values[s] - centre;
                rowSum += off;
                rowSquares += off * off;
                bins[Math.max(0, Math.min(BINS - 1, (int) (off * scale + BINS / 2.0)))]++;
            }
            sum += rowSum;
            squares += rowSquares;
            count += values.length - from;
        }

        Tally spanning() {
            Histogram rough = histogram();
            return new Tally(rough.mean(), SPAN_DEVIATIONS * rough.deviation());
        }

        Histogram histogram() {
            double mean = sum / (double) count;
            return new Histogram(
                    centre + mean,
                    Math.sqrt(Math.max(0, squares / (double) count - mean * mean)),
                    centre - reach,
                    centre + reach,
                    bins);
        }
    }
}
