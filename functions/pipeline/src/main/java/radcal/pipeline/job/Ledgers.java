package radcal.pipeline.job;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** An upload's share in what is merged over many uploads: the ledgers behind coefficients, and the series. */
public final class Ledgers {

    /** So many results are asked whether such a ledger existed before. */
    private static final int ASKED = 200;

    private final Store store;
    private final Documents documents;
    private final Upload upload;
    private final Waiters waiters;
    private final Publication publication;
    private final Map<String, Object> renewed = new ConcurrentSkipListMap<>();
    private @Nullable SortedSet<String> noted;

    /** The keys of the ledgers that an upload is in. */
    private record Note(List<String> ledgers) {}

    Ledgers(Store store, Upload upload, Waiters waiters, Publication publication) {
        this.publication = publication;
        this.store = store;
        this.upload = upload;
        this.waiters = waiters;
        documents = new Documents(store);
    }

    /** For what is merged in a form of its own. */
    public Store store() {
        return store;
    }

    public Documents documents() {
        return documents;
    }

    /**
     * Sets this upload's entry in some ledgers, and returns their keys. Whatever it added to other ledgers on an earlier run
     * is taken back when this one ends; the keys are noted first, so that this holds after a crash too.
     */
    public <T> Set<String> contribute(Map<Keyed<T>, T> entries) {
        return contributeAmong(entries.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> all -> entry.getValue())));
    }

    /** The same for entries that depend on all those that a ledger holds at that moment, by upload name. They are made on any thread. */
    public <T> Set<String> contributeAmong(Map<Keyed<T>, Function<Supplier<SortedMap<String, T>>, T>> entries) {
        SortedMap<String, Keyed<T>> ledgers = new TreeMap<>();
        entries.keySet().forEach(ledger -> ledgers.put(ledger.key(), ledger));
        ledgers.keySet().stream()
                .filter(key -> holdsAWholeKind(key) && store.head(key).isEmpty())
                .forEach(this::requireNew);
        expect(ledgers.keySet());
        Fanout.forEach(
                List.copyOf(ledgers.values()),
                ledger -> set(ledger, sources -> {
                    T entry = requireNonNull(entries.get(ledger)).apply(() -> ledger.parse(sources.own()));
                    renewed.put(ledger.key(), entry);
                    return Optional.of(entry);
                }));
        return ledgers.keySet();
    }

    /** Notes some ledgers ahead of several contributions, which saves writing the note for each. */
    public void expect(Collection<String> ledgers) {
        if (noted().addAll(ledgers)) {
            saveNote();
        }
    }

    /** A ledger of an earlier release has no marker, and none is left when all state is lost. Earlier results then tell that it is not new. */
    private void requireNew(String ledger) {
        String folder = Keys.PRODUCT.folder(upload.function(), upload.instrument());
        store.list(folder)
                .map(Store.Entry::key)
                .flatMap(key -> RunRecord.uploadOf(key).stream())
                .filter(other -> !other.equals(upload))
                .limit(ASKED)
                .filter(other -> RunRecord.read(store, other)
                        // One that has been replaced may just have taken the last entry out.
                        .filter(record -> store.head(other.key())
                                .filter(now ->
                                        !now.version().equals(record.input().version()))
                                .isEmpty())
                        .flatMap(RunRecord::published)
                        .filter(kinds -> kinds.containsKey(Keyed.nameOf(ledger)))
                        .isPresent())
                .filter(other -> documents
                                .read(noteKey(other), Note.class)
                                .filter(note -> !note.ledgers.contains(ledger))
                                .isEmpty()
                        && !Withdrawal.holds(store, other.key()))
                .findFirst()
                .filter(unused -> store.head(ledger).isEmpty())
                .ifPresent(unused -> {
                    throw Damaged.missing(ledger);
                });
    }

    private static boolean holdsAWholeKind(String key) {
        return Keys.LEDGER.fits(key) && !Keys.LEDGER.parts(key).get(1).contains("/");
    }

    private <T> void set(Keyed<T> ledger, Function<Documents.Sources, Optional<T>> entry) {
        documents.edit(ledger, sources -> Map.of(upload.name(), entry.apply(sources)));
        publication.changed(upload, List.of(ledger.key()));
    }

    /** Replaces an upload's note of its ledgers. */
    public static void note(Documents documents, Upload upload, Collection<String> ledgers) {
        documents.write(noteKey(upload), new Note(List.copyOf(ledgers)));
    }

    public static String noteKey(Upload upload) {
        return Keys.CONTRIBUTIONS_NOTE.of(Digest.of(upload.key()));
    }

    /** The keys of the ledgers that an upload is in. */
    public static List<String> noted(Documents documents, Upload upload) {
        return documents.read(noteKey(upload), Note.class).map(Note::ledgers).orElse(List.of());
    }

    private SortedSet<String> noted() {
        if (noted == null) {
            noted = new TreeSet<>(noted(documents, upload));
        }
        return noted;
    }

    /** This upload's entries as they stand, by the key of their ledger. */
    public SortedMap<String, Tree> entries() {
        SortedMap<String, Tree> entries = new TreeMap<>();
        for (String key : noted()) {
            Optional.ofNullable(documents.entries(Keyed.ledger(key, Tree.class)).get(upload.name()))
                    .ifPresent(entry -> entries.put(key, entry));
        }
        return entries;
    }

    private void saveNote() {
        note(documents, upload, noted());
    }

    /** Whether this upload has been entered in a ledger. */
    public boolean isIn(String ledger) {
        return noted().contains(ledger);
    }

    /** What this run has entered in some ledgers. */
    public <T> List<T> given(Class<T> type, Predicate<String> ledgers) {
        return renewed.entrySet().stream()
                .filter(one -> ledgers.test(one.getKey()))
                .map(one -> one.getValue() instanceof Tree restored ? restored.as(type) : type.cast(one.getValue()))
                .toList();
    }

    /** Takes this upload out of those of some ledgers that this run has not renewed, ahead of its end, and returns their keys. */
    public Set<String> leave(Predicate<String> ledgers) {
        Set<String> gone = noted().stream()
                .filter(key -> ledgers.test(key) && !renewed.containsKey(key))
                .collect(Collectors.toCollection(TreeSet::new));
        gone.forEach(key -> set(Keyed.ledger(key, Tree.class), unused -> Optional.empty()));
        return gone;
    }

    /** Takes back the contributions that this run did not renew, or all of them, and has those ledgers published anew. */
    public void takeBack(boolean all, Consumer<Set<String>> publish) {
        if (all) {
            renewed.clear();
        }
        Set<String> gone = leave(key -> true);
        if (!gone.isEmpty()) {
            publish.accept(gone);
            noted().removeAll(gone);
            saveNote();
        }
    }

    /** The mark that {@link #postpone} last left on a ledger. */
    public <T> Optional<T> postponed(String ledger, Class<T> type) {
        return documents
                .read(Postponed.key(ledger), Postponed.class)
                .map(note -> note.mark().as(type));
    }

    /** Leaves a mark of what a ledger's coefficients were made from, and says whether they are behind it now. */
    public void postpone(String ledger, Record mark, boolean behind) {
        documents.write(Postponed.key(ledger), new Postponed(ledger, behind, upload.key(), Tree.of(mark)));
    }

    /** Waits for the turn to merge this instrument's uploads. Merging is safe without it, but rivals repeat each other's work. */
    public Store.Claim turn() {
        return store.awaitClaim("merge/" + upload.instrument());
    }

    /** Has the uploads that wait for a key, or follow it, run again. */
    public void wake(String key) {
        waiters.wake(key);
    }

    /** Has one upload looked at again, which runs if anything that it follows has changed. */
    public void wake(Upload other) {
        waiters.wake(other);
    }
}
