package radcal.pipeline.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import radcal.core.Notice;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Software;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;

/** The parts of a large upload's work, kept beside its products, so that a run for a new partner does only what is new. */
public final class Parts {
    private static final String FILE = "parts.json";
    private static final long LARGE_BYTES = 1 << 20;

    private final Run run;
    private final Keyed<Part> document;
    private final boolean large;
    private final SortedMap<String, Tree> now = new TreeMap<>();
    private final SortedMap<String, Part> before;
    private final String basis;

    /** With the warnings that it gave. */
    record Part(Tree value, List<Notice> notices) {}

    /** All parts rest on the upload, its settings and what the run has read so far. */
    public Parts(Run run) {
        this.run = run;
        document = new Keyed<>(run.inputs().upload().product(FILE), "parts", Part.class);
        large = run.inputs().openedBytes() >= LARGE_BYTES;
        run.inputs().finish();
        basis = Software.VERSION
                + run.inputs().digest()
                + run.inputs().settingsVersion()
                + run.inputs().dependencies().stream()
                        .map(one -> one.key() + one.digest())
                        .toList();
        before = document.parse(
                large
                        ? run.ledgers()
                                .documents()
                                .bytes(document.key())
                                .filter(bytes -> Tree.parseIfWhole(bytes).isPresent())
                        : Optional.empty());
    }

    /** What some work gives, which rests on nothing further but what its name says. */
    public <T> T of(String name, Class<T> type, Supplier<T> work) {
        String hash = Digest.of(basis + name);
        Part known = before.get(hash);
        if (known != null) {
            known.notices.forEach(run.outputs()::warn);
            now.put(hash, Tree.of(known));
            return known.value.as(type);
        }
        List<Notice> notices = new ArrayList<>();
        T value = run.outputs().noting(notices::add, work);
        if (large) {
            now.put(hash, Tree.of(new Part(Tree.of(value), notices)));
        }
        return value;
    }

    /** Adds those that this run has used to its products. */
    public void keep() {
        if (large) {
            run.outputs().product(FILE, Json.bytes(Json.document(Map.of(document.field(), now))));
        }
    }
}
