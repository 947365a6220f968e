package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    static final String LAND = "land";
    private static final String CLOUD = "cloud";

    /** What each gap in the screening is assumed to let through. A model's surface is known about a kelvin less well over land. */
    private static final Map<String, Double> GAP_KELVIN = Map.of(LAND, 1.0, CLOUD, 0.2);

    private OmbBudget() {}

    private static Keyed<String> unmasked(Run run, LocalDate day) {
        return Keyed.ledger(Keys.INDEX.of(run.instrument(), "unmasked", day.toString()), String.class);
    }

    /** What should have been screened, and could not be or only with other channels. */
    static Set<String> gaps(Run run, Footprints footprints, boolean ownWindow) {
        Set<String> gaps = new TreeSet<>(ownWindow ? Set.of() : Set.of(CLOUD));
        if (run.profile().sounder().screening().oceanOnly()
                && !footprints.fields().containsKey(Footprints.Field.OCEAN)) {
            gaps.add(LAND);
        }
        return gaps;
    }

    /** Notes the days to which a granule with some gaps has added. */
    static void note(Run run, Set<String> gaps, Set<LocalDate> days) {
        if (!gaps.isEmpty()) {
            run.ledgers()
                    .contribute(days.stream()
                            .collect(Collectors.toMap(day -> unmasked(run, day), day -> String.join(" ", gaps))));
        }
    }

    /** Of the median channel over some days. */
    static Map<String, Double> of(Run run, Documents.Sources sources, List<LocalDate> days, Departures departures) {
        return of(
                run,
                departures,
                days.stream()
                        .flatMap(day -> sources.entries(unmasked(run, day)).values().stream())
                        .flatMap(words -> Stream.of(words.split(" ")))
                        .collect(Collectors.toSet()));
    }

    static Map<String, Double> of(Run run, Departures departures, Set<String> gaps) {
        Departures.Sums all = departures.at(Departures.ALL);
        Map<String, Double> terms = new TreeMap<>(GAP_KELVIN);
        terms.keySet().retainAll(gaps);
        terms.put(
                Budget.STATISTICAL,
                Moments.median(IntStream.range(0, all.count().length)
                        .filter(k -> all.count()[k] > 1)
                        .mapToDouble(k -> all.std(k) / Math.sqrt((double) (all.count()[k] - 1)))
                        .toArray()));
        return Budget.of(Budget.rounded(terms), run.profile().sounder().budgetK());
    }
}
