package radcal.core.nonlinearity.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.spectrum.Spectrum;

/**
 * One source's views within a window of time, as a least-squares line or curve in time through each channel's complex spectrum. ccast takes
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
    private final TimeBasis basis;

    /** The coefficients of the terms after the mean, as far as they have been needed. */
    private final List<ReferencePair.Reference> terms = new ArrayList<>();

    /** From views in order of time, of which one at least is usable. */
    ReferenceTrend(List<LinearScan> views, int degree, Sources sources, Settings settings) {
        this.views = views;
        this.sources = sources;
        good = Faults.best(views);
        double share = 1.0 / good.size();
        mean = weighted(view -> share, sources.mean(good), share);
        first = good.get(0).time();
        last = good.get(good.size() - 1).time();
        overhang = ViewTimes.spreadOut(good, settings) ? OVERHANG * (last - first) : 0;
        basis = new TimeBasis(good, degree);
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

    /** Whether it is made from just these views of the same list. */
    boolean isOf(List<LinearScan> others, int degree) {
        return degree == basis.degree()
                && views.size() == others.size()
                && views.get(0).view() == others.get(0).view();
    }

    /** The seconds from the views' mean time at which the line is read for a time, or a place close to it. It is 0 where the mean is held. */
    double offset(double time, double place) {
        return first == last || (overhang == 0 && (time < first || time > last))
                ? 0
                : Math.max(first - overhang, Math.min(last + overhang, place)) - basis.middle();
    }

    /** The fastest change of this line or another in any valid channel, as a share of the distance between them in a second. */
    double fastestChange(ReferenceTrend other, Settings settings) {
        Spectrum own = term(1).spectrum();
        Spectrum others = other.term(1).spectrum();
        double most = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            double re = mean.spectrum().re()[k] - other.mean.spectrum().re()[k];
            double im = mean.spectrum().im()[k] - other.mean.spectrum().im()[k];
            most = Math.max(most, Math.max(own.power(k), others.power(k)) / (re * re + im * im));
        }
        return Math.sqrt(most);
    }

    private ReferencePair.Reference term(int degree) {
        while (terms.size() < degree) {
            int term = terms.size() + 1;
            ToDoubleFunction<LinearScan> weight = view -> basis.weight(term, view.time());
            SourceRadiance change = SourceRadiance.zero(mean.source().radiance().length);
            good.forEach(view -> change.add(sources.of(view.view()), (float) weight.applyAsDouble(view)));
            terms.add(weighted(weight, change, 0));
        }
        return terms.get(degree - 1);
    }

    /** Whether it is more than a line. */
    boolean curved() {
        return basis.degree() > 1;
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

    /** The fit so many seconds from the views' mean time. */
    ReferencePair.Reference at(double offset) {
        if (offset == 0 && !curved()) {
            return mean;
        }
        int channels = mean.source().radiance().length;
        Spectrum spectrum = Spectrum.zero(channels);
        SourceRadiance source = SourceRadiance.zero(channels);
        double excess = 0;
        for (int k = 0; k <= basis.degree(); k++) {
            ReferencePair.Reference term = k == 0 ? mean : term(k);
            spectrum.add(term.spectrum(), (float) basis.at(k, offset));
            source.add(term.source(), (float) basis.at(k, offset));
            excess += term.excess() * basis.at(k, offset);
        }
        return new ReferencePair.Reference(spectrum, excess, source, basis.variance(offset), mean.flags());
    }
}
