package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import radcal.core.radiometry.Curve;
import radcal.core.spectrum.Interferogram;

/**
 * Interferograms of one band, read one at a time.
 *
 * @param cosTheta off-axis factor by sweep and detector
 * @param laserMicrons the reference laser's wavelength
 * @param modulationEfficiency needed for AC-only counts; else NaN
 * @param lowestCount the converter's lower rail; minus infinity if unknown
 * @param highestCount the converter's upper rail; infinity if unknown
 */
public record Granule(
        List<Granule.View> views,
        int[] detectors,
        int samples,
        double[][] cosTheta,
        double laserMicrons,
        Curve emissivity,
        double modulationEfficiency,
        double lowestCount,
        double highestCount,
        Granule.Counts counts) {

    /**
     * One look of all detectors.
     *
     * @param sweep 0 forward, 1 reverse
     * @param time seconds since 1970
     * @param kelvin the source's temperature; NaN for space and scenes
     * @param environmentKelvin the temperature of what the source reflects
     */
    public record View(ViewType type, int sweep, double time, double kelvin, double environmentKelvin) {
        /** Space is often stated at the 2.73 K of the cosmic background, and no blackbody that is built is this cold. */
        private static final double WARMEST_SPACE = 5;

        /** Whether this is a view of space, which emits nothing in the infrared and reflects nothing. */
        public boolean isSpace() {
            return type == ViewType.COLD && !(kelvin > WARMEST_SPACE);
        }
    }

    /** The source of the counts; it is called from several threads. */
    @FunctionalInterface
    public interface Counts {
        /** Fills the buffer and returns the DC level to add to it, or 0. Both arguments are indices. */
        double read(int view, int detector, Interferogram into);
    }

    /** The lower rail for a view, by index. A borrowed view keeps that of its own granule. */
    public double lowestCount(int view) {
        return counts instanceof JoinedCounts joined
                ? joined.source(view).lowestCount(joined.index(view))
                : lowestCount;
    }

    /** The upper rail, likewise. */
    public double highestCount(int view) {
        return counts instanceof JoinedCounts joined
                ? joined.source(view).highestCount(joined.index(view))
                : highestCount;
    }

    /** These views with counts from another source. */
    public Granule withCounts(Counts other) {
        return new Granule(
                views,
                detectors,
                samples,
                cosTheta,
                laserMicrons,
                emissivity,
                modulationEfficiency,
                lowestCount,
                highestCount,
                other);
    }

    /** The indices of the views of a type, in upload order. */
    public int[] indices(ViewType type) {
        int[] found = new int[views.size()];
        int n = 0;
        for (int v = 0; v < views.size(); v++) {
            if (views.get(v).type() == type) {
                found[n++] = v;
            }
        }
        return Arrays.copyOf(found, n);
    }

    /** The indices of one sweep's views of a type, in order of time. */
    public int[] indices(ViewType type, int sweep) {
        List<Integer> found = new ArrayList<>();
        for (int v : indices(type)) {
            if (views.get(v).sweep() == sweep) {
                found.add(v);
            }
        }
        found.sort(Comparator.comparingDouble(v -> views.get(v).time()));
        return found.stream().mapToInt(v -> v).toArray();
    }
}
