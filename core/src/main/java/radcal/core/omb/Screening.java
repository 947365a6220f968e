package radcal.core.omb;

import java.util.Arrays;
import java.util.List;

/**
 * Which footprints count as clear sky (sections 2.2.1 and 3.2).
 *
 * @param windowChannels wavenumbers that must all be warmer than {@code warmerThanK} and within {@code withinK} of the background
 * @param glintFromCm the wavenumber from which footprints with a glint angle under {@code glintDeg} are dropped
 * @param dayDeg the solar zenith angle under which it is day
 * @param nightDeg that beyond which it is night
 */
public record Screening(
        boolean oceanOnly,
        double latitudeDeg,
        List<Integer> dropFovs,
        double[] windowChannels,
        double warmerThanK,
        double withinK,
        double glintFromCm,
        double glintDeg,
        double dayDeg,
        double nightDeg) {
    /** Halfway to the next of the usual window channels, cm⁻¹. */
    private static final double FARTHEST_WINDOW = 10;

    /** The channels that serve as the window: of those that both spectra have, the nearest to each that is wanted. */
    public double[] window(Spectra observed, Spectra background) {
        double[] shared = Arrays.stream(observed.wavenumbers())
                .filter(v -> Spectra.indexOf(background.wavenumbers(), v, Spectra.SAME_CHANNEL) >= 0)
                .toArray();
        return Arrays.stream(windowChannels)
                .mapToInt(v -> Spectra.indexOf(shared, v, FARTHEST_WINDOW))
                .filter(k -> k >= 0)
                .distinct()
                .mapToDouble(k -> shared[k])
                .toArray();
    }

    /** The first test that a footprint fails before its spectrum is looked at; blank if none. */
    String reason(Footprints footprints, int f) {
        if (Double.isNaN(footprints.at(Footprints.Field.TIME, f) + footprints.at(Footprints.Field.LATITUDE, f))) {
            return "no_time_or_place";
        }
        if (dropFovs.contains((int) footprints.at(Footprints.Field.FOV, f))) {
            return "fov";
        }
        if (oceanOnly
                && footprints.fields().containsKey(Footprints.Field.OCEAN)
                && footprints.at(Footprints.Field.OCEAN, f) != 1) {
            return "land";
        }
        return Math.abs(footprints.at(Footprints.Field.LATITUDE, f)) > latitudeDeg ? "latitude" : "";
    }

    /** The same for its window channels, given by index. */
    String reason(int[] window, float[] observed, float[] simulated) {
        for (int k : window) {
            if (Float.isNaN(observed[k] - simulated[k])) {
                return "missing_window";
            }
        }
        for (int k : window) {
            if (observed[k] <= warmerThanK) {
                return "cold_window";
            }
        }
        for (int k : window) {
            if (Math.abs(observed[k] - simulated[k]) >= withinK) {
                return "far_from_background";
            }
        }
        return "";
    }

    String daylight(double solarZenith) {
        return Double.isNaN(solarZenith)
                ? ""
                : solarZenith < dayDeg ? "day" : solarZenith <= nightDeg ? "twilight" : "night";
    }
}
