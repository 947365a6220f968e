package radcal.pipeline.series;

import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * What a channel's site rows of one day say of T_EBB, as medians in kelvin.
 *
 * @param errorK the site's value less that of the transform in force then, which is what the calibration misses
 * @param changeK the same against the earliest transform, which shows how the blackbody has changed
 */
public record SiteDay(int rows, double errorK, double changeK) {
    public static Keyed<SiteDay> series(String instrument, String channel) {
        return Keyed.days(Keys.SERIES.of(instrument, "ebb-" + channel + ".sites"), SiteDay.class);
    }
}
