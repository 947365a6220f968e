package radcal.core.nonlinearity.model;

import java.util.List;
import radcal.core.nonlinearity.Settings;

/** Whether some views lie far enough apart in time for the instrument to drift between them. */
public final class ViewTimes {
    /** Views within this share of the window are one cluster, whose slope in time would be only noise. */
    private static final double CLUSTER = 0.1;

    private ViewTimes() {}

    /** For views in order of time. */
    public static boolean spreadOut(List<? extends Transformed> views, Settings settings) {
        return views.get(views.size() - 1).time() - views.get(0).time() > CLUSTER * settings.windowSeconds();
    }
}
