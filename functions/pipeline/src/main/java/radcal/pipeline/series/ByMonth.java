package radcal.pipeline.series;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;

/**
 * Days that are kept by the month, under an index with each month's hash. A change reads and writes only its own months, and whatever
 * was derived from the others can tell from the index that it still holds.
 *
 * @param name the index's, under {@code monitor/<instrument>/}, and that of the folder with the months
 */
public record ByMonth<T>(String instrument, String name, Class<T> type) {
    /** A day's new entry, or none. Each month has sources of its own, and may have its own thread. */
    public interface Change<T> {
        Optional<T> of(Documents.Sources sources, LocalDate date, Optional<Tree> old);
    }

    public Keyed<T> month(String month) {
        return Keyed.days(Keys.SERIES.of(instrument, name + "/" + month), type);
    }

    /** The hash of each month's document. */
    public Keyed<String> index() {
        return new Keyed<>(Keys.SERIES.of(instrument, name), "months", String.class, Json.formatOf(type));
    }

    /** An earlier release kept some series whole, where the index now is. */
    private Keyed<T> whole() {
        return Keyed.days(index().key(), type);
    }

    /** Of an ISO date. */
    public static String monthOf(String date) {
        return date.substring(0, date.lastIndexOf('-'));
    }

    /** Changes some days. Those of a series that is still whole are made anew with them, in their months. */
    public void set(Documents documents, Collection<LocalDate> dates, Change<T> change) {
        Map<String, Set<LocalDate>> months = Stream.concat(
                        dates.stream(), documents.names(whole()).stream().map(LocalDate::parse))
                .collect(Collectors.groupingBy(
                        date -> monthOf(date.toString()), TreeMap::new, Collectors.toCollection(TreeSet::new)));
        List<String> names = List.copyOf(months.keySet());
        Parallel.forEach(
                names.size(),
                m -> documents.edit(month(names.get(m)), sources -> {
                    SortedMap<String, Tree> stored =
                            month(names.get(m)).untyped().parse(sources.own());
                    return requireNonNull(months.get(names.get(m))).stream()
                            .collect(Collectors.toMap(
                                    LocalDate::toString,
                                    date -> change.of(
                                            sources, date, Optional.ofNullable(stored.get(date.toString())))));
                }));
        documents.edit(
                index(),
                sources -> months.keySet().stream()
                        .collect(Collectors.toMap(
                                month -> month,
                                month -> sources.bytes(month(month).key()).map(Digest::of))));
    }

    /** The days of the newest so many months with data, by ISO date. */
    public SortedMap<String, T> read(Documents documents, int newest) {
        Optional<byte[]> index = documents.bytes(index().key());
        SortedMap<String, T> days = whole().parse(index);
        List<String> months = List.copyOf(index().parse(index).keySet());
        Fanout.map(
                        months.subList(Math.max(0, months.size() - newest), months.size()),
                        month -> documents.entries(month(month)))
                .forEach(month -> days.putAll(month));
        return days;
    }
}
