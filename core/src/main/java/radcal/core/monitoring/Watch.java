package radcal.core.monitoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/**
 * Watches one series, point by point, after the data checking of ECMWF. Each verdict rests on the points up to its day, so later data
 * never rewrites what was found, and the work for a point does not grow with the history.
 *
 * <ul>
 *   <li>A <b>hard limit</b> never moves.
 *   <li>A <b>step</b> is judged against the recent points, however long ago they were, with errors that persist from day to day.
 *   <li>A <b>drift</b> is judged against an anchor, the level of the first points, since a baseline that slides would follow it.
 * </ul>
 */
public final class Watch {
    private static final int TAIL = 60;

    /** The points that make the anchor, and the fewest with which a drift is judged. */
    private static final int ANCHOR = 30;

    private static final int LEAST_FOR_DRIFT = 15;

    /** The median of so many points is the present level. */
    private static final int RECENT = 7;

    /** A step's onset and size are measured anew until so many points have followed its detection. */
    private static final int SETTLING = 12;

    /** A jump stands this many times above the noise. */
    private static final double JUMP_SIGMAS = 6;

    /** Twice the log-likelihood by which a step or a ramp must win before a change is called one. */
    private static final double DECISIVE = 4;

    /** A series that was beyond its limit is back once it is under this share of it, so that it does not flap. */
    private static final double BACK_WITHIN = 0.9;

    /** An event explains a change that began within so many days of it. */
    public static final double EVENT_DAYS = 2;

    private final Rule rule;
    private final List<Point> points;
    private final List<Shift> shifts;
    private final List<Episode> episodes;
    private Anchor anchor;

    /** A change of level, which opens a step or ends one. */
    public record Shift(Onset onset, double size) {}

    /** The level of the first points from some day on, without the shifts; NaN until there are enough. */
    public record Anchor(double from, int points, double level) {}

    /** All that a watch knows, from which it can go on. */
    public record State(List<Point> points, List<Shift> shifts, List<Episode> episodes, Anchor anchor) {}

    public Watch(Rule rule) {
        this(rule, new State(List.of(), List.of(), List.of(), new Anchor(Double.NaN, 0, Double.NaN)));
    }

    public Watch(Rule rule, State state) {
        this.rule = rule;
        points = new ArrayList<>(state.points);
        shifts = new ArrayList<>(state.shifts);
        episodes = new ArrayList<>(state.episodes);
        anchor = state.anchor;
    }

    /** A watch that has seen some points, in order of time. */
    public static Watch of(Rule rule, List<Point> series) {
        Watch watch = new Watch(rule);
        series.forEach(watch::add);
        return watch;
    }

    public State state() {
        return new State(List.copyOf(points), shifts(), episodes(), anchor);
    }

    /** In the order of their detection. */
    public List<Episode> episodes() {
        return List.copyOf(episodes);
    }

    /** In order of time. */
    public List<Shift> shifts() {
        return List.copyOf(shifts);
    }

    /** Takes the next point. One without a value counts only for its hard limit. */
    public void add(Point point) {
        double before =
                points.isEmpty() ? point.day() : points.get(points.size() - 1).day();
        if (points.size() == TAIL) {
            points.remove(0);
        }
        points.add(point);
        if (points.size() == 1 || rule.events().stream().anyMatch(event -> event > before && event <= point.day())) {
            anchor = new Anchor(point.day(), 0, Double.NaN);
        }
        if (Double.isFinite(point.value()) && !Double.isNaN(rule.step())) {
            Tail tail = tail(shifts, point);
            Optional<StepSearch.Step> step = jump(tail, point)
                    .or(() -> new StepSearch(tail, rule, rule.after(), point.day()).find(rule.step() * point.scale()))
                    .filter(found -> !clouded(found.onset(), point));
            step.ifPresentOrElse(found -> accept(found, point), () -> settle(point));
            Tail now = step.isPresent() ? tail(shifts, point) : tail;
            fade(now, point);
            drift(now, point);
        }
        limit(point);
        episodes.replaceAll(episode -> explained(episode, point.day()) ? episode.closedOn(point.day()) : episode);
    }

    private List<Point> valued() {
        return points.stream().filter(point -> Double.isFinite(point.value())).toList();
    }

    private Tail tail(List<Shift> known, Point point) {
        return new Tail(
                valued(),
                known.stream().mapToDouble(shift -> shift.onset.day()).toArray(),
                rule.after(),
                Double.isNaN(rule.step()) ? 0 : rule.step() * point.scale() / 50);
    }

    private boolean explained(Episode episode, double today) {
        return episode.open()
                && episode.kind() != Episode.Kind.LIMIT
                && rule.events().stream()
                        .anyMatch(event -> event > episode.onset().before() - EVENT_DAYS
                                && event <= Math.max(today, episode.onset().after() + EVENT_DAYS));
    }

