package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.omb.Departures;
import radcal.core.omb.Footprints;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.store.Keys;

/** What a sounder's O−B does not know of the instrument's own bias. */
final class OmbBudget {
    /** A model's surface is known about this much less well over land. */
    private static final double LAND_KELVIN = 1;

    private OmbBudget() {}

    private static Keyed<String> unmasked(Run run, LocalDate day) {
        return Keyed.ledger(Keys.INDEX.of(run.instrument(), "unmasked", day.toString()), String.class);
    }

    /** Whether land should have been screened, and could not be. */
    static boolean hasLand(Run run, Footprints footprints) {
        return run.profile().sounder().screening().oceanOnly()
                && !footprints.fields().containsKey(Footprints.Field.OCEAN);
    }

    /** Notes the days to which a granule may have added land. */
    static void note(Run run, Footprints footprints, Set<LocalDate> days) {
        if (hasLand(run, footprints)) {
            run.ledgers().contribute(days.stream().collect(Collectors.toMap(day -> unmasked(run, day), day -> "land")));
        }
    }

    /** Of the median channel over some days. */
    static Map<String, Double> of(Run run, Documents.Sources sources, List<LocalDate> days, Departures departures) {
        return of(
                run,
                departures,
                days.stream()
                        .anyMatch(day -> !sources.entries(unmasked(run, day)).isEmpty()));
    }

    static Map<String, Double> of(Run run, Departures departures, boolean land) {
        Departures.Sums all = departures.at(Departures.ALL);
        Map<String, Double> terms = new TreeMap<>(land ? Map.of("land", LAND_KELVIN) : Map.of());
        terms.put(
                Budget.STATISTICAL,
                Moments.median(IntStream.range(0, all.count().length)
                        .filter(k -> all.count()[k] > 1)
                        .mapToDouble(k -> all.std(k) / Math.sqrt((double) (all.count()[k] - 1)))
                        .toArray()));
        return Budget.of(Budget.rounded(terms), run.profile().sounder().budgetK());
    }
}
