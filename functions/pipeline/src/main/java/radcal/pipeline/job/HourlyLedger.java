package radcal.pipeline.job;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * Contributions that add up by day. They are kept by the hour, so that a day of many uploads needs no large document.
 *
 * @param sum of at least one contribution, or of sums of them
 */
public record HourlyLedger<T>(Run run, String name, Class<T> type, Function<List<T>, T> sum) {
    private DatedLedgers<T> hours() {
        return new DatedLedgers<>(run, name, type);
    }

    private Keyed<T> day(LocalDate date) {
        return new Keyed<>(Keys.DAY_TOTAL.of(run.instrument(), name, date), "hours", type);
    }

    /** Enters the run's upload at a time, and returns the ledgers to publish. */
    public Set<String> add(double time, T entry) {
        return add(Map.of(time, entry));
    }

    /** The same at several times, each in another hour. */
    public Set<String> add(Map<Double, T> entries) {
        return run.ledgers()
                .contribute(entries.entrySet().stream()
                        .collect(Collectors.toMap(
                                one -> hours().of(Times.iso(one.getKey()).replaceFirst(":.*", "")),
                                Map.Entry::getValue)));
    }

    /** Adds up those of some changed ledgers that are this one's, and returns their days. */
    public NavigableSet<LocalDate> update(Set<String> ledgers) {
        Map<LocalDate, List<String>> days = hours().stamps(ledgers).stream()
                .collect(Collectors.groupingBy(stamp -> LocalDate.parse(stamp.replaceFirst("T.*", ""))));
        days.forEach((date, stamps) -> hours().rollUp(day(date), stamps, this::total));
        return new TreeSet<>(days.keySet());
    }

    /** A day's sum; empty if it has no contribution. */
    public Optional<T> of(Documents.Sources sources, LocalDate date) {
        return total(List.copyOf(sources.entries(day(date)).values()));
    }

    /** The sum of some contributions, if there are any. */
    public Optional<T> total(List<T> parts) {
        return parts.isEmpty() ? Optional.empty() : Optional.of(sum.apply(parts));
    }
}
