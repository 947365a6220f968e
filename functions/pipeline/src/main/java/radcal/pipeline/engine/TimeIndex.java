package radcal.pipeline.matchup;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.format.Times;
import radcal.core.matchup.GeoScene;
import radcal.core.matchup.Place;
import radcal.pipeline.engine.Run;
import radcal.pipeline.store.Upload;

/** Uploads by the time that they cover, so that partners find each other without a listing. */
public enum Index {
    SCENES(900),
    SOUNDINGS(900),
    ERA5(Times.DAY);

    private static final String FOLDER = "state/index/";
    private static final int MOST_SLOTS = 800;
    private final int seconds;

    /**
     * What is known of a partner without opening it.
     *
     * @param digest makes a replaced upload a change of the index
     * @param extent of a scene
     * @param places some of a sounding's
     */
    public record Listed(String digest, GeoScene.@Nullable Extent extent, List<Place> places) {}

    Index(int seconds) {
        this.seconds = seconds;
    }

    /** The slots within {@code reach} seconds of some times. */
    private List<String> slots(String instrument, double[] times, double reach) {
        Set<Long> slots = new TreeSet<>();
        Arrays.stream(times)
                .filter(Double::isFinite)
                .forEach(time -> LongStream.rangeClosed((long) Math.floor((time - reach) / seconds), (long)
                                Math.floor((time + reach) / seconds))
                        .forEach(slots::add));
        if (slots.size() > MOST_SLOTS) {
            throw InputException.of(
                    "the file covers {} separate stretches of {} s, where the limit is {}. Split it by time.",
                    slots.size(),
                    seconds,
                    MOST_SLOTS);
        }
        return slots.stream()
                .map(slot -> FOLDER + instrument + "/" + name().toLowerCase(Locale.ROOT) + "/"
                        + Times.iso((double) slot * seconds).replace(":", "") + ".json")
                .toList();
    }

    /** Lists a run's upload under its times, and wakes those who look there. */
    public void add(Run run, double[] times, Listed entry) {
        Map<String, Listed> entries = slots(run.upload().instrument(), times, 0).stream()
                .collect(Collectors.toMap(slot -> slot, slot -> entry));
        run.contribute(entries);
        publish(run, entries.keySet());
    }

    /** An instrument's uploads near some times. The run is repeated when another arrives. */
    public SortedMap<Upload, Listed> find(Run run, String instrument, double[] times, double reach) {
        SortedMap<Upload, Listed> found = new TreeMap<>(Comparator.comparing(Upload::key));
        slots(instrument, times, reach)
                .forEach(slot -> run.partners(slot, Listed.class)
                        .forEach((name, entry) -> found.put(Upload.of("matchup", instrument, name), entry)));
        // The same content under two names counts once.
        Set<String> digests = new HashSet<>();
        found.values().removeIf(entry -> !digests.add(entry.digest));
        return found;
    }

    static void publish(Run run, Set<String> ledgers) {
        ledgers.stream().filter(ledger -> ledger.startsWith(FOLDER)).forEach(run::wake);
    }
}
