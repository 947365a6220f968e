package radcal.core.nonlinearity.scan;

import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Window;

/**
 * Finds light that changed during a scan. The spectrum then has the brightness that the source had at the centre burst, and wrong line
 * shapes. It shows in the record's level, which is held against the straight line between the window's two ends. A record whose level the
 * electronics have filtered out shows nothing.
 */
final class Steadiness {
    /** An odd number, so that the burst lies in the middle of one. */
    private static final int MOST_STRETCHES = 15;

    /** A stretch holds at least so many of the band's longest fringes, so that they average out. */
    private static final int LEAST_FRINGES = 8;

    private static final int LEAST_STRETCH = 64;

    /** The departure at the burst that is flagged, as a share of its height. It costs about 0.3 K. */
    private static final double AT_BURST = 0.005;

    /** Elsewhere a departure changes only the depth of lines. */
    private static final double ELSEWHERE = 0.02;

    /** An even change from end to end goes into the imaginary part, and harms least. */
    private static final double END_TO_END = 0.05;

    /** The non-linearity turns up to this share of a fringe's power, over the burst's height, into a level. */
    private static final double RECTIFIED = 0.3;

    private static final double SIGMAS = 6;

    private final Window window;
    private final int stretches;
    private final double samples;
    private final double fringe;

    Steadiness(Sampling sampling, Window window) {
        this.window = window;
        fringe = 1 / (sampling.spacing() * sampling.grid().wavenumber(0));
        stretches = Math.max(
                3,
                Math.min(
                        MOST_STRETCHES,
                        ((int) (sampling.length() / Math.max(LEAST_STRETCH, LEAST_FRINGES * fringe)) - 1) | 1));
        samples = (double) sampling.length() / stretches;
    }

    /**
     * Whether the level of the loaded window moves.
     *
     * @param height of the blackbody's burst or of the view's own, whichever is larger, counts
     * @param noise of one sample, counts
     */
    boolean unsteady(double height, double noise) {
        double[] levels = window.means(stretches, false);
        // The fringes' power is needed only for the few records that come near a limit.
        return departs(levels, new double[stretches], height, noise)
                && departs(levels, window.means(stretches, true), height, noise);
    }

    private boolean departs(double[] levels, double[] squares, double height, double noise) {
        int last = stretches - 1;
        double scatter = SIGMAS * noise * Math.sqrt(2 / samples);
        for (int s = 1; s < last; s++) {
            double power = Math.max(0, squares[s] - levels[s] * levels[s]);
            double allowed = (s == last / 2 ? AT_BURST : ELSEWHERE) * height
                    + scatter
                    + Math.sqrt(power) * fringe / samples
                    + RECTIFIED * power / height;
            if (Math.abs(levels[s] - levels[0] - (levels[last] - levels[0]) * s / last) > allowed) {
                return true;
            }
        }
        return Math.abs(levels[last] - levels[0]) > END_TO_END * height + scatter;
    }
}
