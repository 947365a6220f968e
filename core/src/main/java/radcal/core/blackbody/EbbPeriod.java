package radcal.core.blackbody;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.Text;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Spells;
import radcal.core.monitoring.Watch;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;

/**
 * A stretch of time in which a channel's transform holds, until the next one starts.
 *
 * @param from seconds since 1970; minus infinity for the first
 * @param earliest where a step was found, the time of the last row that is surely before it; otherwise {@code from}
 * @param stepK the size of that step; NaN for the first period and for one that starts at a known event
 */
public record EbbPeriod(double from, double earliest, double stepK, EbbFit fit) {

    /** A period with fewer rows borrows its slopes without trying its own. */
    private static final int OWN_FIT_ROWS = 15;
    /** What an event is assumed to do to T_EBB until a site row tells. */
    private static final double UNMEASURED_EVENT_KELVIN = 1.5;

    private static final double HARMLESS_KELVIN = 0.5;

    /**
     * Splits the rows at the known events and at the steps that they show, and fits each part as {@link EbbFit#of} does.
     *
     * @param events the times at which the instrument is known to have changed
     * @param found is told of the steps, and of any drift beyond {@code driftK}
     */
    public static List<EbbPeriod> of(
            Collection<SiteView> views,
            SpectralResponse response,
            List<String> mirrors,
            List<String> singles,
            @Nullable EbbTransform published,
            Collection<Double> events,
            double driftK,
            Consumer<List<Episode>> found) {
        List<EbbFit.Point> points = EbbFit.points(views, response, mirrors);
        NavigableMap<Double, Start> starts = new TreeMap<>();
        Stream.concat(Stream.of(Double.NEGATIVE_INFINITY), events.stream())
                .forEach(time -> starts.put(time, new Start(time, Double.NaN)));
        Watch watch = SiteWatch.of(points, mirrors, events, driftK);
        found.accept(watch.findings());
        Spells spells = SiteWatch.spells(watch);
        for (Watch.Shift shift : spells.lasting()) {
            double earliest = SiteWatch.seconds(shift.onset().before());
            double from = SiteWatch.seconds(shift.onset().after());
            if (events.stream().noneMatch(event -> event > earliest && event <= from)) {
                starts.put(from, new Start(earliest, shift.size()));
            }
        }
        // A row that may lie on either side of a step belongs to neither fit.
        DoublePredicate doubtful = time -> Optional.ofNullable(starts.higherEntry(time))
                .filter(next -> time > next.getValue().earliest + 1)
                .isPresent();
        List<EbbPeriod> periods = new ArrayList<>();
        starts.forEach((from, start) -> {
            double to = Objects.requireNonNullElse(starts.higherKey(from), Double.POSITIVE_INFINITY);
            List<EbbFit.Point> own = IntStream.range(0, points.size())
                    .filter(i -> points.get(i).telemetry().time() >= from
                            && points.get(i).telemetry().time() < to)
                    .mapToObj(i -> new EbbFit.Point(
                            points.get(i).telemetry(),
                            points.get(i).differenceK(),
                            spells.covers(SiteWatch.day(points.get(i)))
                                    || doubtful.test(points.get(i).telemetry().time())))
                    .toList();
            periods.add(new EbbPeriod(from, start.earliest, start.stepK, EbbFit.of(own, mirrors, singles, published)));
        });
        return lend(periods, published);
    }

    private record Start(double earliest, double stepK) {}

    /** Gives each short period the slopes of the last long one before it, or else of the longest. */
    private static List<EbbPeriod> lend(List<EbbPeriod> periods, @Nullable EbbTransform published) {
        EbbPeriod longest = Collections.max(
                periods, Comparator.comparingInt(period -> period.fit.points().size()));
        EbbTransform lender = null;
        List<EbbPeriod> settled = new ArrayList<>();
        for (EbbPeriod period : periods) {
            boolean enough = period.fit.points().size() >= OWN_FIT_ROWS;
            EbbTransform slopes = lender != null
                    ? lender
                    : enough ? null : longest.fit.transform() != null ? longest.fit.transform() : published;
            EbbFit fit = period.fit;
            boolean first = Double.isInfinite(period.from);
            if (slopes != null
                    && !(first && (period.equals(longest) || fit.points().isEmpty()))
                    && !slopes.equals(fit.transform())) {
                EbbFit borrowed = borrow(slopes, fit);
                EbbTransform own = fit.transform();
                double ownError = fit.models().stream()
                        .mapToDouble(EbbFit.Model::crossValidationRmsK)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY);
                fit = own != null
                                && enough
                                && ownError
                                        <= misses(requireNonNull(borrowed.transform()), borrowed.points())
                                                .rms()
                        ? fit
                        : borrowed;
            }
            lender = enough ? fit.transform() : lender;
            settled.add(new EbbPeriod(period.from, period.earliest, period.stepK, fit));
        }
        return settled;
    }

    private static Moments misses(EbbTransform transform, List<EbbFit.Point> points) {
        return Moments.of(
                points,
                point -> point.outlier() ? Double.NaN : point.differenceK() - transform.difference(point.telemetry()));
    }

    /** Another period's slopes, with the level of this one's rows. */
    private static EbbFit borrow(EbbTransform lender, EbbFit own) {
        ToDoubleFunction<EbbFit.Point> miss = point -> point.differenceK() - lender.difference(point.telemetry());
        double median = Moments.median(own.points().stream().mapToDouble(miss).toArray());
        double reach = Math.max(HARMLESS_KELVIN, 4 * lender.scatterK());
        List<EbbFit.Point> screened = own.points().stream()
                .map(point -> new EbbFit.Point(
                        point.telemetry(), point.differenceK(), Math.abs(miss.applyAsDouble(point) - median) > reach))
                .toList();
        Moments level = misses(lender, screened);
        double scatter = level.count() < 2 ? lender.scatterK() : Math.max(lender.scatterK(), level.deviation());
        // The level is known from these rows alone, and that the slopes have held is known no better.
        double widened = level.count() == 0
                ? Math.hypot(scatter, UNMEASURED_EVENT_KELVIN)
                : scatter * Math.sqrt(1 + 2.0 / (double) level.count());
        EbbTransform transform = new EbbTransform(
                "borrowed " + lender.model().replaceFirst("^borrowed ", ""),
                lender.intercept() + (level.count() == 0 ? 0 : level.mean()),
                lender.slopes(),
                widened,
                lender.domain());
        String reason = level.count() == 0
                ? "this period has no site row yet, so it borrows another period's transform, with a wider uncertainty"
                : Text.of(
                        "the slopes are borrowed from another period, and the level comes from this one's {}, with a wider uncertainty",
                        Text.count(level.count(), "site row"));
        return new EbbFit(transform, reason, own.models(), own.correlations(), screened, own.holdOutTimes());
    }
}
