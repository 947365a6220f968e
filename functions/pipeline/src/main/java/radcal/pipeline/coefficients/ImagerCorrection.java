package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.Text;
import radcal.core.matchup.BiasCurves;
import radcal.core.matchup.Correction;
import radcal.core.matchup.LocalTimes;
import radcal.core.matchup.Trend;
import radcal.core.matchup.ZenithBias;
import radcal.pipeline.document.Format;

/**
 * An imager's correction against a reference by band, from the pairs of a window of days.
 *
 * @param firstDay the earliest of the bands' windows; a step makes a band's own shorter
 * @param trends of the daily bias since the last step; only the newest version has them
 * @param localTimes for the bands whose bias follows the local time
 * @param viewAngles likewise for the view angle
 * @param withheld the bands that have pairs and no correction, each with what must be supplied
 */
@Format(3)
public record ImagerCorrection(
        String reference,
        LocalDate firstDay,
        LocalDate lastDay,
        String radianceUnit,
        SortedMap<String, Correction> bands,
        SortedMap<String, Trend> trends,
        Optional<SortedMap<String, LocalTimes>> localTimes,
        Optional<SortedMap<String, ZenithBias>> viewAngles,
        Optional<SortedMap<String, String>> withheld) {
    public static final String PREFIX = "gsics-";

    public static Kind<ImagerCorrection> kind(String reference) {
        return new Kind<>(PREFIX + reference, ImagerCorrection.class);
    }

    public BiasCurves curves(String band) {
        return new BiasCurves(localTimes.map(all -> all.get(band)), viewAngles.map(all -> all.get(band)));
    }

    /** In words for a user. */
    public static String withholding(String band, String reference, String supply) {
        return Text.of(
                "{} gets no correction against {}, since what is missing could cost over 0.1 K. {} Then run radcal reprocess.",
                band,
                reference,
                supply);
    }

    /** Why a band that has pairs has no correction. */
    public Optional<String> withheld(String band) {
        return withheld.map(all -> all.get(band)).map(supply -> withholding(band, reference, supply));
    }
}
