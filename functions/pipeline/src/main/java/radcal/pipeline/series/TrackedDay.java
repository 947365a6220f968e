package radcal.pipeline.series;

import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * How far a band's tracked non-linearity had moved from the laboratory's on one day, in percent.
 *
 * @param changePercent the median over detectors, between the lowest and the highest
 */
public record TrackedDay(double changePercent, double uncertaintyPercent, double lowestPercent, double highestPercent) {
    public static Keyed<TrackedDay> series(String instrument, String band) {
        return Keyed.days(Keys.SERIES.of(instrument, "tracked-" + band), TrackedDay.class);
    }
}
