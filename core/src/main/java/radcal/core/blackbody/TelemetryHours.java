package radcal.core.blackbody;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Groups;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.monitoring.Figure;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;

/**
 * A channel's telemetry of one month, as means by the hour: one upload's, or all uploads'.
 *
 * @param quantities what each hour has after its count of rows
 * @param hours by hours since 1970
 */
public record TelemetryHours(List<String> quantities, SortedMap<Integer, double[]> hours) {
    /** The blackbody's count less the space count. */
    public static final String RESPONSE = "response";

    /** The radiance of the blackbody's thermometer over that, which needs no transform. */
    public static final String GAIN = "gain";

    public static final String SPACE = "dn_space";
    public static final String BLACKBODY = "t_blackbody";

    /** Marks the series of days whose rows do not go round the clock, and so have part of the daily cycle in their mean. */
    public static final String PARTIAL = " by part days";

    /** The hours of a day go round the clock when the mean of their directions on its face is shorter than this. */
    private static final double BALANCED = 0.1;

    private static final int HOUR = 3600;

    /** One of a row's quantities; NaN for the temperature of a mirror that it lacks. */
    public static ToDoubleFunction<Telemetry> quantity(String name, SpectralResponse response) {
        String mirror = name.substring("t_".length());
        return switch (name) {
            case RESPONSE -> row -> row.dnBlackbody() - row.dnSpace();
            case GAIN -> row -> row.gain(row.dnBlackbody(), response.radiance(row.tBlackbody()));
            case SPACE -> Telemetry::dnSpace;
            case BLACKBODY -> Telemetry::tBlackbody;
            default -> row -> row.mirror(mirror);
        };
    }

    /** What a daily series is, for people. */
    public static String title(String series) {
        String name = series.replace(PARTIAL, "");
        return switch (name) {
                    case RESPONSE -> "Blackbody count less space count";
                    case GAIN -> "Gain by the blackbody's thermometer";
                    case SPACE -> "Space count";
                    case BLACKBODY -> "Temperature of the blackbody";
                    default -> "Temperature of the " + name.substring("t_".length()) + " mirror";
                }
                + (name.equals(series) ? "" : ", on days without rows round the clock");
    }

    public static String unit(String series) {
        return series.startsWith("t_") ? "K" : series.startsWith(GAIN) ? "mW/(m² sr cm⁻¹) per count" : "counts";
    }

    public static int hourOf(double time) {
        return (int) Math.floor(time / HOUR);
    }

    /** From at least one row, all with the same mirrors. */
    public static TelemetryHours of(List<Telemetry> rows, SpectralResponse response) {
        List<String> quantities = Stream.concat(
                        Stream.of(RESPONSE, GAIN, SPACE, BLACKBODY),
                        rows.get(0).mirrors().keySet().stream().map(mirror -> "t_" + mirror))
                .distinct()
                .sorted()
                .toList();
        List<ToDoubleFunction<Telemetry>> values =
                quantities.stream().map(name -> quantity(name, response)).toList();
        SortedMap<Integer, double[]> hours = new TreeMap<>();
        Groups.of(rows, row -> hourOf(row.time())).forEach((hour, own) -> {
            double[] sums = new double[1 + values.size()];
            sums[0] = own.size();
            for (int q = 0; q < values.size(); q++) {
                ToDoubleFunction<Telemetry> value = values.get(q);
                for (int r = 0; r < own.size(); r++) {
                    sums[1 + q] += value.applyAsDouble(own.get(r));
                }
            }
            hours.put(hour, sums);
        });
        return means(quantities, hours);
    }

    private static TelemetryHours means(List<String> quantities, SortedMap<Integer, double[]> hours) {
        for (double[] sums : hours.values()) {
            for (int q = 1; q < sums.length; q++) {
                sums[q] = Text.rounded(sums[q] / sums[0], 7);
            }
        }
        return new TelemetryHours(quantities, hours);
    }

    /** On the quantities that all parts have. */
    public static TelemetryHours sum(List<TelemetryHours> parts) {
        List<String> shared = parts.stream()
                .limit(1)
                .flatMap(part -> part.quantities.stream())
                .filter(name -> parts.stream().allMatch(part -> part.quantities.contains(name)))
                .toList();
        SortedMap<Integer, double[]> hours = new TreeMap<>();
        for (TelemetryHours part : parts) {
            int[] places = shared.stream().mapToInt(part.quantities::indexOf).toArray();
            part.hours.forEach((hour, means) -> {
                double[] sums = hours.computeIfAbsent(hour, unused -> new double[1 + shared.size()]);
                sums[0] += means[0];
                for (int q = 0; q < places.length; q++) {
                    sums[1 + q] += means[0] * means[1 + places[q]];
                }
            });
        }
        return means(shared, hours);
    }

    /** One quantity, in the order of the hours. */
    public double[] series(String quantity) {
        int place = quantities.indexOf(quantity);
        return hours.values().stream()
                .mapToDouble(means -> place < 0 ? Double.NaN : means[1 + place])
                .toArray();
    }

    /** A day's medians over its hours, which a glitch does not move. */
    public Map<String, Figure> figures(LocalDate date) {
        int first = hourOf(Times.of(date));
        SortedMap<Integer, double[]> day = hours.subMap(first, first + 24);
        double lean = Math.hypot(
                Moments.of(day.keySet(), hour -> Math.cos(Math.PI * hour / 12)).mean(),
                Moments.of(day.keySet(), hour -> Math.sin(Math.PI * hour / 12)).mean());
        Map<String, Figure> figures = new TreeMap<>();
        IntStream.range(0, quantities.size())
                .forEach(q -> figures.put(
                        quantities.get(q) + (lean < BALANCED ? "" : PARTIAL),
                        Figure.of(
                                Moments.median(day.values().stream()
                                        .mapToDouble(means -> means[1 + q])
                                        .toArray()),
                                Double.NaN)));
        return figures;
    }
}
