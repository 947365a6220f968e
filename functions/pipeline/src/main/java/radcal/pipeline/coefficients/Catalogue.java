package radcal.pipeline.coefficients;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** One instrument's coefficients in a store: immutable versions, and for each kind a timeline and a copy of the latest. */
public final class Catalogue {
    private static final int LARGEST_INDENTED = 1 << 16;
    private static final String LATEST = "latest.json";

    private final Store store;
    private final Documents documents;
    private final String instrument;

    public Catalogue(Store store, String instrument) {
        this.store = store;
        this.instrument = instrument;
        documents = new Documents(store);
    }

    /** The timeline behind a key that {@link #latest} gave. */
    public static Timeline timelineOf(Store store, String latest) {
        String[] parts = latest.split("/", -1);
        return new Catalogue(store, parts[1]).timeline(parts[2]);
    }

    /** The key of a file in a kind's folder. */
    public String key(String kind, String file) {
        return Keys.COEFFICIENT_FILE.of(instrument, kind, file);
    }

    /** The key of the copy of the version that holds last. */
    public String latest(String kind) {
        return key(kind, LATEST);
    }

    public String timelineKey(String kind) {
        return Keys.TIMELINE.of(instrument, kind);
    }

    /** One of the ledgers that this instrument's coefficients are merged from. */
    public <T> Keyed<T> ledger(String name, Class<T> type) {
        return Keyed.ledger(Keys.LEDGER.of(instrument, name), type);
    }

    /** The names of the kinds that have ever had a version. */
    public List<String> kinds() {
        return store.folders(Keys.TIMELINE.folder(instrument));
    }

    /** A kind's stored versions, newest first. */
    public List<Store.Entry> history(String kind) {
        return store.list(key(kind, ""))
                .filter(entry -> entry.key().endsWith(".json") && !entry.key().equals(latest(kind)))
                .sorted(Comparator.comparing(Store.Entry::modified).reversed())
                .toList();
    }

    public Timeline timeline(String kind) {
        return documents.read(timelineKey(kind), Timeline.class).orElseGet(() -> implied(kind));
    }

    /** The same, as a source of a derived document. */
    public Timeline timeline(String kind, Documents.Sources sources) {
        return sources.read(timelineKey(kind), Timeline.class).orElseGet(() -> implied(kind));
    }

    /** A store of the first release has no timelines, and its latest version holds for all time. */
    private Timeline implied(String kind) {
        return store.read(latest(kind))
                .map(blob -> Version.parse(latest(kind), blob.bytes(), Origin.class))
                .map(latest -> Period.of(
                        latest.content().validFrom().map(Period::seconds).orElse(Double.NEGATIVE_INFINITY),
                        Double.POSITIVE_INFINITY,
                        latest.id(),
                        Period.FITTED))
                .map(period -> new Timeline(List.of(period), List.of(), Optional.empty()))
                .orElse(Timeline.NONE);
    }

    public <T> Optional<Version<T>> find(Kind<T> kind, String version) {
        String key = key(kind.name(), version + ".json");
        return store.read(key).map(blob -> Version.parse(key, blob.bytes(), kind.type()));
    }

    /** A version that a timeline names. Where only {@code latest.json} was copied from another store, that serves. */
    public <T> Version<T> version(Kind<T> kind, String version) {
        return find(kind, version)
                .or(() -> find(kind, Keyed.nameOf(LATEST))
                        .filter(latest -> latest.id().equals(version)))
                .orElseThrow(() -> Damaged.missing(key(kind.name(), version + ".json")));
    }

    /** Stores content as an immutable version, named by its hash, unless it is among some known ones; returns that name. */
    public String keep(String kind, Origin origin, Object content, Set<String> known) {
        Tree body = Tree.of(origin).with(content);
        byte[] compact = Json.bytes(body);
        Version.Head head = new Version.Head(Json.formatOf(content.getClass()), Digest.of(compact), instrument, kind);
        String key = key(kind, head.version() + ".json");
        if (!known.contains(head.version()) && store.head(key).isEmpty()) {
            store.write(
                    key,
                    compact.length < LARGEST_INDENTED
                            ? Json.pretty(Tree.of(head).with(body))
                            : Json.joined(head, compact));
        }
        return head.version();
    }

    /** Stores a fit ahead of its period, so that many large ones need not be held at once; returns its name. */
    public <T extends Record> String keepFit(Kind<T> kind, T content) {
        return keep(kind.name(), Origin.NONE, content, Set.of());
    }

    /** Replaces a kind's fitted periods by those that some sources give, in order of time; {@code fit} also gets the old ones. */
    public <T> Timeline publish(Kind<T> kind, BiFunction<Documents.Sources, List<Period>, List<Draft<T>>> fit) {
        return change(kind.name(), (sources, old) -> {
            Set<String> known = sources.own().isPresent() ? old.versions() : new HashSet<>();
            List<Draft<T>> drafts = fit.apply(sources, old.fitted());
            Period[] fitted = new Period[drafts.size()];
            Map<Boolean, List<Integer>> fresh = IntStream.range(0, fitted.length)
                    .boxed()
                    .collect(Collectors.partitioningBy(
                            i -> drafts.get(i).content().isPresent()));
            requireNonNull(fresh.get(false))
                    .forEach(i -> fitted[i] = drafts.get(i).period());
            Fanout.forEach(
                    requireNonNull(fresh.get(true)),
                    i -> fitted[i] = drafts.get(i)
                            .as(keep(
                                    kind.name(),
                                    drafts.get(i).origin(),
                                    drafts.get(i).content().orElseThrow(),
                                    known)));
            return new Timeline(List.of(fitted), old.imported(), old.pinned());
        });
    }

    /** Changes a kind's timeline by compare-and-swap, and then its {@code latest.json}. */
    public Timeline change(String kind, BiFunction<Documents.Sources, Timeline, Timeline> how) {
        List<Timeline> attempts = new ArrayList<>();
        documents.deriveRecord(timelineKey(kind), sources -> {
            attempts.add(how.apply(sources, sources.own(Timeline.class).orElseGet(() -> implied(kind))));
            return Optional.of(attempts.get(attempts.size() - 1));
        });
        documents.derive(
                latest(kind),
                sources -> timeline(kind, sources)
                        .inForce()
                        .last()
                        .flatMap(period -> store.read(key(kind, period.version() + ".json"))
                                .map(blob -> whole(key(kind, period.version() + ".json"), blob.bytes()))
                                .or(sources::own)));
        return attempts.get(attempts.size() - 1);
    }

    private String choicesKey(String kind) {
        return Keys.CHOICES.of(instrument, kind);
    }

    /** Keeps a second copy of a kind's imports and pin, which no upload could give again. */
    public void copyChoices(String kind) {
        documents.deriveRecord(
                choicesKey(kind),
                sources -> Optional.of(timeline(kind, sources).withoutFits())
                        .filter(choices -> !choices.equals(Timeline.NONE)));
    }

    /** A timeline from that copy alone. */
    public Optional<Timeline> copiedChoices(String kind) {
        return documents.read(choicesKey(kind), Timeline.class);
    }

    /** A version may be large, and is passed on unread, so only its end is looked at. */
    private static byte[] whole(String key, byte[] version) {
        if (version.length == 0 || version[version.length - 1] != '}') {
            throw Damaged.garbled(key);
        }
        return version;
    }
}
