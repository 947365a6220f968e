package radcal.core.omb;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radcal.core.radiometry.Planck;

/** The mean observed and simulated radiance of some footprints. A channel counts where both are known, and is NaN without any. */
record MeanPair(double[] wavenumbers, double[] observed, double[] simulated) {
    /** From brightness temperatures on the same channels. */
    static MeanPair of(Spectra observed, Spectra simulated, List<Integer> footprints) {
        double[] wavenumbers = observed.wavenumbers();
        MeanPair sums = new MeanPair(wavenumbers, new double[wavenumbers.length], new double[wavenumbers.length]);
        int[] counts = new int[wavenumbers.length];
        float[] seen = new float[wavenumbers.length];
        float[] modelled = new float[wavenumbers.length];
        for (int f : footprints) {
            observed.rows().read(f, seen);
            simulated.rows().read(f, modelled);
            sums.add(seen, modelled, counts);
        }
        for (int k = 0; k < counts.length; k++) {
            sums.observed[k] /= counts[k];
            sums.simulated[k] /= counts[k];
        }
        return sums;
    }

    private void add(float[] seen, float[] modelled, int[] counts) {
        for (int k = 0; k < counts.length; k++) {
            if (!Float.isNaN(seen[k] + modelled[k])) {
                observed[k] += Planck.radiance(wavenumbers[k], seen[k]);
                simulated[k] += Planck.radiance(wavenumbers[k], modelled[k]);
                counts[k]++;
            }
        }
    }

    /** The mean of several, each with the same weight. */
    static MeanPair mean(Collection<MeanPair> pairs) {
        double[] wavenumbers = pairs.iterator().next().wavenumbers;
        MeanPair mean = new MeanPair(wavenumbers, new double[wavenumbers.length], new double[wavenumbers.length]);
        for (int k = 0; k < wavenumbers.length; k++) {
            int count = 0;
            for (MeanPair pair : pairs) {
                if (!Double.isNaN(pair.observed[k])) {
                    mean.observed[k] += pair.observed[k];
                    mean.simulated[k] += pair.simulated[k];
                    count++;
                }
            }
            mean.observed[k] /= count;
            mean.simulated[k] /= count;
        }
        return mean;
    }

    /** At most so many of some footprints, evenly spread. */
    static List<Integer> sample(List<Integer> footprints, int most) {
        int count = Math.min(most, footprints.size());
        return IntStream.range(0, count)
                .mapToObj(i -> footprints.get((int) ((long) i * footprints.size() / count)))
                .toList();
    }

    /** The channels between two indices on an even grid, with NaN in its gaps; empty if they lie on none, or are few of it. */
    Optional<MeanPair> even(int from, int to) {
        double step = IntStream.range(from + 1, to)
                .mapToDouble(k -> wavenumbers[k] - wavenumbers[k - 1])
                .min()
                .orElse(Double.NaN);
        double span = wavenumbers[to - 1] - wavenumbers[from];
        int count = (int) Math.round(span / step) + 1;
        if (count < 2 || count > 2 * (to - from)) {
            return Optional.empty();
        }
        double exact = span / (count - 1);
        MeanPair even = new MeanPair(new double[count], new double[count], new double[count]);
        Arrays.setAll(even.wavenumbers, i -> wavenumbers[from] + i * exact);
        Arrays.fill(even.observed, Double.NaN);
        Arrays.fill(even.simulated, Double.NaN);
        for (int k = from; k < to; k++) {
            int at = (int) Math.round((wavenumbers[k] - wavenumbers[from]) / exact);
            if (Math.abs(wavenumbers[k] - even.wavenumbers[at]) > Spectra.SAME_CHANNEL) {
                return Optional.empty();
            }
            even.observed[at] = observed[k];
            even.simulated[at] = simulated[k];
        }
        return Optional.of(even);
    }
}
