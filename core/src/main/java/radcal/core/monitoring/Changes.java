package radcal.core.monitoring;

import java.util.List;
import java.util.Optional;

/**
 * Keeps one episode for each change of level, whatever its shape. A step is found by its own test, and anything slower in the
 * {@link Course}. Either is measured anew while it goes on, and takes in the steps that it is made of.
 *
 * @param shifts the watch's, in order of time
 * @param episodes the watch's, which this changes
 */
record Changes(Rule rule, List<Watch.Shift> shifts, List<Episode> episodes, Course course, Point point) {
    /** A change is measured anew until so many points have stayed at its new level. */
    private static final int SETTLING = 8;

    /** After that it can only grow, by more than this share, for so many days or half the time that it took. */
    private static final double GROWTH = 0.05;

    private static final double WATCHED_DAYS = 30;
    /** A step goes on with a change that was still moving so many points before it. */
    private static final int PAUSE = 5;
    /** A drift goes on with one that has paused for no longer than it took, or than so many days. */
    private static final double PAUSE_DAYS = 15;
    /** A change that undoes one of so many days before is the end of that. A later one, such as a decontamination, is news itself. */
    private static final double RETURN_DAYS = 90;

    /** The index of the newest change before some index that is not small; −1 if there is none. */
    private int newest(int before) {
        int e = before - 1;
        while (e >= 0
                && (episodes.get(e).kind() == Episode.Kind.LIMIT
                        || episodes.get(e).standing() == Episode.Standing.SMALL)) {
            e--;
        }
        return e;
    }

    /** The first day that says anything of the level before a change that follows some index: after the last change, its way back, and the last event. */
    private double floor(int before, double began) {
        int e = newest(before);
        double floor = rule.events().stream()
                .mapToDouble(day -> day)
                .filter(day -> day <= began)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        if (e < 0) {
            return floor;
        }
        Episode last = episodes.get(e);
        return Math.max(floor, hasGoneBack(last) ? last.closed() : last.end());
    }

    private boolean hasGoneBack(Episode episode) {
        return shifts.stream()
                .anyMatch(shift -> shift.onset().day() == episode.closed() && shift.size() == -episode.size());
    }

    private Optional<Transition> measure(int e, double until) {
        Episode episode = episodes.get(e);
        return course.measure(
                        episode.onset().before(),
                        episode.duration(),
                        floor(e, episode.onset().before() - Watch.EVENT_DAYS),
                        until)
                .filter(fit -> fit.size() / episode.size() > 0.5);
    }

    private boolean isGoing(int e) {
        if (e < 0 || !(episodes.get(e).open() || episodes.get(e).explained())) {
            return false;
        }
        Episode episode = episodes.get(e);
        return isSettling(episode) || point.day() - episode.end() < Math.max(WATCHED_DAYS, episode.duration() / 2);
    }

    private boolean isSettling(Episode episode) {
        return course.between(episode.end(), point.day()) < SETTLING;
    }

    /** With a fit. One that is a single known step after all is that step, unless it has been seen to go on. */
    private void update(int e, Transition fit, boolean goesOn) {
        Episode episode = episodes.get(e);
        if (!isSettling(episode) && fit.size() / episode.size() < 1 + GROWTH) {
            return;
        }
        Optional<Watch.Shift> step = shifts.stream()
                .filter(shift ->
                        fit.onset().near(shift.onset().day(), 1) && Math.abs(shift.size() / fit.size() - 1) < 0.15)
                .findFirst();
        // A step that is found on the first days of a short change measures only a part of it.
        boolean larger = fit.size() / episode.size() > 1.2;
        boolean gradual = goesOn || course.isGradual(fit, larger);
        Episode now = gradual || (episode.kind() == Episode.Kind.DRIFT && step.isEmpty())
                ? episode.measured(fit, rule.jump() * point.scale())
                : episode.kind() == Episode.Kind.DRIFT
                        ? episode.measured(
                                step.orElseThrow().onset(), step.orElseThrow().size())
                        : larger ? episode.measured(episode.onset(), fit.size()) : episode;
        episodes.set(e, judged(now, e));
    }

