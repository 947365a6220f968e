package radcal.pipeline.engine;

import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Store;

/** The coefficients that a run takes, and those that it publishes. */
public final class Coefficients {
    final SortedMap<String, String> used = new TreeMap<>();
    final SortedMap<String, String> published = new TreeMap<>();

    private final Catalogue catalogue;
    private final Inputs inputs;
    private final Waiters waiters;

    Coefficients(Store store, Inputs inputs, Waiters waiters) {
        catalogue = new Catalogue(store, inputs.upload().instrument());
        this.inputs = inputs;
        this.waiters = waiters;
    }

    public Catalogue catalogue() {
        return catalogue;
    }

    /** The newest coefficients of a kind, whose change makes this run stale. */
    public <T> Optional<Version<T>> take(Kind<T> kind) {
        Optional<Version<T>> found =
                inputs.depend(catalogue.latest(kind.name()), false).map(bytes -> Version.parse(bytes, kind.type()));
        found.ifPresent(version -> used.put(kind.name(), version.id()));
        return found;
    }

    /** Publishes what some sources give, and wakes the uploads that wait for it. */
    public <T> Version<T> publish(Kind<T> kind, Function<Documents.Sources, T> content) {
        Version<T> version = catalogue.publish(kind, content);
        waiters.wake(catalogue.latest(kind.name()));
        published.put(kind.name(), version.id());
        return version;
    }
}
