package radcal.core.omb;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.monitoring.Figure;
import radcal.core.statistics.Moments;

/** A sounder's day as the figures that are watched. A series is named by what it measures, and then by where. */
public final class OmbFigures {
    /** The mean O−B of a stretch of channels, named by its lower edge. */
    public static final String BIAS = "bias ";

    /** That of a key channel. */
    public static final String CHANNEL = "channel ";

    public static final String SPREAD = "spread ";

    /** One field of view less the median of the others, named by its number and its band. */
    public static final String FOV = "fov ";

    /** A stretch's O−B less the reference sounder's. */
    public static final String DIFFERENCE = "difference ";

    /** The same for the reference, against a sounder that follows it. It only tells the model's changes from the instrument's. */
    public static final String FOLLOWER = "follower ";

    /** The O−B of the channel that is farthest out in a stretch, on the days on which that is a kelvin or more. */
    public static final String GROSS = "gross ";

    public static final String WARM_END = "unscreened";
    public static final String YIELD = "yield";
    public static final String COUNT = "count";

    public static final int STRETCH_CM = 25;
    public static final int SPREAD_CM = 100;

    /** The upper ends of the long-wave and the mid-wave band, cm⁻¹. */
    private static final double[] BAND_ENDS = {1200, 2000};

    private static final List<String> BANDS = List.of("long-wave", "mid-wave", "short-wave");

    /** Fewer footprints say nothing of the yield or of the warm end. */
    private static final int LEAST_FOOTPRINTS = 30;

    private static final double KEY_TOLERANCE = 1;

    private OmbFigures() {}

    /** What a series is, for people. */
    public static String title(String series) {
        String[] words = series.split(" ", 3);
        String kind = words.length == 1 ? series : words[0] + " ";
        IntFunction<String> stretch =
                width -> Text.of("from {} to {} cm⁻¹", words[1], Integer.parseInt(words[1]) + width);
        return switch (kind) {
            case BIAS -> "Mean O−B " + stretch.apply(STRETCH_CM);
            case CHANNEL -> "O−B at " + words[1] + " cm⁻¹";
            case SPREAD -> "Standard deviation of O−B " + stretch.apply(SPREAD_CM);
            case FOV -> Text.of("O−B of field of view {} less that of the others, in the {} band", words[1], words[2]);
            case DIFFERENCE -> "O−B less the reference sounder's, " + stretch.apply(STRETCH_CM);
            case FOLLOWER -> "O−B less that of the sounder that is compared with it, " + stretch.apply(STRETCH_CM);
            case GROSS -> "O−B of the worst channel " + stretch.apply(STRETCH_CM);
            case WARM_END -> "O−B of the warmest footprints, before cloud is screened";
            case YIELD -> "Clear footprints";
            case COUNT -> "Footprints a day";
            case Coverage.OF_FOV -> "Usable values of field of view " + words[1];
            case Coverage.OF_BAND -> "Usable values in the " + words[1] + " band";
            default -> series;
        };
    }

    public static String unit(String series) {
        return series.equals(YIELD)
                ? "share of all footprints"
                : series.equals(COUNT)
                        ? "footprints"
                        : series.startsWith(Coverage.OF_FOV) || series.startsWith(Coverage.OF_BAND)
                                ? "share of the others' values"
                                : "K";
    }

    /** Whether a series rests on another sounder's data too. */
    public static boolean shared(String series) {
        return series.startsWith(DIFFERENCE) || series.startsWith(FOLLOWER);
    }

    public static Map<String, Figure> of(
            double[] keyChannelsCm,
            double glintFromCm,
            List<double[]> unmodelledCm,
            Optional<Departures> sums,
            Optional<Unscreened> all) {
        Map<String, Figure> figures = new TreeMap<>();
        sums.ifPresent(found -> {
            DailyBias day = DailyBias.of(found);
            IntToDoubleFunction error = k -> error(day, k);
            stretches(day.wavenumber(), STRETCH_CM)
                    .forEach((from, channels) -> figures.put(BIAS + from, mean(channels, k -> day.meanK()[k], error)));
            stretches(day.wavenumber(), SPREAD_CM)
                    .forEach((from, channels) -> figures.put(
                            SPREAD + from,
                            mean(
                                    channels,
                                    k -> day.count()[k] > 1 ? day.stdK()[k] : Double.NaN,
                                    k -> error(day, k) / Math.sqrt(2))));
            Arrays.stream(keyChannels(keyChannelsCm, day.wavenumber()))
                    .forEach(k -> figures.put(
                            CHANNEL + Text.digits(day.wavenumber()[k], 7), Figure.of(day.meanK()[k], error(day, k))));
            farthest(day, unmodelledCm)
                    .forEach((from, k) -> figures.put(GROSS + from, Figure.of(day.meanK()[k], error(day, k))));
            fovs(found, figures);
            figures.putAll(Coverage.of(found, all.map(Unscreened::fovs).orElseGet(TreeMap::new), glintFromCm));
        });
        all.ifPresent(found -> {
            figures.put(COUNT, Figure.of((double) found.eligible(), Double.NaN));
            if (found.eligible() >= LEAST_FOOTPRINTS) {
                figures.put(
                        YIELD,
                        Figure.of(
                                (double) found.clear() / (double) found.eligible(),
                                0.5 / Math.sqrt((double) found.eligible())));
                // Under overcast the warm end is blurred, and so uncertain. A fault moves it and leaves it sharp.
                figures.put(
                        WARM_END, Figure.of(found.quantile(0.95), (found.quantile(0.98) - found.quantile(0.92)) / 2));
            }
        });
        return figures;
    }

