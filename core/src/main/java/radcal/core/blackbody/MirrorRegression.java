package radcal.core.blackbody;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Regression;

/** Regressions of T_EBB − T_OBB on mirror temperatures, which are nearly collinear and so are centred. */
final class MirrorRegression {
    private static final double ENTER = 0.05;
    private static final double LEAVE = 0.10;
    private static final int ROWS_PER_MIRROR = 2;
    final double[] y;
    private final List<Telemetry> rows;
    private final SortedMap<String, double[]> columns = new TreeMap<>();

    MirrorRegression(List<Telemetry> rows, double[] y, Collection<String> mirrors) {
        this.rows = rows;
        this.y = y;
        mirrors.forEach(mirror -> columns.put(
                mirror, rows.stream().mapToDouble(row -> row.mirror(mirror)).toArray()));
    }

    /** The mirrors whose temperature changes over some rows. */
    SortedSet<String> varying(int[] use) {
        SortedSet<String> varying = new TreeSet<>(columns.keySet());
        varying.removeIf(mirror -> !(Moments.of(column(mirror, use)).deviation() > 1e-9));
        return varying;
    }

    /** The mirrors to screen outliers with: all that vary, where the rows settle so many. */
    SortedSet<String> screening(int[] use) {
        return regress(varying(use), use).isPresent() ? varying(use) : stepwise(use);
    }

    double[] column(String mirror, int[] use) {
        return some(requireNonNull(columns.get(mirror)), use);
    }

    private static double[] some(double[] all, int[] use) {
        double[] some = new double[use.length];
        for (int i = 0; i < use.length; i++) {
            some[i] = all[use[i]];
        }
        return some;
    }

    private double[] centre(SortedSet<String> mirrors, int[] use) {
        return mirrors.stream()
                .mapToDouble(mirror -> Moments.of(column(mirror, use)).mean())
                .toArray();
    }

    double[][] design(SortedSet<String> mirrors, int[] use) {
        double[] centre = centre(mirrors, use);
        double[][] x = new double[use.length][];
        for (int i = 0; i < use.length; i++) {
            x[i] = new double[mirrors.size() + 1];
            x[i][0] = 1;
        }
        int term = 0;
        for (String mirror : mirrors) {
            double[] values = column(mirror, use);
            for (int i = 0; i < use.length; i++) {
                x[i][term + 1] = values[i] - centre[term];
            }
            term++;
        }
        return x;
    }

    Optional<Regression> regress(SortedSet<String> mirrors, int[] use) {
        return use.length < 2 + ROWS_PER_MIRROR * mirrors.size()
                ? Optional.empty()
                : Regression.of(design(mirrors, use), some(y, use));
    }

    /** Stepwise selection from no mirror and from all; of the two ends, the one with the lower information criterion. */
    SortedSet<String> stepwise(int[] use) {
        SortedSet<String> all = varying(use);
        // The two walks try the same few sets of mirrors again and again.
        Map<List<String>, Optional<Regression>> tried = new HashMap<>();
        Function<SortedSet<String>, Optional<Regression>> fits =
                mirrors -> tried.computeIfAbsent(List.copyOf(mirrors), unused -> regress(mirrors, use));
        return Stream.of(new TreeSet<String>(), new TreeSet<>(all))
                .map(start -> walk(start, all, fits))
                .min(Comparator.comparingDouble(chosen -> fits.apply(chosen)
                        .map(fit -> use.length * Math.log(fit.squares() + 1e-18) + chosen.size() * Math.log(use.length))
                        .orElse(Double.POSITIVE_INFINITY)))
                .orElseThrow();
    }

    private static SortedSet<String> walk(
            SortedSet<String> chosen, SortedSet<String> all, Function<SortedSet<String>, Optional<Regression>> fits) {
        for (int step = 0; step < 4 * all.size(); step++) {
            Map<String, Double> p = new TreeMap<>();
            for (String mirror : all) {
                SortedSet<String> with = new TreeSet<>(chosen);
                with.add(mirror);
                p.put(
                        mirror,
                        fits.apply(with)
                                .map(fit -> fit.pValue(with.headSet(mirror).size() + 1))
                                .orElse(1.0));
            }
            ToDoubleFunction<String> chance = mirror -> p.getOrDefault(mirror, 1.0);
            Optional<String> leaving = chosen.stream()
                    .filter(mirror -> chance.applyAsDouble(mirror) > LEAVE)
                    .max(Comparator.comparingDouble(chance));
            Optional<String> entering = all.stream()
                    .filter(mirror -> !chosen.contains(mirror) && chance.applyAsDouble(mirror) < ENTER)
                    .min(Comparator.comparingDouble(chance));
            if (leaving.isPresent()) {
                chosen.remove(leaving.get());
            } else if (entering.isPresent()) {
                chosen.add(entering.get());
            } else {
                break;
            }
        }
        return chosen;
    }

    Optional<EbbTransform> transform(String model, SortedSet<String> mirrors, int[] use) {
        return regress(mirrors, use).map(fit -> {
            double[] centre = centre(mirrors, use);
            double intercept = fit.coefficient(0);
            SortedMap<String, Double> slopes = new TreeMap<>();
            for (String mirror : mirrors) {
                intercept -= fit.coefficient(slopes.size() + 1) * centre[slopes.size()];
                slopes.put(mirror, fit.coefficient(slopes.size() + 1));
            }
            SortedMap<String, double[]> ranges = new TreeMap<>();
            for (String mirror : columns.keySet()) {
                DoubleSummaryStatistics seen =
                        Arrays.stream(column(mirror, use)).summaryStatistics();
                ranges.put(mirror, new double[] {seen.getMin(), seen.getMax()});
            }
            double largest = Arrays.stream(design(mirrors, use))
                    .mapToDouble(fit::leverage)
                    .max()
                    .orElseThrow();
            return new EbbTransform(
                    model,
                    intercept,
                    slopes,
                    fit.scatter(),
                    new EbbTransform.Domain(ranges, centre, fit.inverse(), largest));
        });
    }

    /** Fitted less actual T_EBB of some rows. */
    double[] errors(EbbTransform transform, int[] use) {
        return Arrays.stream(use)
                .mapToDouble(i -> transform.difference(rows.get(i)) - y[i])
                .toArray();
    }
}
