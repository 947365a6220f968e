package radcal.core.nonlinearity.calibrate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.spectrum.Spectrum;

/**
 * One source's views within a window of time, as a least-squares straight line in time through each channel's complex spectrum. ccast takes
 * their moving mean instead, which lags where the views lie on one side.
 */
final class ReferenceTrend {
    /** The line is followed beyond the views for this share of their span, and then held. */
    private static final double OVERHANG = 0.25;

    private final List<LinearScan> views;
    private final List<LinearScan> good;
    private final Sources sources;
    private final ReferencePair.Reference mean;
    private final double first;
    private final double last;
    private final double overhang;
    private final double middle;

    /** The summed square of the views' times from their mean, s². */
    private final double spread;

    private ReferencePair.@Nullable Reference slope;

    /** From views in order of time, of which one at least is usable. */
    ReferenceTrend(List<LinearScan> views, Sources sources, Settings settings) {
        this.views = views;
        this.sources = sources;
        good = Faults.best(views);
        double share = 1.0 / good.size();
        mean = weighted(view -> share, sources.mean(good), share);
        first = good.get(0).time();
        last = good.get(good.size() - 1).time();
        overhang = ViewTimes.spreadOut(good, settings) ? OVERHANG * (last - first) : 0;
        double sum = 0;
        for (LinearScan view : good) {
            sum += view.time() - first;
        }
        middle = first + sum / good.size();
        double squares = 0;
        for (LinearScan view : good) {
            squares += (view.time() - middle) * (view.time() - middle);
        }
        spread = squares;
    }

    private ReferencePair.Reference weighted(ToDoubleFunction<LinearScan> weight, SourceRadiance source, double share) {
        Spectrum spectrum = Spectrum.zero(source.radiance().length);
        double excess = 0;
        int flags = 0;
        for (LinearScan view : good) {
            spectrum.add(view.spectrum(), (float) weight.applyAsDouble(view));
            excess += weight.applyAsDouble(view) * view.excess();
            flags |= view.flags() & Faults.UNFIT;
        }
        return new ReferencePair.Reference(spectrum, excess, source, share, flags);
    }

    /** The views in the window round a time; if no good one is there, those round the nearest good one. */
    static List<LinearScan> near(List<LinearScan> all, List<LinearScan> good, double time, Settings settings) {
        double nearest = good.get(0).time();
        for (LinearScan view : good) {
            nearest = Math.abs(view.time() - time) < Math.abs(nearest - time) ? view.time() : nearest;
        }
        double reach = settings.windowSeconds() + 1e-3;
        double middle = Math.abs(nearest - time) <= reach ? time : nearest;
        int from = 0;
        int to = all.size();
        while (all.get(from).time() < middle - reach) {
            from++;
        }
        while (all.get(to - 1).time() > middle + reach) {
            to--;
        }
        return all.subList(from, to);
    }

    /** Whether it is made from just these views of the same list. */
    boolean isOf(List<LinearScan> others) {
        return views.size() == others.size()
                && views.get(0).view() == others.get(0).view();
    }

    /** The seconds from the views' mean time at which the line is read for a time, or a place close to it. It is 0 where the mean is held. */
    double offset(double time, double place) {
        return spread == 0 || (overhang == 0 && (time < first || time > last))
                ? 0
                : Math.max(first - overhang, Math.min(last + overhang, place)) - middle;
    }

    /** The fastest change of this line or another in any valid channel, as a share of the distance between them in a second. */
    double fastestChange(ReferenceTrend other, Settings settings) {
        Spectrum own = slope().spectrum();
        Spectrum others = other.slope().spectrum();
        double most = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            double re = mean.spectrum().re()[k] - other.mean.spectrum().re()[k];
            double im = mean.spectrum().im()[k] - other.mean.spectrum().im()[k];
            most = Math.max(most, Math.max(own.power(k), others.power(k)) / (re * re + im * im));
        }
        return Math.sqrt(most);
    }

    private ReferencePair.Reference slope() {
        if (slope == null) {
            ToDoubleFunction<LinearScan> weight = view -> spread == 0 ? 0 : (view.time() - middle) / spread;
            SourceRadiance change = SourceRadiance.zero(mean.source().radiance().length);
            good.forEach(view -> change.add(sources.of(view.view()), (float) weight.applyAsDouble(view)));
            slope = weighted(weight, change, 0);
        }
        return slope;
    }

    /** The seconds from the first good view to the last. */
    double span() {
        return last - first;
    }

    /** The seconds by which a time lies outside the good views. */
    double beyond(double time) {
        return Math.max(0, Math.max(first - time, time - last));
    }

    /** Whether a faulty view is left out. */
    boolean dropsAny() {
        return good.size() < views.size() && mean.flags() == 0;
    }

    /** The line so many seconds from the views' mean time. */
    ReferencePair.Reference at(double offset) {
        if (offset == 0) {
            return mean;
        }
        int channels = mean.source().radiance().length;
        ReferencePair.Reference change = slope();
        Spectrum spectrum = Spectrum.zero(channels);
        SourceRadiance source = SourceRadiance.zero(channels);
        spectrum.add(mean.spectrum(), 1);
        spectrum.add(change.spectrum(), (float) offset);
        source.add(mean.source(), 1);
        source.add(change.source(), (float) offset);
        return new ReferencePair.Reference(
                spectrum,
                mean.excess() + offset * change.excess(),
                source,
                mean.share() + offset * offset / spread,
                mean.flags());
    }
}
