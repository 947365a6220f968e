package radcal.core.nonlinearity;

import java.util.Optional;
import radcal.core.ViewCache;
import radcal.core.spectrum.Interferogram;

/** The counts of a granule, followed by those of some views of another. */
record JoinedCounts(Granule own, Granule other, int[] borrowed) implements Granule.Counts, ViewCache.Source {
    @Override
    public double read(int view, int detector, Interferogram into) {
        return source(view).counts().read(index(view), detector, into);
    }

    /** That of the granule's own views. It passes over the indices after those. */
    @Override
    public Optional<ViewCache> viewCache() {
        return ViewCache.of(own.counts());
    }

    Granule source(int view) {
        return view < own.views().size() ? own : other;
    }

    /** A view's index in its source. */
    int index(int view) {
        return view < own.views().size() ? view : borrowed[view - own.views().size()];
    }
}
