package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import radcal.core.statistics.Moments;

/**
 * What is left of a band's bias, after its line, at each local solar time. Geostationary imagers read differently around midnight,
 * when the Sun shines into them. Between the hours that have pairs it is interpolated.
 *
 * @param hours in order
 */
public record LocalTimes(List<LocalTimes.Hour> hours) {
    private static final double SIGMAS = 4;
    private static final double LEAST_KELVIN = 0.05;

    /** An hour whose scenes are too alike to give a gradient better than this, in kelvin per kelvin, gets none. */
    private static final double LOOSEST_GRADIENT = 0.005;

    /** An hour's pairs speak for this long on each side of their mean time. */
    private static final double REACH_HOURS = 0.5;

    /**
     * The bias at one local time, for a scene of {@code sceneK}.
     *
     * @param perKelvin its change with the scene's temperature; 0 unless the pairs show one
     */
    public record Hour(double hour, long count, double biasK, double uncertaintyK, double sceneK, double perKelvin) {
        double at(double kelvin) {
            return biasK + perKelvin * (kelvin - sceneK);
        }
    }

    /** Local solar time in hours, from seconds since 1970 and degrees east. */
    public static double hour(double time, double longitude) {
        double days = time / 86_400 + longitude / 360;
        return Math.min(24 * (days - Math.floor(days)), Math.nextDown(24.0));
    }

    /** Empty unless some hour differs significantly from the median one. An hour needs some pairs, on several days. */
    public static Optional<LocalTimes> fit(List<PairDetails> days, Correction line, Band band, int leastPairs) {
        Map<String, List<BinSums>> byHour = new TreeMap<>();
        days.forEach(day -> day.hours()
                .forEach((hour, sums) -> byHour.computeIfAbsent(hour, unused -> new ArrayList<>())
                        .add(sums)));
        byHour.values()
                .removeIf(own -> own.size() < CorrectionErrors.LEAST_DAYS
                        || own.stream().mapToLong(BinSums::count).sum() < leastPairs);
        if (byHour.size() < 2) {
            return Optional.empty();
        }
        // The line already has the gradient of all hours together.
        double gradient =
                total(byHour.values().stream().map(LocalTimes::total).toList()).gradient();
        boolean tilted = byHour.values().stream()
                .map(LocalTimes::total)
                .anyMatch(sums -> Math.abs(sums.gradient() - gradient) > SIGMAS * sums.gradientError());
        List<Hour> hours = byHour.values().stream()
                .map(own -> {
                    BinSums sums = total(own);
                    ToDoubleFunction<BinSums> left = some ->
                            band.temperature(line.apply(band.radiance(some.meanKelvin() + some.meanBias() / 2), band)
                                            .radiance())
                                    - (some.meanKelvin() - some.meanBias() / 2);
                    double error = Math.max(
                            sums.biasError(),
                            CorrectionErrors.ofMean(own.stream()
                                    .map(day -> new double[] {day.weight(), left.applyAsDouble(day)})
                                    .toList()));
                    return new Hour(
                            sums.hour() / sums.weight(),
                            sums.count(),
                            left.applyAsDouble(sums),
                            error,
                            sums.meanKelvin(),
                            tilted && sums.gradientError() < LOOSEST_GRADIENT ? sums.gradient() - gradient : 0);
                })
                .sorted(Comparator.comparingDouble(Hour::hour))
                .toList();

        Hour median = hours.stream()
                .sorted(Comparator.comparingDouble(Hour::biasK))
                .toList()
                .get(hours.size() / 2);
        return Optional.of(new LocalTimes(hours))
                .filter(unused -> hours.stream()
                        .anyMatch(one -> Math.abs(one.biasK - median.biasK)
                                > Math.max(LEAST_KELVIN, SIGMAS * Math.hypot(one.uncertaintyK, median.uncertaintyK))));
    }

    private static BinSums total(List<BinSums> days) {
        return days.stream().reduce(BinSums::plus).orElseThrow();
    }

    /** The hour whose bias lies farthest from the line. */
    public Hour largest() {
        return hours.stream()
                .max(Comparator.comparingDouble(one -> Math.abs(one.biasK)))
                .orElseThrow();
    }

    /** Takes this bias from a radiance that the line has corrected. At an unknown hour, only the uncertainty grows. */
    public Correction.Corrected apply(Correction.Corrected corrected, double hour, Band band) {
        double kelvin = band.temperature(corrected.radiance());
        if (Double.isNaN(kelvin)) {
            return corrected;
        }
        if (Double.isNaN(hour)) {
            return new Correction.Corrected(
                    corrected.radiance(),
                    Math.hypot(
                            corrected.uncertainty(),
                            Moments.of(hours, Hour::biasK).rms() * band.slope(kelvin)));
        }
        int next = 0;
        while (next < hours.size() && hours.get(next).hour <= hour) {
            next++;
        }
        Hour before = hours.get(Math.floorMod(next - 1, hours.size()));
        Hour after = hours.get(next % hours.size());
        double since = (hour - before.hour + 24) % 24;
        double until = (after.hour - hour + 24) % 24;
        // Where no pair was seen, the bias may be anything between its neighbours'.
        double reach = Math.min(REACH_HOURS, (since + until) / 4);
        double share = Math.max(0, Math.min(1, (since - reach) / (since + until - 2 * reach)));
        double unseen =
                2 * share * (1 - share) * Math.abs(after.biasK - before.biasK) * Math.min(1, (since + until - 1) / 2);
        double error = Math.hypot(before.uncertaintyK + share * (after.uncertaintyK - before.uncertaintyK), unseen);
        return new Correction.Corrected(
                band.radiance(kelvin - before.at(kelvin) - share * (after.at(kelvin) - before.at(kelvin))),
                Math.hypot(corrected.uncertainty(), error * band.slope(kelvin)));
    }
}
