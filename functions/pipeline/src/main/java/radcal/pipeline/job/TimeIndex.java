package radcal.pipeline.job;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import radcal.core.InputException;
import radcal.core.Times;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.Outline;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Upload;

/**
 * A function's uploads by the time that they cover, so that partners find each other without a listing.
 *
 * @param seconds the length of a slot
 * @param type what is known of a partner without opening it
 */
public record TimeIndex<T extends TimeIndex.Entry>(String name, int seconds, Class<T> type) {

    private static final int MOST_SLOTS = 800;

    /** What every entry has. */
    public interface Entry {
        /** The hash of the upload, which makes a replaced one a change of the index. */
        String digest();
    }

    /** Whether some times, with so many seconds on each side, are within the limit on slots. */
    public boolean takes(double[] times, double reach) {
        return numbers(times, reach).size() <= MOST_SLOTS;
    }

    private Set<Long> numbers(double[] times, double reach) {
        Set<Long> slots = new TreeSet<>();
        long from = 0;
        long to = -1;
        for (double time : times) {
            long first = (long) Math.floor((time - reach) / seconds);
            long last = (long) Math.floor((time + reach) / seconds);
            // Most times have the slots of the one before.
            if (Double.isFinite(time) && (first != from || last != to)) {
                from = first;
                to = last;
                LongStream.rangeClosed(from, to).forEach(slots::add);
            }
        }
        return slots;
    }

    /** The slots within {@code reach} seconds of some times. */
    private List<Keyed<T>> slots(String instrument, double[] times, double reach) {
        Set<Long> slots = numbers(times, reach);
        if (slots.size() > MOST_SLOTS) {
            throw InputException.of(
                    "the file covers {} separate stretches of {} s, where the limit is {}. Split it by time.",
                    slots.size(),
                    seconds,
                    MOST_SLOTS);
        }
        return slots.stream()
                .map(slot -> Keyed.ledger(
                        Keys.INDEX.of(
                                instrument,
                                name,
                                Times.iso((double) slot * seconds).replace(":", "")),
                        type))
                .toList();
    }

    /** Lists a run's upload under its times, and wakes those who look there. */
    public void add(Run run, double[] times, T entry) {
        publish(
                run,
                run.ledgers()
                        .contribute(slots(run.instrument(), times, 0).stream()
                                .collect(Collectors.toMap(slot -> slot, slot -> entry))));
    }

    /** An instrument's uploads to the run's function near some times. The run is repeated when another arrives. */
    public SortedMap<Upload, T> find(Run run, String instrument, double[] times, double reach) {
        return find(run, instrument, times, reach, run.inputs()::partners);
    }

    /** The same for a scene, which is repeated only for an upload that may meet it in place too. */
    public SortedMap<Upload, T> find(Run run, String instrument, double[] times, double reach, Outline scene) {
        Outline wider = new Outline(scene.middle(), scene.radiusKm(), scene.start() - reach, scene.end() + reach);
        Dependency.Span span = new Dependency.Span(wider.start(), wider.end(), Optional.empty(), Optional.of(wider));
        return find(run, instrument, times, reach, slot -> run.inputs().within(slot, span, true));
    }

    private SortedMap<Upload, T> find(
            Run run, String instrument, double[] times, double reach, Function<Keyed<T>, SortedMap<String, T>> follow) {
        SortedMap<Upload, T> found = new TreeMap<>(Comparator.comparing(Upload::key));
        slots(instrument, times, reach)
                .forEach(slot -> follow.apply(slot)
                        .forEach((upload, entry) ->
                                found.put(Upload.of(run.inputs().upload().function(), instrument, upload), entry)));
        // The same content under two names counts once.
        Set<String> digests = new HashSet<>();
        found.values().removeIf(entry -> !digests.add(entry.digest()));
        return found;
    }

    /** The run's own instrument's uploads near some times, as they are listed now. Nothing depends on them. */
    public Map<Upload, T> peek(Run run, double[] times, double reach) {
        Upload own = run.inputs().upload();
        Map<Upload, T> found = new HashMap<>();
        slots(run.instrument(), times, reach)
                .forEach(slot -> run.ledgers()
                        .documents()
                        .entries(slot)
                        .forEach((name, entry) -> found.put(Upload.of(own.function(), own.instrument(), name), entry)));
        return found;
    }

    /** What an entry has if those who look for it follow only some times: seconds since 1970, both included. */
    record Covering(
            String digest, double from, double to, double[] marks, Optional<Outline> outline, List<Place> places) {
        boolean matters(Dependency.Span span) {
            return span.scene()
                    .map(scene -> outline.map(other -> scene.meets(other, 0))
                            .orElseGet(() -> places.isEmpty() || scene.mayHold(places)))
                    .orElseGet(() -> span.touches(from, to)
                            || span.above()
                                    .filter(above -> above.passedBy(from, to, marks))
                                    .isPresent());
        }
    }

    static SortedMap<String, Covering> covering(String key, Optional<byte[]> slot) {
        return Keyed.ledger(key, Covering.class).parse(slot);
    }

    /** The hash of a slot's entries that touch some times. */
    static String fingerprint(SortedMap<String, Covering> slot, Dependency.Span span) {
        return Digest.of(slot.entrySet().stream()
                .filter(entry -> entry.getValue().matters(span))
                .map(entry -> entry.getKey() + " " + entry.getValue().digest)
                .collect(Collectors.joining("\n")));
    }

    /**
     * Shows the run's own instrument's uploads near some times to {@code choose}, which returns the times that matter to its
     * choice. The run is repeated only when an upload comes or goes at those. The entries need {@code from} and {@code to}.
     */
    public void choose(Run run, double[] times, double reach, Function<SortedMap<Upload, T>, Dependency.Span> choose) {
        Upload own = run.inputs().upload();
        SortedMap<Upload, T> found = new TreeMap<>(Comparator.comparing(Upload::key));
        Map<String, Optional<byte[]>> read = new TreeMap<>();
        for (Keyed<T> slot : slots(run.instrument(), times, reach)) {
            Optional<byte[]> bytes = run.ledgers().documents().bytes(slot.key());
            read.put(slot.key(), bytes);
            slot.parse(bytes)
                    .forEach((name, entry) -> found.put(Upload.of(own.function(), own.instrument(), name), entry));
        }
        Dependency.Span span = choose.apply(found);
        read.forEach((key, bytes) -> run.inputs()
                .dependencies
                .put(key, new Dependency(key, "", fingerprint(covering(key, bytes), span), true, Optional.of(span))));
    }

    /** Takes back what {@link #choose} follows, for a run that fails. Its own entry then goes, which must not repeat it. */
    public void unfollow(Run run) {
        run.inputs().dependencies.keySet().removeIf(key -> key.startsWith(Keys.INDEX.folder(run.instrument(), name)));
    }

    /** Wakes those who look at any of some changed ledgers that is a slot. */
    public static void publish(Run run, Set<String> ledgers) {
        ledgers.stream()
                .filter(ledger -> ledger.startsWith(Keys.INDEX.folder()))
                .forEach(run.ledgers()::wake);
    }
}