    private Optional<StepSearch.Step> jump(Tail tail, Point point) {
        int end = tail.size() - (tail.days[tail.size() - 1] == point.day() ? 1 : 0);
        if (end < Math.min(3, rule.before()) || end <= tail.lastStart()) {
            return Optional.empty();
        }
        double baseline = tail.median(Math.max(tail.lastStart(), end - RECENT), end);
        double size = point.value() - baseline;
        double noise = Math.max(tail.noise, Double.isNaN(point.error()) ? 0 : point.error());
        // From a shift that is itself a jump, the way back counts as one too.
        boolean back = !shifts.isEmpty()
                && undoes(size, shifts.get(shifts.size() - 1).size)
                && Math.abs(shifts.get(shifts.size() - 1).size) > rule.jump() * point.scale();
        return Optional.of(new StepSearch.Step(new Onset(tail.days[end - 1], point.day(), point.day()), baseline, size))
                .filter(unused ->
                        Math.abs(size) > JUMP_SIGMAS * noise && (back || Math.abs(size) > rule.jump() * point.scale()));
    }

    private static boolean undoes(double size, double earlier) {
        return Math.abs(size + earlier) < Math.abs(earlier) / 2;
    }

    /** A step that undoes an earlier one closes that, and is no news itself. */
    private void accept(StepSearch.Step step, Point point) {
        for (int e = episodes.size() - 1; e >= 0; e--) {
            Episode earlier = episodes.get(e);
            if (earlier.kind() == Episode.Kind.STEP && earlier.open() && undoes(step.size(), earlier.size())) {
                episodes.set(e, earlier.closedOn(step.onset().day()));
                shifts.add(new Shift(step.onset(), -earlier.size()));
                return;
            }
        }
        shifts.add(new Shift(step.onset(), step.size()));
        int drift = openOf(Episode.Kind.DRIFT);
        // What looked like a drift may turn out to have been this step.
        boolean known = drift >= 0
                && step.onset().day() <= episodes.get(drift).detected()
                && undoes(-step.size(), episodes.get(drift).size());
        double detected = known ? episodes.remove(drift).detected() : point.day();
        episodes.add(new Episode(
                Episode.Kind.STEP,
                step.onset(),
                detected,
                Double.NaN,
                step.baseline(),
                step.size(),
                Math.abs(step.size()) > rule.jump() * point.scale()));
    }

    /** Measures the newest step anew with the points that have come since. */
    private void settle(Point point) {
        int newest = shifts.size() - 1;
        for (int e = 0; e < episodes.size() && newest >= 0; e++) {
            Episode episode = episodes.get(e);
            if (episode.kind() == Episode.Kind.STEP
                    && episode.onset().equals(shifts.get(newest).onset)
                    && points.stream()
                                    .filter(one -> one.day() > episode.detected())
                                    .count()
                            <= SETTLING) {
                if (clouded(episode.onset(), point)) {
                    shifts.remove(newest);
                    episodes.remove(e);
                    return;
                }
                int index = e;
                new StepSearch(tail(shifts.subList(0, newest), point), rule, 1, episode.detected())
                        .likeliest()
                        .filter(step -> undoes(-step.size(), episode.size()))
                        .ifPresent(step -> {
                            shifts.set(newest, new Shift(step.onset(), step.size()));
                            episodes.set(index, episode.measured(step.onset(), step.size()));
                        });
            }
        }
    }

    /** Among independent errors, a few clouded points in a row may agree by chance. The scatter of all that follow gives them away. */
    private boolean clouded(Onset onset, Point point) {
        if (rule.autocorrelated()) {
            return false;
        }
        double[] after = valued().stream()
                .filter(one -> one.day() >= onset.day())
                .mapToDouble(Point::value)
                .toArray();
        double scatter = Moments.robustDeviation(after);
        return after.length > rule.after()
                && scatter > 2 * Math.max(tail(shifts, point).noise, rule.step() * point.scale() / 2);
    }

    /** Closes the steps whose level has gone back without a step of its own. */
    private void fade(Tail tail, Point point) {
        if (tail.size() - tail.lastStart() < RECENT) {
            return;
        }
        double level = tail.median(tail.size() - RECENT, tail.size());
        for (int e = 0; e < episodes.size(); e++) {
            Episode episode = episodes.get(e);
            if (episode.kind() == Episode.Kind.STEP
                    && episode.open()
                    && Math.abs(level - episode.baseline()) < Math.abs(episode.size()) / 4) {
                episodes.set(e, episode.closedOn(point.day()));
                shifts.add(new Shift(
                        new Onset(
                                tail.days[tail.size() - RECENT - (tail.size() > RECENT ? 1 : 0)],
                                tail.days[tail.size() - RECENT],
                                point.day()),
                        -episode.size()));
            }
        }
    }

