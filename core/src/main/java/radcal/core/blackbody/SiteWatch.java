package radcal.core.blackbody;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.monitoring.Spells;
import radcal.core.monitoring.Watch;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Outliers;
import radcal.core.statistics.Regression;

/** Watches a channel's site rows for steps and drift of T_EBB, apart from what the mirrors explain. */
final class SiteWatch {
    private static final double DAY = 86_400;

    /** A buoy's errors are independent from one overpass to the next, and cloud makes outliers, so four rows must agree. */
    private static final double LEAST_STEP_KELVIN = 0.5;

    private static final Rule STEP =
            Rule.steps(LEAST_STEP_KELVIN).withPointsBefore(5).withPointsAfter(4).uncorrelated();

    /** A change that is undone within so many days is weather over the site. */
    private static final double LONGEST_SPELL_DAYS = 60;

    private static final double HARMLESS_KELVIN = 0.5;
    private static final int ROUNDS = 3;

    private SiteWatch() {}

    /** Slopes and steps hide each other, so they are found in turn. Events are in seconds since 1970. */
    static Watch of(List<EbbFit.Point> points, List<String> mirrors, Collection<Double> events, double driftK) {
        Rule rule = STEP.withDrift(driftK, 0)
                .withEventDays(events.stream().map(time -> time / DAY).toList());
        Watch watch = new Watch(rule);
        Set<Double> found = Set.of();
        for (int round = 0; round < ROUNDS && points.size() >= STEP.before() + STEP.after(); round++) {
            NavigableSet<Double> starts = new TreeSet<>(rule.events());
            starts.add(Double.NEGATIVE_INFINITY);
            starts.addAll(found);
            double[] levels = withoutMirrors(points, mirrors, starts, round == 0);
            watch = Watch.of(
                    rule,
                    IntStream.range(0, levels.length)
                            .mapToObj(i -> Point.of(day(points.get(i)), levels[i], Double.NaN))
                            .toList());
            Set<Double> before = found;
            found = watch.shifts().stream().map(shift -> shift.onset().day()).collect(Collectors.toSet());
            if (round > 0 && found.equals(before)) {
                break;
            }
        }
        return watch;
    }

    static double day(EbbFit.Point point) {
        return point.telemetry().time() / DAY;
    }

    /** A watch's time in whole seconds since 1970, not after the row that it came from. */
    static double seconds(double day) {
        return Math.floor(day * DAY + 1e-3);
    }

    static Spells spells(Watch watch) {
        return Spells.of(watch, LONGEST_SPELL_DAYS);
    }

    /**
     * T_EBB − T_OBB less what the mirrors explain, with one set of slopes.
     *
     * @param local whether to take the slopes from the changes between neighbouring rows, which an unknown step does not spoil; otherwise each
     *     period has one level
     */
    private static double[] withoutMirrors(
            List<EbbFit.Point> points, List<String> mirrors, NavigableSet<Double> starts, boolean local) {
        double[] y = points.stream().mapToDouble(EbbFit.Point::differenceK).toArray();
        int[] every = IntStream.range(0, y.length).toArray();
        MirrorRegression data = new MirrorRegression(
                points.stream().map(EbbFit.Point::telemetry).toList(), y, mirrors);
        double[][] x = data.design(data.screening(every), every);
        double[][] within = new double[y.length][x[0].length];
        double[] centred = new double[y.length];
        for (List<Integer> rows : Arrays.stream(every)
                .boxed()
                .collect(Collectors.groupingBy(i -> requireNonNull(starts.floor(day(points.get(i))))))
                .values()) {
            double[] centre = IntStream.range(0, x[0].length)
                    .mapToDouble(term -> Moments.of(rows, i -> x[i][term]).mean())
                    .toArray();

            double mean = Moments.of(rows, i -> y[i]).mean();
            for (int i : rows) {
                int other = i == 0 ? 1 : i - 1;
                centred[i] = y[i] - (local ? y[other] : mean);
                Arrays.setAll(within[i], term -> term == 0 ? 1 : x[i][term] - (local ? x[other][term] : centre[term]));
            }
        }
        return Regression.of(within, centred, Outliers.keep(within, centred, i -> HARMLESS_KELVIN))
                .map(fit -> Arrays.stream(every)
                        .mapToDouble(i -> y[i] - fit.predict(x[i]))
                        .toArray())
                .orElse(y);
    }
}
