package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import radcal.core.omb.Departures;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** A sounder's O−B sums by granule and by day, so that no granule is ever read again. */
final class DaySums {
    private final DatedLedgers<String> ledgers;

    private final Run run;
    private final Store store;

    /** The day's total that was last made or read, so that one merge decodes it once. */
    private byte[] lastBytes = {};

    private SumsFile last = SumsFile.empty();

    DaySums(Run run) {
        this.run = run;
        ledgers = new DatedLedgers<>(run, "omb", String.class);
        store = run.ledgers().store();
    }

    /** The names of the sums that the granules of a day have given. */
    Keyed<String> ledger(LocalDate date) {
        return ledgers.of(date);
    }

    /** The days among some ledgers' keys, in order. */
    List<LocalDate> dates(Set<String> keys) {
        return ledgers.stamps(keys).stream().map(LocalDate::parse).toList();
    }

    /** Stores one day's sums of a granule under their hash, and returns that. */
    String keep(Departures sums) {
        byte[] bytes = new SumsFile(new TreeSet<>(), SumsFile.rounded(sums.forMonitoring())).bytes();
        String name = Digest.of(bytes);
        store.write(Keys.GRANULE_SUMS.of(run.instrument(), name), bytes);
        return name;
    }

    /** The hash of the granules in each day's total, by date; a day of the first release has none. */
    Keyed<String> contents() {
        return Keyed.days(Keys.SUMMED_DAYS.of(run.instrument()), String.class);
    }

    static String contents(SumsFile day) {
        return Digest.of(String.join(" ", day.parts()));
    }

    /** The granules' sums that everything derived from a day was last brought up to date with, under some settings. */
    record Merged(String settings, List<String> parts) {}

    private String mergedKey(LocalDate date) {
        return Keys.MERGED_DAY.of(run.instrument(), date);
    }

    /** Whether another run has merged some uploads' shares of a day along with its own. */
    boolean merged(LocalDate date, Set<String> uploads) {
        Documents documents = run.ledgers().documents();
        return documents
                .read(mergedKey(date), Merged.class)
                .filter(merged -> merged.settings.equals(run.inputs().settingsVersion()))
                .filter(merged -> {
                    SortedMap<String, String> entries = documents.entries(ledger(date));
                    return uploads.stream()
                                    .map(name -> entries.get(name))
                                    .filter(Objects::nonNull)
                                    .allMatch(merged.parts::contains)
                            && Set.copyOf(entries.values()).containsAll(merged.parts);
                })
                .isPresent();
    }

    /** Notes what has been merged; an empty list comes first, since a merge may stop halfway. */
    void note(LocalDate date, Collection<String> parts) {
        run.ledgers()
                .documents()
                .write(mergedKey(date), new Merged(run.inputs().settingsVersion(), List.copyOf(parts)));
    }

    /** Changes a day's total by just the granules that have come or gone, and returns those that it then has. */
    SortedSet<String> update(LocalDate date) {
        SortedSet<String> wanted = new TreeSet<>();
        run.ledgers().documents().derive(Keys.DAY_SUMS.of(run.instrument(), date), sources -> {
            wanted.clear();
            wanted.addAll(sources.ledger(ledger(date)));
            SumsFile old = sources.own()
                    .map(bytes -> decode(Keys.DAY_SUMS.of(run.instrument(), date), bytes))
                    .orElseGet(SumsFile::empty);
            Departures sums = old.sums();
            for (String part : Stream.concat(wanted.stream(), old.parts().stream())
                    .filter(part -> wanted.contains(part) != old.parts().contains(part))
                    .toList()) {
                byte[] bytes = store.read(Keys.GRANULE_SUMS.of(run.instrument(), part))
                        .orElseThrow(() -> Damaged.missing(Keys.GRANULE_SUMS.of(run.instrument(), part)))
                        .bytes();
                if (!Digest.of(bytes).equals(part)) {
                    throw Damaged.garbled(Keys.GRANULE_SUMS.of(run.instrument(), part));
                }
                sums = sums.plus(SumsFile.of(bytes).sums(), wanted.contains(part) ? 1 : -1);
            }
            last = new SumsFile(new TreeSet<>(wanted), sums);
            lastBytes = last.bytes();
            return wanted.isEmpty() ? Optional.empty() : Optional.of(lastBytes);
        });
        return wanted;
    }

    Optional<SumsFile> of(Documents.Sources sources, LocalDate date) {
        String key = Keys.DAY_SUMS.of(run.instrument(), date);
        Optional<SumsFile> total = sources.large(key).map(bytes -> decode(key, bytes));
        Documents documents = run.ledgers().documents();
        if (total.isEmpty()
                && documents.entries(contents()).containsKey(date.toString())
                && !documents.entries(ledger(date)).isEmpty()
                && store.head(key).isEmpty()) {
            throw Damaged.missing(key);
        }
        return total;
    }

    /** The total that was last made or read. */
    Optional<Departures> newest() {
        return Optional.of(last.sums()).filter(sums -> !sums.bins().isEmpty());
    }

    private synchronized SumsFile decode(String key, byte[] bytes) {
        if (bytes.length == 0 || !Arrays.equals(bytes, lastBytes)) {
            last = Damaged.unless(key, () -> SumsFile.of(bytes));
            lastBytes = bytes;
        }
        return last;
    }
}
