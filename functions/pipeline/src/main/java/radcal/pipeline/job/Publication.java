package radcal.pipeline.job;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import radcal.core.Notice;
import radcal.core.Once;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.store.Upload;

/**
 * What some uploads of one folder publish together. Each has entered its share in the ledgers before any of them asks, and none
 * commits its result before it has asked. An upload that is killed in between is therefore run again, and nothing is lost.
 */
public final class Publication {
    private final BiFunction<Upload, Function<Run, Made>, Made> aside;
    private final Set<String> ledgers = new ConcurrentSkipListSet<>();
    private final Set<String> uploads = ConcurrentHashMap.newKeySet();
    private final Map<String, Once<?>> shared = new ConcurrentHashMap<>();

    private final Map<String, Once<Holdings>> inForce = new ConcurrentHashMap<>();

    /** What a publication gave, with the warnings and the versions that belong in the result of each upload. */
    public record Made(Object value, List<Notice> notices, Map<String, String> versions) {}

    /** With {@code aside} doing some work in a run that leaves no record. */
    public Publication(BiFunction<Upload, Function<Run, Made>, Made> aside) {
        this.aside = aside;
    }

    void changed(Upload upload, Collection<String> keys) {
        uploads.add(upload.name());
        ledgers.addAll(keys);
    }

    /** The names of the uploads that have changed a ledger. */
    public Set<String> uploads() {
        return uploads;
    }

    /** Whatever the first upload to ask has read or computed under a name. The others wait for it. */
    @SuppressWarnings("unchecked")
    public <T> T shared(String name, Supplier<T> source) {
        return (T) shared.computeIfAbsent(name, unused -> new Once<>(source)).get();
    }

    /** A kind's periods, which are read again only after these uploads have published something. */
    Holdings inForce(String kind, Supplier<Holdings> source) {
        return inForce.computeIfAbsent(kind, unused -> new Once<>(source)).get();
    }

    void published() {
        inForce.clear();
    }

    @SuppressWarnings("unchecked")
    <T> T once(Run caller, String name, BiFunction<Run, Set<String>, T> publish) {
        Made made = shared(
                name,
                () -> aside.apply(caller.inputs().upload(), run -> {
                    T value = requireNonNull(publish.apply(run, new TreeSet<>(ledgers)));
                    published();
                    return new Made(
                            value, run.outputs().notices(), run.coefficients().published());
                }));
        made.notices.forEach(caller.outputs()::warn);
        caller.coefficients().published().putAll(made.versions);
        return (T) made.value;
    }
}
