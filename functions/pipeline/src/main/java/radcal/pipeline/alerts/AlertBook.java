package radcal.pipeline.alerts;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Format;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** The alerts, open and closed, that one function has drawn from one source, such as a band. */
@Format(3)
public record AlertBook(List<InstrumentAlert> alerts) {
    private static final AtomicLong CHANGES = new AtomicLong();

    /** More data may move an onset by so much. */
    private static final int BLUR_DAYS = 2;

    public static String key(String instrument, String function, String source) {
        return Keys.ALERT_BOOK.of(instrument, function, source);
    }

    public static String folder(String instrument) {
        return Keys.ALERT_BOOK.folder(instrument);
    }

    /** An instrument's alerts, newest first. */
    public static List<InstrumentAlert> of(Store store, String instrument) {
        return store.list(folder(instrument))
                .flatMap(entry -> new Documents(store).read(entry.key(), AlertBook.class).stream())
                .flatMap(book -> book.alerts.stream())
                .sorted(Comparator.comparing(InstrumentAlert::since).reversed())
                .toList();
    }

    /** The open alerts of all instruments. */
    public static List<InstrumentAlert> open(Store store) {
        return store.folders(Keys.SERIES.folder()).stream()
                .flatMap(instrument -> of(store, instrument).stream())
                .filter(InstrumentAlert::open)
                .toList();
    }

    /** How often this process has changed a book, by which a sender knows that there may be news. */
    public static long changes() {
        return CHANGES.get();
    }

    /** Brings a book up to date with what is found now, and returns its alerts. */
    public static List<InstrumentAlert> record(
            Store store, String key, Function<Documents.Sources, List<InstrumentAlert>> findings) {
        List<AlertBook> tries = new ArrayList<>();
        new Documents(store).deriveRecord(key, sources -> {
            AlertBook old = sources.own(AlertBook.class).orElse(new AlertBook(List.of()));
            tries.add(0, old);
            tries.add(0, old.with(findings.apply(sources)));
            return Optional.of(tries.get(0)).filter(book -> !book.alerts.isEmpty());
        });
        if (tries.stream().distinct().count() > 1) {
            CHANGES.incrementAndGet();
        }
        return tries.get(0).alerts;
    }

    /**
     * Findings follow from the data, and the book is their history, which only grows. An alert stands for the nearest finding that overlaps
     * it, and keeps its ID and its day of detection. One that has no finding is closed.
     */
    AlertBook with(List<InstrumentAlert> findings) {
        List<InstrumentAlert> all =
                new ArrayList<>(alerts.stream().map(InstrumentAlert::ended).toList());
        Set<Integer> taken = new HashSet<>();
        Set<Integer> placed = new HashSet<>();
        record Match(int alert, int finding, long apart) {}
        List<Match> matches = new ArrayList<>();
        for (int a = 0; a < alerts.size(); a++) {
            for (int f = 0; f < findings.size(); f++) {
                if (overlap(alerts.get(a), findings.get(f))) {
                    matches.add(new Match(a, f, apart(alerts.get(a), findings.get(f))));
                }
            }
        }
        matches.sort(Comparator.comparingLong(Match::apart));
        for (Match match : matches) {
            if (!taken.contains(match.alert) && placed.add(match.finding)) {
                taken.add(match.alert);
                InstrumentAlert old = alerts.get(match.alert);
                InstrumentAlert now = findings.get(match.finding).recorded(old.detected(), old.origin());
                all.set(
                        match.alert,
                        now.identity().equals(old.identity())
                                ? now
                                : now.recorded(old.detected(), Optional.of(old.identity())));
            }
        }
        Set<String> identities = all.stream().map(InstrumentAlert::identity).collect(Collectors.toSet());
        IntStream.range(0, findings.size())
                .filter(f -> !placed.contains(f))
                .mapToObj(findings::get)
                .forEach(finding -> {
                    String identity = finding.identity();
                    while (!identities.add(identity)) {
                        identity += "+";
                    }
                    all.add(finding.recorded(finding.detected(), Optional.of(identity)));
                });
        return new AlertBook(all);
    }

    /** In days; an alert that is current, and a finding of its own kind, come first. */
    private static long apart(InstrumentAlert alert, InstrumentAlert finding) {
        return Math.abs(ChronoUnit.DAYS.between(alert.since(), finding.since()))
                + (alert.reason().equals(Optional.of(InstrumentAlert.GONE)) ? 1000 : 0)
                + (alert.change().isPresent() == finding.change().isPresent() ? 0 : 10);
    }

    private static boolean overlap(InstrumentAlert alert, InstrumentAlert finding) {
        return alert.family().equals(finding.family())
                // Stores of format 1 have the date in some subjects.
                && alert.subject().replace(" from " + alert.since(), "").equals(finding.subject())
                && (alert.identity().equals(finding.identity())
                        || (!first(alert).isAfter(last(finding, alert))
                                && !first(finding).isAfter(last(alert, finding))))
                && (!alert.series().equals(finding.series())
                        || alert.change()
                                .flatMap(one -> finding.change().filter(other -> one.size() * other.size() < 0))
                                .isEmpty());
    }

    private static LocalDate first(InstrumentAlert alert) {
        return alert.change()
                .map(InstrumentAlert.Change::start)
                .orElse(alert.since())
                .minusDays(BLUR_DAYS);
    }

    /** A change is what it was until it ended or was found. Any other fault is one with another of its kind for as long as it lasts. */
    private static LocalDate last(InstrumentAlert alert, InstrumentAlert other) {
        LocalDate found = alert.detected().isAfter(alert.since()) ? alert.detected() : alert.since();
        return alert.change().isEmpty() && other.change().isEmpty()
                ? alert.closed()
                        .map(day -> day.minusDays(BLUR_DAYS + 1))
                        .filter(found::isBefore)
                        .orElse(alert.closed().isPresent() ? found : LocalDate.MAX)
                : alert.change().map(InstrumentAlert.Change::end).orElse(found);
    }
}
