package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Times;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Run;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/**
 * Where a channel's site rows are kept. The first uploads share one ledger, and each later one goes into the ledger of its first row's day.
 * Their {@link SiteHistory} is saved, so that an upload of recent rows reads no other day's ledger.
 */
record SiteLedgers(Run run, String channel) {
    private static final int MOST_UNDATED = 24;

    /** The ledgers of a month that a history has taken in, with the exclusive or of their hashes. */
    record Month(List<Integer> days, long hash) {}

    /**
     * A history as it is stored.
     *
     * @param basis the hash of the method and of the undated ledger
     * @param open the hashes of the ledgers that are newer than all that is settled, by date
     * @param closed the other ledgers, by month
     */
    record Saved(String basis, SortedMap<String, String> open, SortedMap<String, Month> closed, SiteHistory history) {}

    /** By its date, or the undated one for a blank. */
    private Keyed<Sites> ledger(String date) {
        return run.coefficients()
                .catalogue()
                .ledger(Kind.ebb(channel).name() + (date.isEmpty() ? "" : "/" + date), Sites.class);
    }

    private String folder() {
        return ledger("").key().replaceFirst("\\.json$", "/");
    }

    private String key() {
        return Keys.SITE_FITS.of(run.instrument(), channel);
    }

    boolean holds(String key) {
        return key.equals(ledger("").key()) || key.startsWith(folder());
    }

    /** The ledger for the run's own rows. */
    Keyed<Sites> of(Sites own) {
        Keyed<Sites> dated = ledger(Times.date(own.rows().stream()
                        .mapToDouble(row -> row.telemetry().time())
                        .min()
                        .orElseThrow())
                .toString());
        Set<String> first = run.ledgers().documents().names(ledger(""));
        return first.contains(run.inputs().upload().name())
                        || (first.size() < MOST_UNDATED && !run.ledgers().isIn(dated.key()))
                ? ledger("")
                : dated;
    }

    /** The saved history, as a source of something else. */
    SiteHistory history(Documents.Sources sources) {
        return Tree.stored(key(), sources.large(key()).orElseThrow(() -> Damaged.missing(key())), Saved.class).history;
    }

    /** Brings the saved history up to date with some changed ledgers. */
    void update(Set<String> changed, SiteHistory.Method method) {
        Set<String> dates = changed.stream()
                .filter(key -> key.startsWith(folder()))
                .map(Keyed::nameOf)
                .collect(Collectors.toCollection(TreeSet::new));
        // A second try of a whole pass must be one too, since any of the ledgers that it read may have changed.
        AtomicBoolean whole = new AtomicBoolean();
        run.ledgers().documents().deriveRecord(key(), sources -> {
            Optional<byte[]> undated = sources.bytes(ledger("").key());
            String basis = Digest.of(Digest.of(Json.bytes(method.profile()))
                    + method.response().radiance(200)
                    + method.response().radiance(300)
                    + undated.map(Digest::of));
            Optional<Saved> old = sources.own(Saved.class);
            return old.filter(saved -> !whole.get()
                            && saved.basis.equals(basis)
                            && dates.stream()
                                    .filter(date -> !isOpen(date, saved.history))
                                    .map(SiteLedgers::monthOf)
                                    .distinct()
                                    .allMatch(month -> unchanged(month, saved, dates, sources)))
                    .flatMap(saved -> with(
                            saved,
                            dates.stream()
                                    .filter(date -> isOpen(date, saved.history))
                                    .collect(Collectors.toSet()),
                            List.of(),
                            sources,
                            method))
                    .or(() -> {
                        whole.set(true);
                        return with(
                                new Saved(basis, new TreeMap<>(), new TreeMap<>(), SiteHistory.empty(method)),
                                all(old),
                                rows("", undated, method),
                                sources,
                                method);
                    });
        });
    }

    private static boolean isOpen(String date, SiteHistory history) {
        return !(Times.of(LocalDate.parse(date)) <= history.judgedUntil() + 1);
    }

    private static String monthOf(String date) {
        return YearMonth.from(LocalDate.parse(date)).toString();
    }

    private static Stream<String> dates(String month, Month known) {
        return known.days.stream().map(day -> YearMonth.parse(month).atDay(day).toString());
    }

    private static long number(String hash) {
        return Long.parseUnsignedLong(hash, 16);
    }

    /** Whether a month's closed ledgers are as they were, as they are when an old upload merely runs again. */
    private boolean unchanged(String month, Saved saved, Set<String> changed, Documents.Sources sources) {
        Month known = saved.closed.getOrDefault(month, new Month(List.of(), 0));
        return known.hash
                == Stream.concat(
                                dates(month, known),
                                changed.stream()
                                        .filter(date -> monthOf(date).equals(month) && !isOpen(date, saved.history)))
                        .distinct()
                        .flatMap(date -> sources.bytes(ledger(date).key()).stream())
                        .mapToLong(bytes -> number(Digest.of(bytes)))
                        .reduce(0, (a, b) -> a ^ b);
    }

    /** The dates of all ledgers. Those that were known are asked for too, so that a lost one is noticed. */
    private Set<String> all(Optional<Saved> old) {
        Set<String> dates = run.ledgers()
                .store()
                .list(folder())
                .map(entry -> Keyed.nameOf(entry.key()))
                .collect(Collectors.toCollection(TreeSet::new));
        old.ifPresent(saved -> {
            dates.addAll(saved.open.keySet());
            saved.closed.forEach((month, known) -> dates(month, known).forEach(dates::add));
        });
        return dates;
    }

    private List<SiteRow> rows(String date, Optional<byte[]> ledger, SiteHistory.Method method) {
        return ledger(date).parse(ledger).entrySet().stream()
                .flatMap(upload -> upload.getValue().rows().stream()
                        .map(view -> SiteRow.of(
                                date, upload.getKey(), view, method.profile().mirrors())))
                .toList();
    }

    private Optional<Saved> with(
            Saved saved,
            Set<String> dates,
            List<SiteRow> undated,
            Documents.Sources sources,
            SiteHistory.Method method) {
        SortedMap<String, String> open = new TreeMap<>(saved.open);
        List<SiteRow> rows = new ArrayList<>(undated);
        for (String date : dates) {
            Optional<byte[]> bytes = sources.bytes(ledger(date).key());
            open.compute(date, (unused, old) -> bytes.map(Digest::of).orElse(null));
            rows.addAll(rows(date, bytes, method));
        }
        return saved.history.replacing(dates, rows, method).map(history -> {
            SortedMap<String, Month> closed = new TreeMap<>(saved.closed);
            for (String date :
                    open.keySet().stream().filter(one -> !isOpen(one, history)).toList()) {
                closed.merge(
                        monthOf(date),
                        new Month(
                                List.of(LocalDate.parse(date).getDayOfMonth()),
                                number(requireNonNull(open.remove(date)))),
                        (old, more) -> new Month(
                                Stream.concat(old.days.stream(), more.days.stream())
                                        .toList(),
                                old.hash ^ more.hash));
            }
            return new Saved(saved.basis, open, closed, history);
        });
    }
}
