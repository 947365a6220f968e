package radcal.core.nonlinearity.calibrate;

import java.util.List;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.Transformed;

/**
 * How a source is followed in time: by a polynomial through its nearest views.
 *
 * @param groups how many groups of views it takes on each side, of those within the window
 */
record Smoothing(int degree, int groups) {
    /** A line through all views in the window, which has the least noise. */
    static final Smoothing LONGEST = new Smoothing(1, Integer.MAX_VALUE);

    /** In the order of their noise. */
    static final List<Smoothing> ALL = List.of(
            LONGEST,
            new Smoothing(1, 8),
            new Smoothing(1, 4),
            new Smoothing(3, 8),
            new Smoothing(1, 2),
            new Smoothing(3, 4),
            new Smoothing(3, 3),
            new Smoothing(1, 1),
            new Smoothing(3, 2));

    /** The first and last time of the views that serve for a time, and the degree that they allow. */
    record Span(double from, double to, int degree) {
        /** Those of some views, in order of time, that lie in it. */
        <T extends Transformed> List<T> of(List<T> views) {
            int first = 0;
            int end = views.size();
            while (views.get(first).time() < from) {
                first++;
            }
            while (views.get(end - 1).time() > to) {
                end--;
            }
            return views.subList(first, end);
        }
    }

    /** Among the groups of a source's good views. If the window round the time has none, it goes round the nearest. */
    Span around(double time, List<List<LinearScan>> all, Settings settings) {
        double nearest = all.get(0).get(0).time();
        int before = 0;
        for (List<LinearScan> group : all) {
            for (LinearScan view : group) {
                nearest = Math.abs(view.time() - time) < Math.abs(nearest - time) ? view.time() : nearest;
            }
            before += group.get(0).time() <= time ? 1 : 0;
        }
        double reach = settings.windowSeconds() + 1e-3;
        double middle = Math.abs(nearest - time) <= reach ? time : nearest;
        if (equals(LONGEST)) {
            return new Span(middle - reach, middle + reach, 1);
        }
        int first = Math.max(0, Math.min(before - groups, all.size() - 2 * groups));
        List<List<LinearScan>> near = all.subList(first, Math.min(all.size(), first + 2 * groups)).stream()
                .filter(group -> last(group) >= middle - reach && group.get(0).time() <= middle + reach)
                .toList();
        if (near.isEmpty()) {
            return LONGEST.around(time, all, settings);
        }
        double from = near.get(0).get(0).time();
        double to = last(near.get(near.size() - 1));
        // A curve is never followed beyond its views.
        return new Span(from, to, time < from || time > to ? 1 : Math.max(1, Math.min(degree, near.size() - 1)));
    }

    private static double last(List<LinearScan> group) {
        return group.get(group.size() - 1).time();
    }
}
