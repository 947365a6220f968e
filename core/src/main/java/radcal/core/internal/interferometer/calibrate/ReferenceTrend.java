package radcal.core.internal.interferometer.calibrate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.nonlinearity.Settings;

/** One source's views within a window of time, as a straight line in time. */
public final class ReferenceTrend {
    /** Views that span this share of the window have a slope worth following beyond them. */
    private static final double TELLING_SPAN = 0.1;

    /** How far beyond them, as a share of their span. */
    private static final double OVERHANG = 0.25;

    /** All views of the window, faulty ones too. */
    public final List<Reading> views;

    private final List<Reading> good;
    private final Sources sources;
    private final Reference mean;
    private final double first;
    private final double last;
    private final double overhang;
    private final double middle;
    private final double spread;
    private @Nullable Reference slope;

    /**
     * A source as it would have been seen at some time.
     *
     * @param share the variance of its spectrum, in units of one view's
     */
    public record Reference(Reading reading, Sources.Source source, double share) {}

    /** From views in order of time, of which one at least is usable. */
    public ReferenceTrend(List<Reading> views, Sources sources, Settings settings) {
        this.views = views;
        this.sources = sources;
        good = Reading.best(views);
        mean = new Reference(Reading.mean(good), sources.mean(good), 1.0 / good.size());
        first = good.get(0).time;
        last = good.get(good.size() - 1).time;
        overhang = lasting(good, settings) ? OVERHANG * (last - first) : 0;
        double sum = 0;
        for (Reading view : good) {
            sum += view.time - first;
        }
        middle = first + sum / good.size();
        double squares = 0;
        for (Reading view : good) {
            squares += (view.time - middle) * (view.time - middle);
        }
        spread = squares;
    }

    /** Whether views, in order of time, lie far enough apart for the instrument to drift between them. */
    public static boolean lasting(List<Reading> views, Settings settings) {
        return views.get(views.size() - 1).time - views.get(0).time > TELLING_SPAN * settings.windowSeconds();
    }

    /** The views in the window round a time; if no good one is there, those round the nearest good one. */
    public static List<Reading> near(List<Reading> all, List<Reading> good, double time, Settings settings) {
        double nearest = good.get(0).time;
        for (Reading reading : good) {
            nearest = Math.abs(reading.time - time) < Math.abs(nearest - time) ? reading.time : nearest;
        }
        double reach = settings.windowSeconds() + 1e-3;
        double middle = Math.abs(nearest - time) <= reach ? time : nearest;
        int from = 0;
        int to = all.size();
        while (all.get(from).time < middle - reach) {
            from++;
        }
        while (all.get(to - 1).time > middle + reach) {
            to--;
        }
        return all.subList(from, to);
    }

    /** The seconds from the views' mean time at which the line is read for a time. It is 0 where the mean is held. */
    public double lever(double time) {
        return spread == 0 || (overhang == 0 && (time < first || time > last))
                ? 0
                : Math.max(first - overhang, Math.min(last + overhang, time)) - middle;
    }

    /** The seconds by which a time lies outside the good views. */
    public double beyond(double time) {
        return Math.max(0, Math.max(first - time, time - last));
    }

    /** Whether a faulty view is left out. */
    public boolean dropsAny() {
        return good.size() < views.size() && (mean.reading.flags & Reading.UNFIT) == 0;
    }

    public Reference at(double lever) {
        if (lever == 0) {
            return mean;
        }
        if (slope == null) {
            slope = new Reference(new Reading(mean.reading.spectrum.re().length), sources.empty(), 0);
            for (Reading view : good) {
                add(slope, view, sources.of(view.view), (view.time - middle) / spread);
            }
        }
        Reference then = new Reference(
                new Reading(mean.reading.spectrum.re().length), sources.empty(), mean.share + lever * lever / spread);
        then.reading.flags = mean.reading.flags;
        add(then, mean.reading, mean.source, 1);
        add(then, slope.reading, slope.source, lever);
        return then;
    }

    private static void add(Reference sum, Reading reading, Sources.Source source, double weight) {
        sum.reading.spectrum.add(reading.spectrum, (float) weight);
        sum.reading.excess += weight * reading.excess;
        sum.source.add(source, (float) weight);
    }
}