    private double shifted(double day) {
        return shifts.stream()
                .filter(shift -> shift.onset.day() <= day)
                .mapToDouble(Shift::size)
                .sum();
    }

    private void drift(Tail tail, Point point) {
        if (Double.isNaN(rule.drift())) {
            return;
        }
        double[] days =
                Arrays.stream(tail.days).filter(day -> day >= anchor.from).toArray();
        double[] levels = IntStream.range(tail.size() - days.length, tail.size())
                .mapToDouble(i -> tail.values[i] - shifted(tail.days[i]))
                .toArray();
        // The anchor is taken anew while its points are in the tail, since a step among them may be found late.
        if (anchor.points < TAIL && days.length > 0) {
            anchor = new Anchor(
                    anchor.from,
                    anchor.points + 1,
                    Moments.median(Arrays.copyOf(levels, Math.min(ANCHOR, (days.length + 1) / 2))));
        }
        if (days.length < LEAST_FOR_DRIFT) {
            return;
        }
        double level = Moments.median(Arrays.copyOfRange(levels, levels.length - RECENT, levels.length));
        double departure = level - anchor.level;
        double least = Math.max(rule.drift(), 2 * rule.season()) * point.scale();
        int open = openOf(Episode.Kind.DRIFT);
        if (open >= 0) {
            Episode episode = episodes.get(open);
            episodes.set(
                    open,
                    departure * Math.signum(episode.size()) < least / 2
                            ? episode.closedOn(point.day())
                            : episode.reaching(episode.baseline() + departure));
        } else if (Math.abs(departure) > least) {
            Ramp ramp = Ramp.of(
                    days, Arrays.stream(levels).map(one -> one - anchor.level).toArray(), anchor.from);
            double total = ramp.squares() / (days.length - 3);
            double white = Math.min(total, tail.noise * tail.noise);
            // Neither the present level nor the anchor averages the weather away, and each does some of the white
            // noise.
            double sampling = Moments.of(points.subList(points.size() - RECENT, points.size()), Point::error)
                    .rms();
            double variance =
                    1.3 * (total - white) + 2 * (sampling * sampling > white ? sampling * sampling : white) / RECENT;
            if (!(Math.abs(departure) > least + (rule.sigmas() - 1) * Math.sqrt(variance))) {
                return;
            }
            // The change is now certain, and may yet be a step that was too blurred to be seen as one.
            StepSearch search = new StepSearch(tail, rule, 2, point.day());
            Optional<StepSearch.Step> step = search.likeliest().filter(found -> undoes(-found.size(), departure));
            double evidence = step.isEmpty() ? Double.NEGATIVE_INFINITY : search.stepOverRamp();
            if (evidence > DECISIVE) {
                accept(step.orElseThrow(), point);
            } else if (evidence < -DECISIVE) {
                episodes.add(new Episode(
                        Episode.Kind.DRIFT,
                        new Onset(ramp.day(), ramp.day() + 1, ramp.day() + 1),
                        point.day(),
                        Double.NaN,
                        anchor.level + shifted(point.day()),
                        departure,
                        false));
            }
        }
    }

    private int openOf(Episode.Kind kind) {
        return IntStream.range(0, episodes.size())
                .filter(e -> episodes.get(e).kind() == kind && episodes.get(e).open())
                .findFirst()
                .orElse(-1);
    }

    private void limit(Point point) {
        int open = openOf(Episode.Kind.LIMIT);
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
            List<Point> approach =
                    valued().stream().filter(one -> one.day() >= since).toList();
            double baseline = Moments.median(approach.stream()
                    .filter(one -> one.day() < points.get(first).day())
                    .limit(Math.max(1, approach.size() / 3))
                    .mapToDouble(Point::value)
                    .toArray());
            episodes.add(new Episode(
                    Episode.Kind.LIMIT,
                    approach(approach, baseline, points.get(first).day()),
                    point.day(),
                    Double.NaN,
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
        if (days.length < RECENT || Double.isNaN(baseline)) {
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

    /** The mean of the points from some day on, less that of the few before it; NaN if either side has none. */
    public double change(double day) {
        List<Point> earlier =
                valued().stream().filter(point -> point.day() < day).toList();
        double before = earlier.isEmpty()
                ? anchor.from < day ? anchor.level + shifted(day) : Double.NaN
                : Moments.of(earlier.subList(Math.max(0, earlier.size() - RECENT), earlier.size()), Point::value)
                        .mean();
        List<Point> later =
                valued().stream().filter(point -> point.day() >= day).toList();
        return Moments.of(later.subList(Math.max(0, later.size() - RECENT), later.size()), Point::value)
                        .mean()
                - before;
    }
}
