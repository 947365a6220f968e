package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** A band's bias by local time and by view angle, each where it is significant. They are fitted together, since a geostationary imager's angle goes with the longitude and so with the hour. */
public record BiasCurves(Optional<LocalTimes> localTimes, Optional<ZenithBias> zenithBias) {
    private static final double SIGMAS = 4;
    private static final double LEAST_KELVIN = 0.05;
    /** A bin whose scenes are too alike to give a gradient better than this, in kelvin per kelvin, gets none. */
    private static final double LOOSEST_GRADIENT = 0.005;

    private static final int ROUNDS = 8;

    private static final Axis<LocalTimes.Hour> HOUR =
            new Axis<>(BinSums::hour, 1, CorrectionErrors.LEAST_DAYS, LocalTimes.Hour::new);
    /** One day has all angles, so what its pairs share does not pass for an effect of them. */
    private static final Axis<ZenithBias.Angle> ZENITH = new Axis<>(BinSums::zenith, 10, 1, ZenithBias.Angle::new);

    private interface Maker<P> {
        P of(double place, long count, double biasK, double uncertaintyK, double sceneK, double perKelvin);
    }

    /** With the width of a bin, and the days on which it must have pairs. */
    private record Axis<P extends BiasCurve.Point>(
            ToDoubleFunction<BinSums> sum, double width, int leastDays, Maker<P> maker) {
        double place(BinSums sums) {
            return sum.applyAsDouble(sums) / sums.weight();
        }

        /** -1 where the place is not known. */
        int bin(double place) {
            return Double.isNaN(place) ? -1 : (int) (place / width);
        }

        /** Some days' sums without the bias of some points. */
        List<List<BinSums>> without(List<List<BinSums>> days, List<P> points) {
            Map<Integer, Double> biases = new HashMap<>();
            points.forEach(point -> biases.put(bin(point.place()), point.biasK()));
            return days.stream()
                    .map(day -> day.stream()
                            .map(sums -> sums.less(biases.getOrDefault(bin(place(sums)), 0.0)))
                            .toList())
                    .toList();
        }

        /** None unless some bin differs significantly from the median one. */
        List<P> fit(List<List<BinSums>> days, ToDoubleFunction<BinSums> left, int leastPairs) {
            SortedMap<Integer, List<BinSums>> bins = new TreeMap<>();
            days.forEach(day -> day.stream()
                    .collect(Collectors.toMap(sums -> bin(place(sums)), sums -> sums, BinSums::plus))
                    .forEach((bin, sums) -> bins.computeIfAbsent(bin, unused -> new ArrayList<>())
                            .add(sums)));
            bins.remove(-1);
            bins.values().removeIf(own -> own.size() < leastDays || total(own).count() < Math.max(2, leastPairs));
            if (bins.size() < 2) {
                return List.of();
            }
            // The line already has the gradient of all bins together.
            double gradient = total(
                            bins.values().stream().map(BiasCurves::total).toList())
                    .gradient();
            boolean tilted = bins.values().stream()
                    .map(BiasCurves::total)
                    .anyMatch(sums -> Math.abs(sums.gradient() - gradient) > SIGMAS * sums.gradientError());
            List<P> points = bins.values().stream()
                    .map(own -> {
                        BinSums sums = total(own);
                        double byDay = own.size() < CorrectionErrors.LEAST_DAYS
                                ? 0
                                : CorrectionErrors.ofMean(own.stream()
                                        .map(day -> new double[] {day.weight(), left.applyAsDouble(day)})
                                        .toList());
                        return maker.of(
                                place(sums),
                                sums.count(),
                                left.applyAsDouble(sums),
                                Math.max(sums.biasError(), byDay),
                                sums.meanKelvin(),
                                tilted && sums.gradientError() < LOOSEST_GRADIENT ? sums.gradient() - gradient : 0);
                    })
                    .toList();
            P median = points.stream()
                    .sorted(Comparator.comparingDouble(BiasCurve.Point::biasK))
                    .toList()
                    .get(points.size() / 2);
            return points.stream()
                            .anyMatch(one -> Math.abs(one.biasK() - median.biasK())
                                    > Math.max(
                                            LEAST_KELVIN,
                                            SIGMAS * Math.hypot(one.uncertaintyK(), median.uncertaintyK())))
                    ? points
                    : List.of();
        }
    }

    /** The name of a pair's bin. */
    static String bin(double hour, double zenith) {
        return HOUR.bin(hour) + " " + ZENITH.bin(zenith);
    }

    /** What some days' pairs leave of a line. */
    public static BiasCurves fit(List<PairDetails> details, Correction line, Band band, int leastPairs) {
        List<List<BinSums>> days =
                details.stream().map(day -> List.copyOf(day.hours().values())).toList();
        ToDoubleFunction<BinSums> left =
                some -> band.temperature(line.apply(band.radiance(some.meanKelvin() + some.meanBias() / 2), band)
                                .radiance())
                        - (some.meanKelvin() - some.meanBias() / 2);
        List<LocalTimes.Hour> hours = HOUR.fit(days, left, leastPairs);
        List<ZenithBias.Angle> angles = ZENITH.fit(HOUR.without(days, hours), left, leastPairs);
        for (int round = 0; round < ROUNDS && !angles.isEmpty(); round++) {
            hours = HOUR.fit(ZENITH.without(days, angles), left, leastPairs);
            angles = ZENITH.fit(HOUR.without(days, hours), left, leastPairs);
            if (hours.isEmpty()) {
                break;
            }
        }
        return new BiasCurves(
                Optional.of(hours).filter(some -> !some.isEmpty()).map(LocalTimes::new),
                Optional.of(angles).filter(some -> !some.isEmpty()).map(ZenithBias::new));
    }

    private static BinSums total(List<BinSums> all) {
        return all.stream().reduce(BinSums::plus).orElseThrow();
    }

    /** Takes both from a radiance that the line has corrected; an hour or an angle may be NaN. */
    public Correction.Corrected apply(Correction.Corrected corrected, double hour, double zenith, Band band) {
        Correction.Corrected timely =
                localTimes.isEmpty() ? corrected : localTimes.get().apply(corrected, hour, band);
        return zenithBias.isEmpty() ? timely : zenithBias.get().apply(timely, zenith, band);
    }

    /** What they add to the budget of the line alone. */
    public Map<String, Double> unknownK() {
        Map<String, Double> terms = new TreeMap<>();
        localTimes.ifPresent(curve -> terms.put("local_time", curve.unknownK()));
        zenithBias.ifPresent(curve -> terms.put("view_angle", curve.unknownK()));
        return terms;
    }
}
