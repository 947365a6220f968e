package radcal.core.blackbody;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import radcal.core.Text;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Outliers;
import radcal.core.statistics.Student;

/**
 * The transform from a channel's site rows.
 *
 * @param transform the one to use; null while there are too few rows
 * @param reason why it was chosen, or why there is none
 * @param points every row in order of time, or a selection of them
 * @param holdOutTimes the rows that the hold-out errors belong to
 * @param rows how many there are, where {@code points} is a selection
 * @param budgetK the systematic terms of T_EBB with their total; empty where none are known
 */
public record EbbFit(
        @Nullable EbbTransform transform,
        String reason,
        List<EbbFit.Model> models,
        List<EbbFit.Correlation> correlations,
        List<EbbFit.Point> points,
        List<Double> holdOutTimes,
        Optional<Integer> rows,
        Map<String, Double> budgetK) {
    private static final int MOST_POINTS = 64;
    private static final int MOST_OUTLIERS = 12;
    private static final int LEAST_ROWS = 6;
    private static final int MOST_FOLDS = 50;
    private static final double HOLD_OUT_SHARE = 9.0 / 41;
    private static final double HARMLESS_KELVIN = 0.5;
    private static final double TIE_KELVIN = 1e-3;

    /** With every row. */
    public EbbFit(
            @Nullable EbbTransform transform,
            String reason,
            List<Model> models,
            List<Correlation> correlations,
            List<Point> points,
            List<Double> holdOutTimes) {
        this(transform, reason, models, correlations, points, holdOutTimes, Optional.empty(), Map.of());
    }

    /** With a budget. */
    public EbbFit with(Map<String, Double> terms) {
        return new EbbFit(transform, reason, models, correlations, points, holdOutTimes, rows, terms);
    }

    /** The number of site rows. */
    public int count() {
        return rows.orElse(points.size());
    }

    /** This fit in a bounded size: beyond 64 rows it keeps the newest outliers, and an even selection of the rest. */
    public EbbFit abridged() {
        if (points.size() <= MOST_POINTS) {
            return this;
        }
        List<Point> outliers = points.stream().filter(Point::outlier).toList();
        List<Point> kept =
                new ArrayList<>(outliers.subList(Math.max(0, outliers.size() - MOST_OUTLIERS), outliers.size()));
        List<Point> used = points.stream().filter(point -> !point.outlier).toList();
        evenly(used.size(), MOST_POINTS - kept.size()).mapToObj(used::get).forEach(kept::add);
        kept.sort(Comparator.comparingDouble(point -> point.telemetry.time()));
        int[] held = evenly(holdOutTimes.size(), (int) (HOLD_OUT_SHARE * MOST_POINTS))
                .toArray();
        return new EbbFit(
                transform,
                reason,
                models.stream()
                        .map(model -> new Model(
                                model.transform,
                                model.crossValidationRmsK,
                                model.holdOutRmsK,
                                Arrays.stream(held)
                                        .mapToDouble(h -> model.holdOutErrorsK[h])
                                        .toArray()))
                        .toList(),
                correlations,
                kept,
                Arrays.stream(held).mapToObj(holdOutTimes::get).toList(),
                Optional.of(points.size()),
                budgetK);
    }

    /** At most so many of some indices, with the first and the last. */
    private static IntStream evenly(int size, int most) {
        return size <= most
                ? IntStream.range(0, size)
                : IntStream.range(0, most).map(i -> (int) ((long) i * (size - 1) / (most - 1)));
    }

    /** A candidate fitted to all kept rows, with its cross-validated RMS error and its fitted less actual T_EBB on held-out rows. */
    public record Model(
            EbbTransform transform, double crossValidationRmsK, double holdOutRmsK, double[] holdOutErrorsK) {}

    /** Pearson's r of T_EBB − T_OBB with a mirror's temperature, and its two-sided p-value. */
    public record Correlation(String mirror, double r, double probability) {}

    /** A site row's T_EBB − T_OBB, and whether it was screened out. */
    public record Point(Telemetry telemetry, double differenceK, boolean outlier) {}

    /**
     * Screens outliers, fits the stepwise and single-mirror models, and chooses by cross-validation. The result does not
     * depend on the order of the rows.
     *
     * @param singles the mirrors that each get a model of their own
     * @param published kept when it predicts the rows better than any fit
     */
    public static EbbFit of(
            Collection<SiteView> views,
            SpectralResponse response,
            List<String> mirrors,
            List<String> singles,
            @Nullable EbbTransform published) {
        return of(points(views, response, mirrors), mirrors, singles, published);
    }

    /** The usable rows in order of time. */
    static List<Point> points(Collection<SiteView> views, SpectralResponse response, List<String> mirrors) {
        return views.stream()
                .sorted(Comparator.<SiteView>comparingDouble(
                                view -> view.telemetry().time())
                        .thenComparingDouble(SiteView::dnSite))
                .map(view -> new Point(view.telemetry(), view.difference(response), false))
                .filter(point -> Double.isFinite(point.differenceK
                        + mirrors.stream().mapToDouble(point.telemetry::mirror).sum()))
                .toList();
    }

    /** The same for rows in order of time, of which those marked as outliers stay so. */
    static EbbFit of(List<Point> all, List<String> mirrors, List<String> singles, @Nullable EbbTransform published) {
        int[] clear =
                IntStream.range(0, all.size()).filter(i -> !all.get(i).outlier).toArray();
        if (clear.length < LEAST_ROWS) {
            return new EbbFit(
                    null,
                    Text.of("{} so far, and a fit needs {}", Text.count(clear.length, "site row"), LEAST_ROWS),
                    List.of(),
                    List.of(),
                    all,
                    List.of());
        }
        MirrorRegression data = new MirrorRegression(
                all.stream().map(Point::telemetry).toList(),
                all.stream().mapToDouble(Point::differenceK).toArray(),
                mirrors);
        int[] every = IntStream.range(0, all.size()).toArray();
        int[] kept = Arrays.stream(Outliers.keep(
                        data.design(data.screening(clear), clear),
                        Arrays.stream(clear).mapToDouble(i -> data.y[i]).toArray(),
                        i -> HARMLESS_KELVIN))
                .map(i -> clear[i])
                .toArray();
        int[] held = spread(kept, data.y);
        List<Model> models = new ArrayList<>();
        model("stepwise", data::stepwise, data, kept, held).ifPresent(models::add);
        singles.forEach(mirror -> model(mirror, use -> new TreeSet<>(Set.of(mirror)), data, kept, held)
                .ifPresent(models::add));

        Model best = models.stream()
                .min(Comparator.comparingDouble(Model::crossValidationRmsK))
                .orElseThrow();
        EbbTransform chosen = best.transform;
        String reason = Text.of(
                "{} has the lowest cross-validated error, {} K",
                chosen.model(),
                Text.digits(best.crossValidationRmsK, 3));
        double publishedRms = published == null
                ? Double.NaN
                : Moments.of(data.errors(published, kept)).rms();
        if (published != null && publishedRms + TIE_KELVIN < best.crossValidationRmsK) {
            // It was checked on these rows, so their range still marks extrapolation.
            EbbTransform.Domain checked = new EbbTransform.Domain(
                    requireNonNull(chosen.domain()).ranges(),
                    new double[published.slopes().size()],
                    new double[published.slopes().size() + 1][published.slopes().size() + 1],
                    0);
            chosen = new EbbTransform(
                    published.model(), published.intercept(), published.slopes(), publishedRms, checked);
            reason = Text.of(
                    "the published transform is kept: it predicts these rows to {} K, and the best new fit to {} K",
                    Text.digits(publishedRms, 3),
                    Text.digits(best.crossValidationRmsK, 3));
        }
        return new EbbFit(
                chosen,
                reason,
                models,
                correlations(data, kept),
                Arrays.stream(every)
                        .mapToObj(i -> new Point(all.get(i).telemetry, data.y[i], Arrays.binarySearch(kept, i) < 0))
                        .toList(),
                Arrays.stream(held).mapToObj(i -> all.get(i).telemetry.time()).toList());
    }

    /** About 9 rows in 41, evenly spread over the range of the difference. */
    private static int[] spread(int[] rows, double[] y) {
        int[] ranked = Arrays.stream(rows)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> y[i]))
                .mapToInt(i -> i)
                .toArray();
        int count = (int) Math.round(HOLD_OUT_SHARE * rows.length);
        return IntStream.range(0, count)
                .map(h -> ranked[(int) ((h + 0.5) * rows.length / count)])
                .sorted()
                .toArray();
    }

    private static Optional<Model> model(
            String name, Function<int[], SortedSet<String>> select, MirrorRegression data, int[] kept, int[] held) {
        // The selection is repeated without the test rows, so that it cannot learn from them.
        Function<int[], double[]> errors = test -> {
            int[] train = Arrays.stream(kept)
                    .filter(i -> Arrays.binarySearch(test, i) < 0)
                    .toArray();
            return data.transform(name, select.apply(train), train)
                    .or(() -> data.transform(name, new TreeSet<>(), train))
                    .map(fit -> data.errors(fit, test))
                    .orElseThrow();
        };
        return data.transform(name, select.apply(kept), kept).map(transform -> {
            int folds = kept.length > MOST_FOLDS ? 10 : kept.length;
            double[] crossed = IntStream.range(0, folds)
                    .mapToObj(fold -> IntStream.range(0, kept.length)
                            .filter(i -> i % folds == fold)
                            .map(i -> kept[i])
                            .toArray())
                    .map(errors)
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            double[] heldErrors = errors.apply(held);
            return new Model(
                    transform, Moments.of(crossed).rms(), Moments.of(heldErrors).rms(), heldErrors);
        });
    }

    private static List<Correlation> correlations(MirrorRegression data, int[] kept) {
        return data.varying(kept).stream()
                .map(mirror -> {
                    SimpleRegression line = new SimpleRegression();
                    double[] x = data.column(mirror, kept);
                    for (int i = 0; i < kept.length; i++) {
                        line.addData(x[i], data.y[kept[i]]);
                    }
                    return new Correlation(
                            mirror,
                            line.getR(),
                            Student.twoSided(line.getSlope() / line.getSlopeStdErr(), kept.length - 2));
                })
                .toList();
    }
}
