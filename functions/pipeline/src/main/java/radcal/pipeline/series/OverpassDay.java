package radcal.pipeline.series;

import java.util.SortedMap;
import radcal.pipeline.document.Documents;

/** A day of a sounder less its reference, over all channels. */
public record OverpassDay(long pairs, double differenceK, SortedMap<String, Double> budgetK) {
    public static ByMonth<OverpassDay> series(String instrument) {
        return new ByMonth<>(instrument, "overpass/days", OverpassDay.class);
    }

    /** The same by stretch of the spectrum and by detector. */
    public static WatchedDays watched(Documents documents, String instrument) {
        return new WatchedDays(documents, instrument, "overpass");
    }
}
