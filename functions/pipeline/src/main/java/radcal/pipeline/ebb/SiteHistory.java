package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Groups;
import radcal.core.Times;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbPeriod;
import radcal.core.blackbody.RowSums;
import radcal.core.blackbody.SiteBudget;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.Water;
import radcal.core.monitoring.Episode;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.job.Responses;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.store.Digest;

/**
 * A channel's site rows in a bounded size. The newest 200 to 300 are kept whole. Older ones are settled a hundred at a time, with the next hundred
 * in view: periods that have ended keep their fits, and the one that goes on keeps an even sample of its rows and the sums of all others.
 * Which rows are settled, and how, follows from the rows alone and not from the order of their uploads.
 *
 * @param judgedUntil the time of the last row that was in view; NaN while none is settled
 * @param findings the steps and drifts among the settled rows
 * @param outliers the times of the newest settled rows that were left out
 */
record SiteHistory(
        List<SiteRow> recent,
        double judgedUntil,
        List<SiteHistory.Fitted> ended,
        SiteHistory.Going going,
        List<Episode> findings,
        double[] outliers) {
    private static final int BLOCK = 100;

    /** A period, with the names of some of the uploads that it is made from. */
    record Fitted(EbbPeriod period, List<String> uploads) {
        /** As it is stored, the beginning of time is no number. */
        double from() {
            return Double.isNaN(period.from()) ? Double.NEGATIVE_INFINITY : period.from();
        }
    }

    /**
     * The period of the last settled row, with a start as {@link EbbPeriod} has it.
     *
     * @param unkept how many of its rows are not in the sample
     */
    record Going(double from, double earliest, double stepK, List<SiteRow> sample, RowSums sums, int unkept) {
        static Going of(double from, double earliest, double stepK, List<String> mirrors) {
            return new Going(from, earliest, stepK, List.of(), RowSums.none(mirrors), 0);
        }
    }

    /** What rows are fitted with. */
    record Method(EbbProfile profile, String channel, Responses.Found found) {
        SpectralResponse response() {
            return found.response();
        }

        private EbbProfile.Channel settings() {
            return requireNonNull(profile.channels().get(channel));
        }

        /** With its water as far as the row or else the profile states it. */
        private SiteView stated(SiteRow row) {
            SiteView view = row.view(profile.mirrors());
            return view.over(view.water().orElse(Water.UNSTATED).or(settings().water()));
        }

        SiteView view(SiteRow row) {
            return stated(row).overRealWater(response());
        }

        /** The profile's own terms replace those of their names. */
        Map<String, Double> budgetK(List<SiteRow> rows) {
            return Budget.of(
                    settings().isBlackWater() || rows.isEmpty()
                            ? Map.of()
                            : SiteBudget.of(rows.stream().map(this::stated).toList(), response(), found.isNominal()),
                    settings().budgetK());
        }
    }

    /** All periods and findings, with the rows that are still known singly. */
    record Outcome(List<Fitted> periods, List<Episode> episodes, List<EbbFit.Point> points, List<Double> outliers) {}

    static SiteHistory empty(Method method) {
        return new SiteHistory(
                List.of(),
                Double.NaN,
                List.of(),
                Going.of(Double.NaN, Double.NaN, Double.NaN, method.profile.mirrors()),
                List.of(),
                new double[0]);
    }

    /** With other rows in place of those of some ledgers; empty if that would undo what is settled. */
    Optional<SiteHistory> replacing(Set<String> ledgers, Collection<SiteRow> rows, Method method) {
        List<SiteRow> all = Stream.concat(recent.stream().filter(row -> !ledgers.contains(row.ledger())), rows.stream())
                .sorted(SiteRow.IN_ORDER)
                .toList();
        if (!Double.isNaN(judgedUntil) && SiteRow.distinct(all).size() < 2 * BLOCK) {
            return Optional.empty();
        }
        SiteHistory history = this;
        List<SiteRow> distinct = SiteRow.distinct(all);
        int settled = 0;
        for (; distinct.size() - settled >= 3 * BLOCK; settled += BLOCK) {
            history = history.settle(distinct.subList(settled, settled + 2 * BLOCK), method);
        }
        Set<List<Long>> gone =
                distinct.stream().limit(settled).map(SiteRow::identity).collect(Collectors.toSet());
        return Optional.of(new SiteHistory(
                all.stream().filter(row -> !gone.contains(row.identity())).toList(),
                history.judgedUntil,
                history.ended,
                history.going,
                history.findings,
                history.outliers));
    }

    /** The periods from the going one on, each with all the rows that it was given. */
    private List<EbbPeriod> fit(List<SiteRow> rows, Method method, List<Episode> found) {
        EbbProfile profile = method.profile;
        List<SiteView> views = rows.stream().map(method::view).toList();
        List<EbbPeriod> periods = new ArrayList<>(EbbPeriod.of(
                views,
                method.response(),
                profile.mirrors(),
                profile.singleMirrors(),
                profile.published(method.channel).orElse(null),
                profile.events().stream()
                        .map(Times::of)
                        .filter(time -> !(time <= going.from))
                        .toList(),
                profile.driftK(),
                found::addAll));
        if (Double.isFinite(going.from)) {
            periods.set(
                    0,
                    new EbbPeriod(
                            going.from,
                            going.earliest,
                            going.stepK,
                            periods.get(0).fit()));
        }
        // What is left of a settled spell in the newer rows is no finding of its own.
        found.removeIf(episode -> findings.stream()
                .anyMatch(old -> old.kind() == episode.kind()
                        && old.closed() >= episode.onset().day()));
        return periods;
    }

    /** A period as it is published. The first takes in the rows that are not kept, unless a step has since been found among them. */
    private Fitted published(List<EbbPeriod> periods, int index, List<SiteRow> rows, Method method) {
        EbbPeriod period = periods.get(index);
        EbbFit fit = period.fit().abridged();
        if (index == 0
                && going.unkept > 0
                && (periods.size() == 1
                        || going.sample.stream()
                                .allMatch(row -> row.time() < periods.get(1).from()))) {
            fit = new EbbFit(
                    going.sums.refit(period.fit()).orElse(fit.transform()),
                    fit.reason(),
                    fit.models(),
                    fit.correlations(),
                    fit.points(),
                    fit.holdOutTimes(),
                    Optional.of(fit.count() + going.unkept),
                    Map.of());
        }
        Set<Double> times = period.fit().points().stream()
                .map(point -> point.telemetry().time())
                .collect(Collectors.toSet());
        return new Fitted(
                new EbbPeriod(
                        period.from(),
                        period.earliest(),
                        period.stepK(),
                        fit.with(method.budgetK(
                                times.isEmpty()
                                        ? rows
                                        : SiteRow.distinct(rows).stream()
                                                .filter(row -> times.contains(row.time()))
                                                .toList()))),
                rows.stream()
                        .filter(row -> times.contains(row.time()))
                        .map(SiteRow::upload)
                        .distinct()
                        .sorted()
                        .limit(Draft.MOST_UPLOADS)
                        .toList());
    }

    /** Settles the first half of some rows. */
    private SiteHistory settle(List<SiteRow> inView, Method method) {
        List<SiteRow> rows =
                Stream.concat(going.sample.stream(), inView.stream()).toList();
        double until = inView.get(BLOCK - 1).time();
        List<Episode> found = new ArrayList<>();
        List<EbbPeriod> periods = fit(rows, method, found);
        int index =
                (int) periods.stream().filter(period -> period.from() <= until).count() - 1;
        EbbPeriod period = periods.get(index);
        List<String> mirrors = method.profile.mirrors();
        Going before = index == 0 ? going : Going.of(period.from(), period.earliest(), period.stepK(), mirrors);
        Map<Telemetry, EbbFit.Point> used = period.fit().points().stream()
                .filter(point -> !point.outlier())
                .collect(Collectors.toMap(EbbFit.Point::telemetry, point -> point, (first, second) -> first));
        List<SiteRow> own = rows.subList(0, rows.size() - BLOCK).stream()
                .filter(row -> row.time() >= period.from())
                .toList();
        // The rows with the lowest hashes are an even sample, which newer rows change but little.
        List<SiteRow> drawn = Groups.of(
                        own.stream()
                                .filter(row ->
                                        used.containsKey(row.view(mirrors).telemetry()))
                                .toList(),
                        row -> Digest.of(row.identity().toString()))
                .values()
                .stream()
                .flatMap(List::stream)
                .toList();
        List<SiteRow> sample =
                drawn.stream().limit(BLOCK).sorted(SiteRow.IN_ORDER).toList();
        List<EbbFit.Point> summed = drawn.stream()
                .skip(BLOCK)
                .map(method::view)
                .map(view -> new EbbFit.Point(view.telemetry(), view.difference(method.response()), false))
                .toList();
        double[] leftOut = DoubleStream.concat(
                        Arrays.stream(outliers),
                        periods.stream()
                                .flatMap(one -> one.fit().points().stream())
                                .filter(EbbFit.Point::outlier)
                                .mapToDouble(point -> point.telemetry().time())
                                .filter(time -> time <= until))
                .toArray();
        return new SiteHistory(
                List.of(),
                inView.get(inView.size() - 1).time(),
                Stream.concat(
                                ended.stream(),
                                IntStream.range(0, index).mapToObj(i -> published(periods, i, rows, method)))
                        .toList(),
                new Going(
                        before.from,
                        before.earliest,
                        before.stepK,
                        sample,
                        before.sums.plus(summed),
                        before.unkept + own.size() - sample.size()),
                Stream.concat(
                                findings.stream(),
                                found.stream().filter(episode -> isSettled(episode, period.from(), until)))
                        .toList(),
                Arrays.copyOfRange(leftOut, Math.max(0, leftOut.length - 2 * BLOCK), leftOut.length));
    }

    /** A step or a drift that goes on is found again for as long as the rows before it are in the sample. */
    private static boolean isSettled(Episode episode, double from, double until) {
        return episode.onset().day() * Times.DAY <= (episode.open() ? from : until) + 1;
    }

    Outcome outcome(Method method) {
        List<SiteRow> rows = Stream.concat(going.sample.stream(), SiteRow.distinct(recent).stream())
                .toList();
        List<Episode> found = new ArrayList<>();
        List<EbbPeriod> periods = rows.isEmpty() ? List.of() : fit(rows, method, found);
        List<SiteRow> named =
                Stream.concat(going.sample.stream(), recent.stream()).toList();
        List<EbbFit.Point> points = Stream.concat(ended.stream().map(Fitted::period), periods.stream())
                .flatMap(period -> period.fit().points().stream())
                .toList();
        return new Outcome(
                Stream.concat(
                                ended.stream(),
                                IntStream.range(0, periods.size()).mapToObj(i -> published(periods, i, named, method)))
                        .toList(),
                Stream.concat(findings.stream(), found.stream()).toList(),
                points,
                Stream.concat(
                                Arrays.stream(outliers).boxed(),
                                points.stream()
                                        .filter(EbbFit.Point::outlier)
                                        .map(point -> point.telemetry().time()))
                        .toList());
    }
}
