package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/** The O−B of all clear footprints of one day, for the channels that have any. */
public record DailyBias(double[] wavenumber, long[] count, double[] meanK, double[] stdK) {
    /** Two sounders' channels are compared if they lie this close, cm⁻¹. O−B changes little over less than a line's width. */
    private static final double NEARBY_CHANNEL = 1;

    /** Values by channel. */
    public record ByChannel(double[] wavenumber, double[] valueK) {}

    public static DailyBias of(Departures departures) {
        Departures.Sums all = departures.at(Departures.ALL);
        int[] seen = IntStream.range(0, all.count().length)
                .filter(k -> all.count()[k] > 0)
                .toArray();
        return new DailyBias(
                Arrays.stream(seen)
                        .mapToDouble(k -> departures.wavenumbers()[k])
                        .toArray(),
                Arrays.stream(seen).mapToLong(k -> all.count()[k]).toArray(),
                Arrays.stream(seen)
                        .mapToDouble(k -> Math.rint(1e5 * all.mean(k)) / 1e5)
                        .toArray(),
                Arrays.stream(seen)
                        .mapToDouble(k -> Math.rint(1e5 * all.std(k)) / 1e5)
                        .toArray());
    }

    /** One of this day's arrays at a wavenumber; NaN if the day lacks the channel. */
    public double at(double[] values, double channel) {
        int k = Spectra.indexOf(wavenumber, channel, Spectra.SAME_CHANNEL);
        return k < 0 ? Double.NaN : values[k];
    }

    /** This mean less a reference sounder's, on those of its channels that have one of the reference's within 1 cm⁻¹ (Eq. 4). */
    public ByChannel doubleDifference(DailyBias reference) {
        int[] nearest = Arrays.stream(wavenumber)
                .mapToInt(v -> Spectra.indexOf(reference.wavenumber, v, NEARBY_CHANNEL))
                .toArray();
        int[] shared = IntStream.range(0, wavenumber.length)
                .filter(k -> nearest[k] >= 0)
                .toArray();
        return new ByChannel(
                Arrays.stream(shared).mapToDouble(k -> wavenumber[k]).toArray(),
                Arrays.stream(shared)
                        .mapToDouble(k -> Math.rint(1e5 * (meanK[k] - reference.meanK[nearest[k]])) / 1e5)
                        .toArray());
    }

    /** The standard deviation of the daily means, dividing by n, on the last day's channels; NaN with under two days. */
    public static ByChannel stability(List<DailyBias> days) {
        double[] channels = days.get(days.size() - 1).wavenumber;
        return new ByChannel(
                channels,
                Arrays.stream(channels)
                        .map(v -> {
                            Moments means = Moments.of(days, day -> day.at(day.meanK, v));
                            return means.count() < 2
                                    ? Double.NaN
                                    : Math.rint(1e5 * Math.sqrt(means.squares() / (double) means.count())) / 1e5;
                        })
                        .toArray());
    }
}
