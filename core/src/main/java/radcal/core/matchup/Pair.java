package radcal.core.matchup;

import java.time.LocalDate;
import java.util.List;

/**
 * One band's view of one place by both instruments. What is not known is NaN or blank.
 *
 * @param time seconds since 1970
 * @param atmosphere the view-angle model to use; blank chooses by month and hemisphere
 * @param monitoredRstd relative standard deviation of the surroundings
 */
public record Pair(
        double time,
        String band,
        String site,
        String atmosphere,
        double latitude,
        double longitude,
        double solarZenith,
        double monitoredRadiance,
        double monitoredZenith,
        double monitoredRstd,
        double referenceRadiance,
        double referenceZenith,
        double referenceRstd) {

    private static final List<String> SEASONS = List.of("winter", "spring", "summer", "autumn");

    /** "day", "night" or "unknown". */
    public String daylight() {
        double zenith = Double.isNaN(solarZenith) && !Double.isNaN(latitude + longitude)
                ? Sun.zenith(time, latitude, longitude)
                : solarZenith;
        return Double.isNaN(zenith) ? "unknown" : zenith < 90 ? "day" : "night";
    }

    /** The meteorological season in the pair's hemisphere, the northern if unknown. */
    public String season() {
        return SEASONS.get(localMonth() % 12 / 3);
    }

    /** The stated atmosphere; otherwise summer from April to September in the north, and the reverse in the south. */
    public String model() {
        return !atmosphere.isEmpty() ? atmosphere : (localMonth() + 8) % 12 < 6 ? "summer" : "winter";
    }

    private int localMonth() {
        return (LocalDate.ofEpochDay((long) Math.floor(time / 86_400)).getMonthValue() + (latitude < 0 ? 5 : 11)) % 12
                + 1;
    }
}
