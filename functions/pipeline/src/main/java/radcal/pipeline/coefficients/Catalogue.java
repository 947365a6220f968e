package radcal.pipeline.coefficients;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Keyed;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Tree;

/** One instrument's coefficients in a store. */
public final class Catalogue {
    private static final int LARGEST_INDENTED = 1 << 16;

    private final Store store;
    private final String instrument;

    public Catalogue(Store store, String instrument) {
        this.store = store;
        this.instrument = instrument;
    }

    /** The key of a file in a kind's folder. */
    public String key(String kind, String file) {
        return "coefficients/" + instrument + "/" + kind + "/" + file;
    }

    /** The key under which a kind has its newest version. */
    public String latest(String kind) {
        return key(kind, "latest.json");
    }

    /** One of the ledgers that this instrument's coefficients are merged from. */
    public <T> Keyed<T> ledger(String name, Class<T> type) {
        return Keyed.ledger("state/ledgers/" + instrument + "/" + name + ".json", type);
    }

    /** Publishes coefficients as an immutable version, named by the hash of its content, and as the latest. */
    public <T> Version<T> publish(Kind<T> kind, Function<Documents.Sources, T> content) {
        List<Version<T>> attempts = new ArrayList<>();
        new Documents(store).derive(latest(kind.name()), sources -> {
            T value = content.apply(sources);
            Tree body = Tree.of(value);
            byte[] compact = Json.bytes(body);
            Version.Head head = new Version.Head(Json.FORMAT, Digest.of(compact), instrument, kind.name());
            Tree document = Tree.of(head).with(body);
            byte[] bytes = compact.length < LARGEST_INDENTED ? Json.pretty(document) : Json.joined(head, compact);
            String key = key(kind.name(), head.version() + ".json");
            if (store.head(key).isEmpty()) {
                store.write(key, bytes);
            }
            attempts.add(new Version<>(head.version(), value, document));
            return Optional.of(bytes);
        });
        return attempts.get(attempts.size() - 1);
    }
}
