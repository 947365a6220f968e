package radcal.core.monitoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.statistics.Moments;

/**
 * Watches one series, point by point, after the data checking of ECMWF. Each verdict rests on the points up to its day, so later data
 * never rewrites what was found, and the work for a point does not grow with the history.
 *
 * <ul>
 *   <li>A <b>hard limit</b> never moves.
 *   <li>A <b>change of level</b> is judged against the points before it, however long ago they were, with errors that persist from day to day. The longer it takes, the larger it must be.
 * </ul>
 */
public final class Watch {
    /** It changes whenever a saved {@link State} no longer serves. */
    public static final String METHOD = "2";

    private static final int TAIL = 60;

    /** The median of so many points is the present level. */
    private static final int RECENT = 7;

    /** A step's onset and size are measured anew until so many points have followed its detection. */
    private static final int SETTLING = 12;

    /** A jump stands this many times above the noise. */
    private static final double JUMP_SIGMAS = 6;

    /** Twice the log-likelihood by which a step or a ramp must win before a change is called one. */
    private static final double DECISIVE = 4;

    /** An event explains a change that began within so many days of it. */
    public static final double EVENT_DAYS = 2;

    private final Rule rule;
    private final List<Point> points;
    private final List<Shift> shifts;
    private final List<Episode> episodes;
    private final List<Point> older;

    /** A change of level, which opens a step or ends one. */
    public record Shift(Onset onset, double size) {}

    /** All that a watch knows, from which it can go on. */
    public record State(List<Point> points, List<Shift> shifts, List<Episode> episodes, List<Point> older) {}

    public Watch(Rule rule) {
        this(rule, new State(List.of(), List.of(), List.of(), List.of()));
    }

    public Watch(Rule rule, State state) {
        this.rule = rule;
        points = new ArrayList<>(state.points);
        shifts = new ArrayList<>(state.shifts);
        episodes = new ArrayList<>(state.episodes);
        older = new ArrayList<>(state.older);
    }

    /** A watch that has seen some points, in order of time. */
    public static Watch of(Rule rule, List<Point> series) {
        Watch watch = new Watch(rule);
        series.forEach(watch::add);
        return watch;
    }

    public State state() {
        return new State(List.copyOf(points), shifts(), episodes(), List.copyOf(older));
    }

    /** In the order of their detection. */
    public List<Episode> episodes() {
        return List.copyOf(episodes);
    }

    /** Those that are worth an alert. */
    public List<Episode> findings() {
        return episodes.stream()
                .filter(episode -> episode.standing() == Episode.Standing.NEWS)
                .toList();
    }

    /** In order of time. */
    public List<Shift> shifts() {
        return List.copyOf(shifts);
    }

    /** Takes the next point. One without a value counts only for its hard limit. */
    public void add(Point point) {
        if (points.size() == TAIL) {
            Point oldest = points.remove(0);
            if (rule.followsDrift()) {
                Course.retire(older, oldest);
            }
        }
        points.add(point);
        if (Double.isFinite(point.value()) && !Double.isNaN(rule.step())) {
            Tail tail = tail(shifts, point);
            Optional<StepSearch.Step> step = jump(tail, point)
                    .or(() -> new StepSearch(tail, rule, rule.after(), point.day())
                            .find(rule.sought() * rule.step() * point.scale()))
                    .filter(found -> !clouded(found.onset(), point));
            step.ifPresentOrElse(found -> accept(found, point), () -> settle(point));
            Tail now = step.isPresent() ? tail(shifts, point) : tail;
            fade(now, point);
            if (rule.followsDrift()) {
                changes(now, point)
                        .follow()
                        .filter(found -> !clouded(found.onset(), point))
                        .ifPresent(found -> open(found, now, point));
            }
        }
        new Limits(rule, points, episodes).judge(point);
        episodes.replaceAll(episode -> explained(episode, point.day()) ? episode.explainedOn(point.day()) : episode);
    }

    private Changes changes(Tail tail, Point point) {
        return new Changes(rule, shifts, episodes, new Course(older, tail), point);
    }

    /** A change that is now certain may yet be a step that was too blurred to be seen as one. */
    private void open(Episode change, Tail tail, Point point) {
        StepSearch search = new StepSearch(tail, rule, 2, point.day());
        search.likeliest()
                .filter(step -> undoes(-step.size(), change.size()) && search.stepOverRamp() > DECISIVE)
                .ifPresentOrElse(step -> accept(step, point), () -> episodes.add(change));
    }

    private List<Point> valued() {
        return points.stream().filter(point -> Double.isFinite(point.value())).toList();
    }

    private Tail tail(List<Shift> known, Point point) {
        return new Tail(
                valued(),
                known.stream().mapToDouble(shift -> shift.onset.day()).toArray(),
                rule.after(),
                Double.isNaN(rule.step()) ? 0 : rule.sought() * rule.step() * point.scale() / 50);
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
            if (earlier.kind() == Episode.Kind.STEP
                    && earlier.standing() != Episode.Standing.RETURN
                    && earlier.open()
                    && undoes(step.size(), earlier.size())) {
                episodes.set(e, earlier.closedOn(step.onset().day()));
                shifts.add(new Shift(step.onset(), -earlier.size()));
                return;
            }
        }
        shifts.add(new Shift(step.onset(), step.size()));
        Changes changes = changes(tail(shifts, point), point);
        if (!(rule.followsDrift() && changes.takesIn(step))) {
            episodes.add(changes.judged(
                    Episode.of(
                            Episode.Kind.STEP,
                            step.onset(),
                            point.day(),
                            step.baseline(),
                            step.size(),
                            Math.abs(step.size()) > rule.jump() * point.scale()),
                    episodes.size()));
        }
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
                            episodes.set(
                                    index,
                                    changes(tail(shifts, point), point)
                                            .judged(episode.measured(step.onset(), step.size()), index));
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

    /** Closes the changes whose level has gone back without a step of its own. */
    private void fade(Tail tail, Point point) {
        if (tail.size() - tail.lastStart() < RECENT) {
            return;
        }
        double level = tail.median(tail.size() - RECENT, tail.size());
        for (int e = 0; e < episodes.size(); e++) {
            Episode episode = episodes.get(e);
            if (episode.kind() == Episode.Kind.DRIFT
                    && episode.open()
                    && episode.end() < tail.days[tail.size() - RECENT]
                    && (level - episode.baseline()) / episode.size() < 0.25) {
                episodes.set(e, episode.closedOn(point.day()));
            } else if (episode.kind() == Episode.Kind.STEP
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

    /** The mean of the points from some day on, less that of the few before it; NaN if either side has none. */
    public double change(double day) {
        List<Point> earlier = Stream.concat(older.stream(), valued().stream())
                .filter(point -> point.day() < day)
                .toList();
        double before = Moments.of(earlier.subList(Math.max(0, earlier.size() - RECENT), earlier.size()), Point::value)
                .mean();
        List<Point> later =
                valued().stream().filter(point -> point.day() >= day).toList();
        return Moments.of(later.subList(Math.max(0, later.size() - RECENT), later.size()), Point::value)
                        .mean()
                - before;
    }
}