    /** The channel of each stretch that is farthest out beyond doubt, of those that the model does not miss, by index. */
    public static Map<Integer, Integer> farthest(DailyBias day, List<double[]> unmodelledCm) {
        IntToDoubleFunction size = k -> Math.abs(day.meanK()[k]) - 3 * error(day, k);
        Map<Integer, Integer> farthest = new TreeMap<>();
        IntStream.range(0, day.wavenumber().length)
                .filter(k -> size.applyAsDouble(k) >= 1
                        && unmodelledCm.stream()
                                .noneMatch(range -> day.wavenumber()[k] >= range[0] && day.wavenumber()[k] <= range[1]))
                .forEach(k -> farthest.merge(
                        stretchOf(day.wavenumber()[k], STRETCH_CM),
                        k,
                        (one, other) -> size.applyAsDouble(other) > size.applyAsDouble(one) ? other : one));
        return farthest;
    }

    /** The double difference by stretch, under some prefix. */
    public static Map<String, Figure> differences(String prefix, DailyBias own, DailyBias other) {
        DailyBias.ByChannel difference = own.doubleDifference(other);
        Map<String, Figure> figures = new TreeMap<>();
        double fewer = Math.sqrt(1
                + Moments.median(Arrays.stream(own.count()).asDoubleStream().toArray())
                        / Moments.median(
                                Arrays.stream(other.count()).asDoubleStream().toArray()));
        stretches(difference.wavenumber(), STRETCH_CM)
                .forEach((from, channels) -> figures.put(
                        prefix + from,
                        mean(
                                channels,
                                k -> difference.valueK()[k],
                                k -> fewer
                                        * error(
                                                own,
                                                Arrays.binarySearch(
                                                        own.wavenumber(),
                                                        difference.wavenumber()[k])))));
        return figures;
    }

    /** A single footprint shows no scatter, and is taken as uncertain by this many kelvin. */
    private static double error(DailyBias day, int channel) {
        return day.count()[channel] > 1 ? day.stdK()[channel] / Math.sqrt((double) day.count()[channel] - 1) : 2;
    }

    public static int stretchOf(double wavenumber, int width) {
        return width * (int) Math.floor(wavenumber / width);
    }

    private static Map<Integer, List<Integer>> stretches(double[] wavenumbers, int width) {
        return IntStream.range(0, wavenumbers.length)
                .boxed()
                .collect(Collectors.groupingBy(k -> stretchOf(wavenumbers[k], width)));
    }

    /** Some channels, by the name of their band. */
    static Map<String, List<Integer>> bands(double[] wavenumbers, IntStream channels) {
        return channels.boxed()
                .collect(Collectors.groupingBy(k -> BANDS.get((int) Arrays.stream(BAND_ENDS)
                        .filter(end -> wavenumbers[k] >= end)
                        .count())));
    }

    /** Neighbouring channels share their footprints' errors, so the error does not shrink with their number. */
    private static Figure mean(List<Integer> channels, IntToDoubleFunction value, IntToDoubleFunction error) {
        return Figure.of(
                Moments.of(channels, value::applyAsDouble).mean(),
                Moments.of(channels, error::applyAsDouble).mean());
    }

    /** Quiet channels weigh most, since cloud that the screening lets through differs from one field of view to the next. */
    private static void fovs(Departures sums, Map<String, Figure> into) {
        Departures.Sums all = sums.at(Departures.ALL);
        double[] wavenumbers = sums.wavenumbers();
        Map<String, List<Integer>> bands =
                bands(wavenumbers, IntStream.range(0, wavenumbers.length).filter(k -> all.count()[k] > 1));
        bands.forEach((band, channels) -> {
            SortedMap<String, Figure> means = new TreeMap<>();
            sums.group("fov").forEach((fov, own) -> {
                double weights = 0;
                double sum = 0;
                double error = 0;
                for (int k : channels) {
                    if (own.count()[k] > 0) {
                        double weight = 1 / (all.std(k) * all.std(k) + 1e-4);
                        weights += weight;
                        sum += weight * (own.mean(k) - all.mean(k));
                        error += weight * all.std(k) / Math.sqrt((double) own.count()[k]);
                    }
                }
                if (weights > 0) {
                    means.put(fov.label(), new Figure(sum / weights, error / weights));
                }
            });
            means.forEach((fov, own) -> into.put(
                    FOV + fov + " " + band,
                    Figure.of(
                            means.size() < 3
                                    ? Double.NaN
                                    : own.value()
                                            - Moments.median(means.entrySet().stream()
                                                    .filter(other ->
                                                            !other.getKey().equals(fov))
                                                    .mapToDouble(other ->
                                                            other.getValue().value())
                                                    .toArray()),
                            own.error())));
        });
    }

    /** The indices of the profile's key channels among some; the middle channel if none is there. */
    public static int[] keyChannels(double[] wanted, double[] wavenumbers) {
        int[] found = Arrays.stream(wanted)
                .mapToInt(v -> Spectra.indexOf(wavenumbers, v, KEY_TOLERANCE))
                .filter(k -> k >= 0)
                .distinct()
                .toArray();
        return found.length > 0 || wavenumbers.length == 0 ? found : new int[] {wavenumbers.length / 2};
    }
}
