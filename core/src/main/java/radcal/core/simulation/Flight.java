package radcal.core.simulation;

/**
 * What flight does to a simulated interferometer. The three drifts are over 15 minutes.
 *
 * @param warmingK of the optics
 * @param gainDrift as a share of the gain
 * @param zpdDrift samples
 * @param jitter the standard deviation of zero path difference from view to view, samples
 * @param ageing the non-linearity over the laboratory's
 * @param cubic the cubic term over the square one, at a 320 K source
 * @param shiftPpm a channel stated at ν truly lies at ν·(1 + ppm·1e-6), since the laser's wavelength is not the stated one
 */
public record Flight(
        double warmingK,
        double gainDrift,
        double zpdDrift,
        double jitter,
        double ageing,
        double cubic,
        double shiftPpm) {
    /** An instrument that never changes. */
    public static final Flight STEADY = new Flight(0, 0, 0, 0, 1, 0, 0);

    /** The seconds over which the drifts are given. */
    static final double SECONDS = 900;

    /** Whether two views of one source differ. */
    boolean changing() {
        return warmingK != 0 || gainDrift != 0 || zpdDrift != 0 || jitter != 0;
    }
}
