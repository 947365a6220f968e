package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/** The O−B of all clear footprints of one day, for the channels that have any. */
public record DailyBias(double[] wavenumber, long[] count, double[] meanK, double[] stdK) {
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

    double countAt(double channel) {
        int k = Spectra.indexOf(wavenumber, channel, Spectra.SAME_CHANNEL);
        return k < 0 ? 0 : (double) count[k];
    }

    /** This mean less a reference sounder's, on the channels of both (Eq. 4). */
    public ByChannel doubleDifference(DailyBias reference) {
        double[] shared =
                Arrays.stream(wavenumber).filter(v -> reference.countAt(v) > 0).toArray();
        return new ByChannel(
                shared,
                Arrays.stream(shared)
                        .map(v -> Math.rint(1e5 * (at(meanK, v) - reference.at(reference.meanK, v))) / 1e5)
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
