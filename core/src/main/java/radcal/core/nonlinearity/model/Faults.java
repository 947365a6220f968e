package radcal.core.nonlinearity.model;

import java.util.ArrayList;
import java.util.List;
import radcal.core.nonlinearity.Quality;

/** What each bit of {@link Quality} rules out. */
public final class Faults {
    /** The view has no numbers. */
    public static final int UNUSABLE = Quality.DEAD.mask() | Quality.MISSING.mask();

    /** Its numbers are wrong. */
    public static final int FAULTY = UNUSABLE
            | Quality.SATURATED.mask()
            | Quality.SPIKE.mask()
            | Quality.UNSTEADY_LIGHT.mask()
            | Quality.MOON.mask();

    /** It cannot serve for calibration. */
    public static final int UNFIT = FAULTY | Quality.IMAGINARY_RESIDUAL.mask();

    private Faults() {}

    /** The clean scans; failing that, those that have numbers at all. */
    public static <T extends Transformed> List<T> best(List<T> scans) {
        List<T> clean = without(scans, UNFIT);
        return clean.isEmpty() ? without(scans, UNUSABLE) : clean;
    }

    public static <T extends Transformed> List<T> without(List<T> scans, int mask) {
        List<T> kept = new ArrayList<>();
        for (T scan : scans) {
            if ((scan.flags() & mask) == 0) {
                kept.add(scan);
            }
        }
        return kept;
    }
}
