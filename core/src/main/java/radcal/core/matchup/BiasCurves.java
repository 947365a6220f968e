package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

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
            if (points.isEmpty()) {
                return days;
            }
            Map<Integer, Double> biases = new HashMap<>();
            points.forEach(point -> biases.put(bin(point.place()), point.biasK()));
            return days.stream()
                    .map(day -> day.stream()
                            .map(sums -> sums.less(biases.getOrDefault(bin(place(sums)), 0.0)))
                            .toList())
                    .toList();
        }

        /** For each bin in order, its sums on each day that has some. */
        private List<List<BinSums>> byBin(List<List<BinSums>> days) {
            List<List<BinSums>> bins = new ArrayList<>();
            BitSet today = new BitSet();
            for (List<BinSums> day : days) {
                today.clear();
                for (BinSums sums : day) {
                    int bin = bin(place(sums));
                    while (bins.size() <= bin) {
                        bins.add(new ArrayList<>());
                    }
                    if (bin >= 0) {
                        List<BinSums> own = bins.get(bin);
                        own.add(today.get(bin) ? own.remove(own.size() - 1).plus(sums) : sums);
                        today.set(bin);
                    }
                }
            }
            return bins;
        }

        /** None unless some bin differs significantly from the median one. */
        List<P> fit(List<List<BinSums>> days, ToDoubleFunction<BinSums> left, int leastPairs) {

            List<List<BinSums>> filled = new ArrayList<>();
            List<BinSums> totals = new ArrayList<>();
            for (List<BinSums> own : byBin(days)) {
                BinSums sums = BinSums.total(own);
                if (own.size() >= leastDays && sums.count() >= Math.max(2, leastPairs)) {
                    filled.add(own);
                    totals.add(sums);
                }
            }
            if (totals.size() < 2) {
                return List.of();
            }
            // The line already has the gradient of all bins together.
            double gradient = BinSums.total(totals).gradient();
            boolean tilted = totals.stream()
                    .anyMatch(sums -> Math.abs(sums.gradient() - gradient) > SIGMAS * sums.gradientError());
            double[] biases = totals.stream().mapToDouble(left).toArray();
            DoubleSummaryStatistics range = Arrays.stream(biases).summaryStatistics();
            if (range.getMax() - range.getMin() <= LEAST_KELVIN) {
                return List.of();
            }
            List<P> points = new ArrayList<>();
            for (int b = 0; b < biases.length; b++) {
                BinSums sums = totals.get(b);
                List<BinSums> own = filled.get(b);
                double byDay = own.size() < CorrectionErrors.LEAST_DAYS
                        ? 0
                        : CorrectionErrors.ofMean(own, BinSums::weight, left);
                points.add(maker.of(
                        place(sums),
                        sums.count(),
                        biases[b],
                        Math.max(sums.biasError(), byDay),
                        sums.meanKelvin(),
                        tilted && sums.gradientError() < LOOSEST_GRADIENT ? sums.gradient() - gradient : 0));
            }
            P median = points.stream()
                    .sorted(Comparator.comparingDouble(BiasCurve.Point::biasK))
                    .toList()
                    .get(points.size() / 2);
            return points.stream()
                            .anyMatch(one -> Math.abs(one.biasK() - median.biasK())
                                    > Math.max(
                                            LEAST_KELVIN,
                                            SIGMAS * Math.hypot(one.uncertaintyK(), median.uncertaintyK())))
                    ? List.copyOf(points)
                    : List.of();
        }
    }

    /** The number of a pair's bin. */
    static int bin(double hour, double zenith) {
        return 100 * (HOUR.bin(hour) + 1) + ZENITH.bin(zenith) + 1;
    }

    /** A bin as it is stored. */
    static String name(int bin) {
        return (bin / 100 - 1) + " " + (bin % 100 - 1);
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
