package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.matchup.Correction;
import radcal.core.matchup.LocalTimes;
import radcal.core.matchup.Trend;

/**
 * An imager's correction against a reference by band, from the pairs of a window of days.
 *
 * @param firstDay the earliest of the bands' windows; a step makes a band's own shorter
 * @param trends of the daily bias since the last step; only the newest version has them
 * @param localTimes for the bands whose bias follows the local time
 */
public record ImagerCorrection(
        String reference,
        LocalDate firstDay,
        LocalDate lastDay,
        String radianceUnit,
        SortedMap<String, Correction> bands,
        SortedMap<String, Trend> trends,
        Optional<SortedMap<String, LocalTimes>> localTimes) {
    public static final String PREFIX = "gsics-";

    public static Kind<ImagerCorrection> kind(String reference) {
        return new Kind<>(PREFIX + reference, ImagerCorrection.class);
    }

    public Optional<LocalTimes> localTimes(String band) {
        return localTimes.map(all -> all.get(band));
    }
}
