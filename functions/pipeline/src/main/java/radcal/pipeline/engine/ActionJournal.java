package radcal.pipeline.engine;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import radcal.core.InputException;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** The changes by hand that have begun, and whose consequences have not all run. */
public final class ActionJournal {
    private final Store store;
    private final Documents documents;
    /** Those that have been done here. */
    private final Set<Action> begun = new HashSet<>();

    ActionJournal(Store store) {
        this.store = store;
        documents = new Documents(store);
    }

    public void begin(Action action) {
        documents.write(action.key(), action);
        begun.add(action);
    }

    /** Whether an action is still the last on its subject. */
    public boolean holds(Action action) {
        return documents.read(action.key(), Action.class).equals(Optional.of(action));
    }

    /** Goes through those that others have begun. One that fails stays until its instrument is mended, and holds up no other. */
    public void forEachUnfinished(Consumer<Action> complete) {
        for (Store.Entry note : store.list(Keys.ACTION.folder()).toList()) {
            try {
                documents
                        .read(note.key(), Action.class)
                        .filter(action -> !begun.contains(action))
                        .ifPresent(complete);
            } catch (Damaged | InputException e) {
                System.getLogger(ActionJournal.class.getName())
                        .log(
                                System.Logger.Level.WARNING,
                                "a change by hand cannot be completed: " + Failures.describe(e));
            }
        }
    }

    /** Says that all that follows from the actions done here has run. */
    void finish() {
        begun.forEach(action -> store.read(action.key())
                .filter(blob ->
                        Tree.stored(action.key(), blob.bytes(), Action.class).equals(action))
                .ifPresent(blob -> store.delete(action.key(), blob.tag())));
        begun.clear();
    }
}
