package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.radiometry.Curve;

/** A granule with what else is known of how it was recorded. It is immutable, and each {@code with} method gives a changed copy. */
public final class Recording {
    private final Granule granule;
    private final List<Curve> emissivities;

    private Recording(Granule granule, List<Curve> emissivities) {
        this.granule = granule;
        this.emissivities = List.copyOf(emissivities);
    }

    /** A granule whose blackbodies all have its one emissivity. */
    public static Recording of(Granule granule) {
        return new Recording(granule, Collections.nCopies(granule.views().size(), granule.emissivity()));
    }

    public Granule granule() {
        return granule;
    }

    /** The emissivity of the source of a view, by index. It means nothing for space and scenes. */
    public Curve emissivity(int view) {
        return emissivities.get(view);
    }

    /** With each view's own emissivity, by the view's index. */
    public Recording withEmissivities(IntFunction<Curve> ofView) {
        return new Recording(
                granule,
                IntStream.range(0, emissivities.size()).mapToObj(ofView).toList());
    }

    /** With some views of another recording after its own. Each keeps its source's emissivity. */
    public Recording with(Recording other, int[] borrowed) {
        return new Recording(
                granule.with(other.granule, borrowed),
                Stream.concat(emissivities.stream(), Arrays.stream(borrowed).mapToObj(other::emissivity))
                        .toList());
    }

    /** The same as {@link Granule#rescaled}. */
    public Recording rescaled(double ppm) {
        return new Recording(granule.rescaled(ppm), emissivities);
    }
}
