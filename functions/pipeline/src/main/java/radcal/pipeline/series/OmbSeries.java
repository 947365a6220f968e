package radcal.pipeline.series;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Departures;
import radcal.core.omb.OmbFigures;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Inline;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/** A sounder's series of observation less background. */
public record OmbSeries(String instrument) {
    /** One key channel's figures on a day, or in a granule. */
    public record KeyChannel(double wavenumber, long count, double meanK, double stdK) {}

    /** The standard deviation of the daily means over the last few days. */
    public record Stability(
            LocalDate lastDay, int days, @Inline DailyBias.ByChannel channels, List<OfFov> byFov) {
        /** Of at least one day. */
        public static Stability of(LocalDate lastDay, List<Day> days) {
            return new Stability(
                    lastDay,
                    days.size(),
                    DailyBias.stability(days.stream().map(Day::bias).toList()),
                    days.stream()
                            .flatMap(day -> day.byFov.stream())
                            .collect(Collectors.groupingBy(
                                    one -> List.of(one.fov, one.wavenumber), LinkedHashMap::new, Collectors.toList()))
                            .values()
                            .stream()
                            .filter(means -> means.size() > 1)
                            .map(means -> new OfFov(
                                    means.get(0).fov,
                                    means.get(0).wavenumber,
                                    Math.rint(1e5
                                                    * Math.sqrt(Moments.of(means, OfFov::valueK)
                                                                    .squares()
                                                            / means.size()))
                                            / 1e5))
                            .toList());
        }
    }

    /** A figure of one field of view in a key channel. */
    public record OfFov(int fov, double wavenumber, double valueK) {}

    /** The document of a day: its {@link DailyBias}, and each field of view's mean. */
    public record Day(@Inline DailyBias bias, List<OfFov> byFov) {
        public static Day of(Departures departures, double[] keyChannelsCm) {
            int[] keys = OmbFigures.keyChannels(keyChannelsCm, departures.wavenumbers());
            return new Day(
                    DailyBias.of(departures),
                    departures.group("fov").entrySet().stream()
                            .flatMap(fov -> Arrays.stream(keys)
                                    .filter(k -> fov.getValue().count()[k] > 0)
                                    .mapToObj(k -> new OfFov(
                                            (int) fov.getKey().number(),
                                            departures.wavenumbers()[k],
                                            Math.rint(1e5 * fov.getValue().mean(k)) / 1e5)))
                            .toList());
        }
    }

    /** A day's mean O−B less a reference sounder's, by channel. */
    public record Difference(String reference, @Inline DailyBias.ByChannel channels) {
        public MeanDifference mean() {
            SortedMap<Integer, Double> stretches = IntStream.range(0, channels.wavenumber().length)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            k -> MeanDifference.STRETCH_CM
                                    * (int) (channels.wavenumber()[k] / MeanDifference.STRETCH_CM),
                            TreeMap::new,
                            Collectors.averagingDouble(k -> channels.valueK()[k])));
            stretches.replaceAll((from, kelvin) -> Math.rint(1000 * kelvin) / 1000);
            return new MeanDifference(reference, Moments.of(channels.valueK()).mean(), stretches);
        }
    }

    /** The same as the mean over all channels, and over stretches by their lower edge, since opposite changes cancel in the former. */
    public record MeanDifference(String reference, double meanK, SortedMap<Integer, Double> stretchesK) {
        public static final int STRETCH_CM = 250;
    }

    /** A day's mean O−B in equal stretches of the spectrum from some wavenumber on; NaN where there is no channel. */
    public record Strip(double fromCm, double[] meanK) {
        public static final double STEP_CM = 5;

        public static Strip of(DailyBias day) {
            double[] channels = day.wavenumber();
            double from = channels.length == 0 ? 0 : STEP_CM * Math.floor(channels[0] / STEP_CM);
            double[] sums =
                    new double[channels.length == 0 ? 0 : (int) ((channels[channels.length - 1] - from) / STEP_CM) + 1];
            int[] counts = new int[sums.length];
            for (int k = 0; k < channels.length; k++) {
                int place = (int) ((channels[k] - from) / STEP_CM);
                sums[place] += day.meanK()[k];
                counts[place]++;
            }
            Arrays.setAll(sums, place -> Math.rint(1000 * sums[place] / counts[place]) / 1000);
            return new Strip(from, sums);
        }
    }

    private String key(String name) {
        return Keys.SERIES.of(instrument, "omb/" + name);
    }

    /** The key of a day's {@link DailyBias}. */
    public String daily(LocalDate date) {
        return key("daily/" + date);
    }

    public Keyed<KeyChannel[]> keyChannels() {
        return Keyed.days(key("series"), KeyChannel[].class);
    }

    /** The days of a month in the map of O−B. */
    public Keyed<Strip> map(YearMonth month) {
        return Keyed.days(key("map/" + month), Strip.class);
    }

    public Keyed<Alert[]> alerts() {
        return Keyed.days(key("alerts"), Alert[].class);
    }

    /** The key of the {@link Stability}. */
    public String stability() {
        return key("stability");
    }

    /** The key of a day's {@link Difference}. */
    public String difference(LocalDate date) {
        return key("double-difference/" + date);
    }

    public Keyed<MeanDifference> differences() {
        return Keyed.days(key("double-difference"), MeanDifference.class);
    }
}
