package radcal.core.nonlinearity.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Settings;

/** Whether some views lie far enough apart in time for the instrument to drift between them. */
public final class ViewTimes {
    /** Views within this share of the window are one cluster, whose slope in time would be only noise. */
    private static final double CLUSTER = 0.1;

    /** No instrument warms or cools within so many seconds. */
    private static final double GROUP_SECONDS = 30;

    private ViewTimes() {}

    /** For views in order of time. */
    public static boolean spreadOut(List<? extends Transformed> views, Settings settings) {
        return views.get(views.size() - 1).time() - views.get(0).time() > CLUSTER * settings.windowSeconds();
    }

    /** Some views in order of time, in groups that were each taken within {@link #GROUP_SECONDS}. */
    public static <T extends Transformed> List<List<T>> groups(List<T> views) {
        List<List<T>> groups = new ArrayList<>();
        for (int from = 0, to = 0; from < views.size(); from = to) {
            while (to < views.size() && views.get(to).time() - views.get(from).time() <= GROUP_SECONDS) {
                to++;
            }
            groups.add(views.subList(from, to));
        }
        return groups;
    }

    /** The mean time of at least one view. */
    public static double middle(List<? extends Transformed> views) {
        double sum = 0;
        for (Transformed view : views) {
            sum += view.time() - views.get(0).time();
        }
        return views.get(0).time() + sum / views.size();
    }

    /** At most so many of some views, evenly spread. */
    public static <T> List<T> spread(List<T> views, int most) {
        int count = Math.min(most, views.size());
        return IntStream.range(0, count)
                .mapToObj(i -> views.get(i * views.size() / count))
                .toList();
    }
}
