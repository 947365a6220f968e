package radcal.core.omb;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Times;

/**
 * The window channels' O−B before cloud is screened, as a histogram that adds over granules. Screening takes a gross fault for cloud, so
 * only this and the yield can show one. Cloud only cools, which leaves the clear footprints at the warm end.
 *
 * @param eligible the footprints whose place does not rule them out
 * @param bins their counts by tenth of a kelvin
 * @param fovs their counts by field of view
 */
public record Unscreened(long eligible, long clear, SortedMap<Integer, Long> bins, SortedMap<Integer, Long> fovs) {
    private static final int BINS_PER_KELVIN = 10;

    /** Beyond this many kelvin the bins are 2 K wide, and they end at ten times as much. */
    private static final int FINE_KELVIN = 10;

    /** A granule's, by day. */
    public static SortedMap<LocalDate, Unscreened> of(Footprints footprints, Omb.Result result) {
        SortedMap<LocalDate, Unscreened> days = new TreeMap<>();
        IntStream.range(0, footprints.count())
                .filter(f -> !Float.isNaN(result.unscreened()[f]))
                .boxed()
                .collect(Collectors.groupingBy(f -> Times.date(footprints.at(Footprints.Field.TIME, f))))
                .forEach((date, own) -> days.put(
                        date,
                        new Unscreened(
                                own.size(),
                                own.stream()
                                        .filter(f -> !Float.isNaN(result.windowDeparture()[f]))
                                        .count(),
                                own.stream()
                                        .map(f -> result.unscreened()[f])
                                        .filter(Float::isFinite)
                                        .collect(Collectors.groupingBy(
                                                Unscreened::bin, TreeMap::new, Collectors.counting())),
                                own.stream()
                                        .map(f -> footprints.at(Footprints.Field.FOV, f))
                                        .filter(Double::isFinite)
                                        .collect(Collectors.groupingBy(
                                                Double::intValue, TreeMap::new, Collectors.counting())))));
        return days;
    }

    private static int bin(float kelvin) {
        return Math.abs(kelvin) < FINE_KELVIN
                ? Math.round(BINS_PER_KELVIN * kelvin)
                : 2 * BINS_PER_KELVIN * Math.round(Math.max(-10 * FINE_KELVIN, Math.min(10 * FINE_KELVIN, kelvin)) / 2);
    }

    public static Unscreened sum(List<Unscreened> parts) {
        return new Unscreened(
                parts.stream().mapToLong(Unscreened::eligible).sum(),
                parts.stream().mapToLong(Unscreened::clear).sum(),
                total(parts, Unscreened::bins),
                total(parts, Unscreened::fovs));
    }

    private static SortedMap<Integer, Long> total(
            List<Unscreened> parts, Function<Unscreened, Map<Integer, Long>> counts) {
        SortedMap<Integer, Long> total = new TreeMap<>();
        parts.forEach(part -> counts.apply(part).forEach((bin, count) -> total.merge(bin, count, Long::sum)));
        return total;
    }

    /** The O−B under which some share of the footprints lies; NaN if there are none. */
    double quantile(double share) {
        double left = share
                * (double) bins.values().stream().mapToLong(count -> count).sum();
        for (Map.Entry<Integer, Long> bin : bins.entrySet()) {
            left -= (double) bin.getValue();
            if (left <= 0) {
                return (bin.getKey() + 0.5 + left / (double) bin.getValue()) / BINS_PER_KELVIN;
            }
        }
        return Double.NaN;
    }
}
