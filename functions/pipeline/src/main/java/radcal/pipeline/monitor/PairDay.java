package radcal.pipeline.monitor;

import java.util.Collection;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.matchup.PairSums;
import radcal.pipeline.store.Keyed;

/** An imager's pairs of one day by band: one upload's, or all uploads'. */
public record PairDay(SortedMap<String, PairSums> bands) {
    /** An imager's days against a reference. */
    public static Keyed<PairDay> series(String instrument, String reference) {
        return Keyed.days("monitor/" + instrument + "/bias-" + reference + ".json", PairDay.class);
    }

    /** All pairs of some days; empty if there are none. */
    public static Optional<PairDay> merged(Collection<PairDay> days) {
        SortedMap<String, PairSums> bands = new TreeMap<>();
        days.forEach(day -> day.bands.forEach((band, sums) -> bands.merge(band, sums, PairSums::plus)));
        return bands.isEmpty() ? Optional.empty() : Optional.of(new PairDay(bands));
    }
}
