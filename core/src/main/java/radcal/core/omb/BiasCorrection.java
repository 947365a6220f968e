package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The bias to subtract from an observation, in kelvin: the channel's, plus its FOV's term, plus its scan position's. The
 * two terms are fitted together, so that uneven sampling does not count one bias twice.
 */
public record BiasCorrection(
        double[] wavenumber,
        long[] count,
        double[] channelK,
        SortedMap<Integer, double[]> fovK,
        SortedMap<Integer, double[]> scanPositionK,
        List<GlintCubic> glint) {
    private static final int SWEEPS = 30;
    private static final double STEPS_PER_KELVIN = 1e4;

    public static BiasCorrection of(Departures departures) {
        Departures.Sums all = departures.at(Departures.ALL);
        int[] channels = IntStream.range(0, all.count().length)
                .filter(k -> all.count()[k] > 0)
                .toArray();
        List<Departures.Bin> bins = Stream.of("fov", "scan_position")
                .flatMap(group -> departures.group(group).keySet().stream())
                .toList();
        double[][] offsets = bins.stream()
                .map(bin -> offsets(departures.at(bin), all, channels))
                .toArray(double[][]::new);
        double[][] mixing = mixing(departures, bins);
        SortedMap<Integer, double[]> fovs = new TreeMap<>();
        SortedMap<Integer, double[]> positions = new TreeMap<>();
        for (int b = 0; b < bins.size(); b++) {
            double[] term = new double[channels.length];
            for (int other = 0; other < bins.size(); other++) {
                add(term, offsets[other], mixing[b][other]);
            }
            (bins.get(b).group().equals("fov") ? fovs : positions)
                    .put((int) bins.get(b).number(), rounded(term));
        }
        return new BiasCorrection(
                Arrays.stream(channels)
                        .mapToDouble(k -> departures.wavenumbers()[k])
                        .toArray(),
                Arrays.stream(channels).mapToLong(k -> all.count()[k]).toArray(),
                rounded(Arrays.stream(channels).mapToDouble(all::mean).toArray()),
                fovs,
                positions,
                GlintCubic.fit(departures));
    }

    /**
     * The bias to subtract at some wavenumbers, for a FOV and scan position; NaN for a channel that has none. A FOV or
     * position without a term of its own gets the channel's mean.
     */
    public double[] at(double[] wavenumbers, double fov, double scanPosition) {
        double[] total = channelK.clone();
        Stream.of(
                        Double.isNaN(fov) ? null : fovK.get((int) fov),
                        Double.isNaN(scanPosition) ? null : scanPositionK.get((int) scanPosition))
                .filter(Objects::nonNull)
                .forEach(term -> add(total, term, 1));
        return Arrays.stream(wavenumbers)
                .mapToInt(v -> Spectra.indexOf(wavenumber, v, Spectra.SAME_CHANNEL))
                .mapToDouble(k -> k < 0 ? Double.NaN : total[k])
                .toArray();
    }

    /**
     * Each bin's term as a mix of all bins' mean offsets, by backfitting. It depends only on how often each FOV met each
     * scan position, so it is found once for all channels.
     */
    private static double[][] mixing(Departures departures, List<Departures.Bin> bins) {
        double[][] together = new double[bins.size()][bins.size()];
        departures.group(Departures.JOINT).forEach((cell, sums) -> {
            String[] labels = cell.label().split(" ", 2);
            int fov = bins.indexOf(new Departures.Bin("fov", labels[0]));
            int position = bins.indexOf(new Departures.Bin("scan_position", labels[1]));
            if (fov >= 0 && position >= 0) {
                together[fov][position] = (double) sums.count()[0];
                together[position][fov] = (double) sums.count()[0];
            }
        });
        double[] totals = Arrays.stream(together)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        double[][] mixing = new double[bins.size()][bins.size()];
        for (int step = 0; step < SWEEPS * bins.size(); step++) {
            int b = step % bins.size();
            Arrays.fill(mixing[b], 0);
            mixing[b][b] = 1;
            for (int other = 0; other < bins.size(); other++) {
                if (together[b][other] > 0) {
                    add(mixing[b], mixing[other], -together[b][other] / totals[b]);
                }
            }
        }
        return mixing;
    }

    private static void add(double[] sum, double[] term, double share) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += share * term[k];
        }
    }

    private static double[] rounded(double[] kelvins) {
        for (int k = 0; k < kelvins.length; k++) {
            kelvins[k] = Math.rint(kelvins[k] * STEPS_PER_KELVIN) / STEPS_PER_KELVIN;
        }
        return kelvins;
    }

    /** A bin's mean less the channel's; 0 where the bin is empty. */
    private static double[] offsets(Departures.Sums bin, Departures.Sums all, int[] channels) {
        double[] offsets = new double[channels.length];
        for (int c = 0; c < channels.length; c++) {
            offsets[c] = bin.count()[channels[c]] > 0 ? bin.mean(channels[c]) - all.mean(channels[c]) : 0;
        }
        return offsets;
    }
}
