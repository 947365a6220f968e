package radcal.pipeline.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Keyed;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Tree;
import radcal.pipeline.store.Upload;

/** An upload's share in what is merged over many uploads: the ledgers behind coefficients, and the series. */
public final class Series {
    private final Store store;
    private final Documents documents;
    private final Upload upload;
    private final Waiters waiters;
    private final Set<String> renewed = new TreeSet<>();
    private @Nullable SortedSet<String> noted;

    /** The keys of the ledgers that an upload is in. */
    private record Note(List<String> ledgers) {}

    Series(Store store, Upload upload, Waiters waiters) {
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
        SortedMap<String, Keyed<T>> ledgers = new TreeMap<>();
        entries.keySet().forEach(ledger -> ledgers.put(ledger.key(), ledger));
        renewed.addAll(ledgers.keySet());
        if (noted().addAll(ledgers.keySet())) {
            saveNote();
        }
        ledgers.values().forEach(ledger -> set(ledger, Optional.ofNullable(entries.get(ledger))));
        return ledgers.keySet();
    }

    private <T> void set(Keyed<T> ledger, Optional<T> entry) {
        documents.edit(ledger, unused -> Map.of(upload.name(), entry));
    }

    private String noteKey() {
        return "state/contributions/" + Digest.of(upload.key()) + ".json";
    }

    private SortedSet<String> noted() {
        if (noted == null) {
            noted = new TreeSet<>(
                    documents.read(noteKey(), Note.class).map(Note::ledgers).orElse(List.of()));
        }
        return noted;
    }

    private void saveNote() {
        documents.write(noteKey(), new Note(List.copyOf(noted())));
    }

    /** Takes back the contributions that this run did not renew, or all of them, and has those ledgers published anew. */
    void takeBack(boolean all, Consumer<Set<String>> publish) {
        Set<String> gone = new TreeSet<>(noted());
        gone.removeAll(all ? Set.of() : renewed);
        if (!gone.isEmpty()) {
            gone.forEach(key -> set(Keyed.ledger(key, Tree.class), Optional.empty()));
            publish.accept(gone);
            noted().removeAll(gone);
            saveNote();
        }
    }

    /** Has the uploads that wait for a key, or follow it, run again. */
    public void wake(String key) {
        waiters.wake(key);
    }
}