    /** With its standing among those before some index. */
    Episode judged(Episode change, int before) {
        boolean back = episodes.subList(0, before).stream()
                .anyMatch(earlier -> earlier.standing() == Episode.Standing.NEWS
                        && earlier.kind() != Episode.Kind.LIMIT
                        && (earlier.kind() == Episode.Kind.DRIFT || change.kind() == Episode.Kind.DRIFT)
                        && !(earlier.closed() < change.onset().day())
                        && change.onset().day() - earlier.onset().day() <= RETURN_DAYS
                        && change.size() / earlier.size() < 0
                        && change.size() / earlier.size() > -1.5);
        return change.standing(
                Math.abs(change.size()) < rule.matters() * point.scale()
                        ? Episode.Standing.SMALL
                        : back ? Episode.Standing.RETURN : Episode.Standing.NEWS);
    }

    /** Whether a step is a part of the change that is going on. Otherwise that change is measured up to it, for the last time. */
    boolean takesIn(StepSearch.Step step) {
        int e = newest(episodes.size());
        if (!isGoing(e)) {
            return episodes.stream()
                    .anyMatch(one -> one.kind() == Episode.Kind.DRIFT
                            && step.size() / one.size() > 0
                            && step.onset().day() >= one.onset().before()
                            && step.onset().day() <= one.end() + Watch.EVENT_DAYS);
        }
        Episode going = episodes.get(e);
        Optional<Transition> before = measure(e, step.onset().day());
        double ratio = step.size() / going.size();
        if (ratio > 0
                && ratio < 2
                && (step.onset().day() <= going.detected()
                        || course.between(
                                        before.map(Transition::end).orElse(going.end()),
                                        step.onset().before())
                                < PAUSE)) {
            measure(e, Double.POSITIVE_INFINITY).ifPresent(fit -> update(e, fit, going.kind() == Episode.Kind.STEP));
            return true;
        }
        before.ifPresent(fit -> update(e, fit, false));
        return false;
    }

    /** Makes one of the last two changes, if they have turned out to be one. */
    private void join() {
        int e = newest(episodes.size());
        int before = e < 0 ? e : newest(e);
        if (before >= 0 && isGoing(e)) {
            Episode earlier = episodes.get(before);
            Episode later = episodes.get(e);
            double ratio = later.size() / earlier.size();
            if (earlier.kind() == Episode.Kind.DRIFT
                    && earlier.open()
                    && later.open()
                    && ratio > 0
                    && ratio < 2
                    && later.onset().before() <= earlier.end() + Watch.EVENT_DAYS) {
                episodes.remove(e);
                measure(before, Double.POSITIVE_INFINITY).ifPresent(whole -> update(before, whole, true));
            }
        }
    }

    /** Measures the change that is going on, and returns a new one, if there is one that does not go on with the last. */
    Optional<Episode> follow() {
        join();
        int e = newest(episodes.size());
        boolean going = isGoing(e);
        if (going) {
            measure(e, Double.POSITIVE_INFINITY).ifPresent(fit -> update(e, fit, false));
        }
        Optional<Transition> found = course.find(rule, point.scale(), floor(episodes.size(), point.day()));
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Transition fit = found.get();
        if (e >= 0
                && (episodes.get(e).open() || episodes.get(e).explained())
                && fit.size() / episodes.get(e).size() > 0
                && fit.onset().before() - episodes.get(e).end()
                        <= Math.max(
                                PAUSE_DAYS,
                                Math.min(fit.duration(), episodes.get(e).duration()))
                && Math.abs(fit.size()) < 4 * Math.abs(episodes.get(e).size())) {
            measure(e, Double.POSITIVE_INFINITY).ifPresent(whole -> update(e, whole, true));
            return Optional.empty();
        }
        if (going) {
            measure(e, fit.onset().day()).ifPresent(last -> update(e, last, false));
        }
        episodes.removeIf(part -> part.standing() == Episode.Standing.SMALL
                && part.open()
                && part.size() / fit.size() > 0
                && part.detected() > fit.onset().before());
        return Optional.of(judged(
                Episode.of(Episode.Kind.DRIFT, fit.onset(), point.day(), fit.baseline(), fit.size(), false)
                        .measured(fit, rule.jump() * point.scale()),
                episodes.size()));
    }
}
