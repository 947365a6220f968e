package radcal.pipeline.job;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/** The ledgers under one name, of which each holds the contributions of an hour, a day or a month. */
public record DatedLedgers<T>(Run run, String name, Class<T> type) {
    /** The ledger of an ISO hour, date or month. */
    public Keyed<T> of(Object stamp) {
        return run.coefficients().catalogue().ledger(name + "/" + stamp, type);
    }

    /** The stamps of those of some keys that are among these ledgers, in order. */
    public List<String> stamps(Set<String> keys) {
        return keys.stream()
                .filter(key -> key.equals(of(Keyed.nameOf(key)).key()))
                .map(Keyed::nameOf)
                .sorted()
                .toList();
    }

    /** Merges each of some changed ledgers into its entry of a document. One that has become empty loses its entry. */
    public <R> void rollUp(Keyed<R> into, List<String> stamps, Function<List<T>, Optional<R>> merge) {
        run.ledgers()
                .documents()
                .edit(
                        into,
                        sources -> stamps.stream()
                                .collect(Collectors.toMap(
                                        stamp -> stamp, stamp -> merge.apply(sources.ledger(of(stamp))))));
    }

    /** The bands, channels or references that follow some start in the names of some ledgers. */
    public static List<String> subjects(Set<String> keys, String start) {
        return keys.stream()
                .filter(key -> Keys.isLedger(key, start))
                .map(key ->
                        Keys.LEDGER.parts(key).get(1).substring(start.length()).replaceFirst("/.*", ""))
                .distinct()
                .sorted()
                .toList();
    }
}
