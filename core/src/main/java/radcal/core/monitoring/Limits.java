package radcal.core.monitoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/** Holds a series against its hard limit. */
record Limits(Rule rule, List<Point> points, List<Episode> episodes) {
    /** A series that was beyond its limit is back once it is under this share of it, so that it does not flap. */
    private static final double BACK_WITHIN = 0.9;

    /** Fewer points do not show how a series came to its limit. */
    private static final int LEAST_POINTS = 7;

    /** Takes in the newest of the points. */
    void judge(Point point) {
        int open = IntStream.range(0, episodes.size())
                .filter(e -> episodes.get(e).kind() == Episode.Kind.LIMIT
                        && episodes.get(e).open())
                .findFirst()
                .orElse(-1);
        int first = points.size() - rule.beyond();
        if (open >= 0) {
            episodes.set(
                    open,
                    point.limitRatio() < BACK_WITHIN
                            ? episodes.get(open).closedOn(point.day())
                            : episodes.get(open).reaching(point.value()));
        } else if (first >= 0 && points.subList(first, points.size()).stream().allMatch(one -> one.limitRatio() > 1)) {
            double since = episodes.stream()
                    .filter(one -> one.kind() == Episode.Kind.LIMIT)
                    .mapToDouble(Episode::closed)
                    .max()
                    .orElse(Double.NEGATIVE_INFINITY);
            List<Point> approach = points.stream()
                    .filter(one -> Double.isFinite(one.value()) && one.day() >= since)
                    .toList();
            double baseline = Moments.median(approach.stream()
                    .filter(one -> one.day() < points.get(first).day())
                    .limit(Math.max(1, approach.size() / 3))
                    .mapToDouble(Point::value)
                    .toArray());
            episodes.add(Episode.of(
                    Episode.Kind.LIMIT,
                    approach(approach, baseline, points.get(first).day()),
                    point.day(),
                    baseline,
                    point.value() - (Double.isNaN(baseline) ? 0 : baseline),
                    true));
        }
    }

    /** When a series that has crossed its limit on some day set out for it: then, unless a ramp explains its points better than a step. */
    private static Onset approach(List<Point> series, double baseline, double crossed) {
        double[] days = series.stream().mapToDouble(Point::day).toArray();
        double[] departures =
                series.stream().mapToDouble(one -> one.value() - baseline).toArray();
        if (days.length < LEAST_POINTS || Double.isNaN(baseline)) {
            return Onset.at(crossed);
        }
        double total = Arrays.stream(departures).map(value -> value * value).sum();
        double[] stepped = new double[days.length];
        int best = days.length - 1;
        double sum = 0;
        for (int at = days.length - 1; at > 0; at--) {
            sum += departures[at];
            stepped[at] = total - sum * sum / (days.length - at);
            best = days[best] > crossed || (days[at] <= crossed && stepped[at] < stepped[best]) ? at : best;
        }
        Ramp ramp = Ramp.of(days, departures, days[0]);
        // A series whose level says nothing of why it is beyond the limit, as with one noisy detector of many, began
        // there.
        if (!(days.length * Math.log(total / Math.min(stepped[best], ramp.squares())) > Rule.SIGMAS * Rule.SIGMAS)) {
            return Onset.at(crossed);
        }
        double day = Math.min(
                crossed,
                Arrays.stream(days).filter(one -> one > ramp.day()).findFirst().orElse(crossed));
        return ramp.squares() < stepped[best]
                ? new Onset(ramp.day(), day, day)
                : new Onset(days[best - 1], days[best], days[best]);
    }
}
