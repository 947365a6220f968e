package radcal.pipeline.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.Times;
import radcal.core.format.table.Table;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a job sees of one upload's run: its input, the store with a note of all that was read, and room for its outcome. */
public final class Run {
    /** The field of a ledger that holds each upload's contribution. */
    public static final String ENTRIES = "entries";

    private static final int MOST_WARNINGS = 200;
    final Map<String, RunRecord.Dependency> dependencies = new TreeMap<>();
    final Map<String, String> versions = new TreeMap<>();
    final Map<String, Path> products = new LinkedHashMap<>();
    final Set<String> ledgers = new TreeSet<>();
    final Set<String> warnings = new LinkedHashSet<>();
    final ObjectNode figures = Json.object();
    private final Store store;
    private final Upload upload;
    private final Scratch scratch;
    private final Waiters waiters;
    private final Report report;
    private @Nullable Profile profile;
    private @Nullable InputFile input;
    private Supplier<String> digest = () -> "";
    private @Nullable SortedSet<String> noted;

    Run(Store store, Upload upload, Scratch scratch, Waiters waiters) {
        this.store = store;
        this.upload = upload;
        this.scratch = scratch;
        this.waiters = waiters;
        report = new Report(upload.name(), upload.function() + " · " + upload.instrument());
    }

    void begin(Profile settings, InputFile file, Supplier<String> hash) {
        profile = settings;
        input = file;
        digest = hash;
    }

    boolean begun() {
        return profile != null;
    }

    public Upload upload() {
        return upload;
    }

    public Profile profile() {
        return requireNonNull(profile);
    }

    /** The upload, unpacked if it was gzipped. */
    public InputFile input() {
        return requireNonNull(input);
    }

    /** The hash of the upload's content. */
    public String digest() {
        return digest.get();
    }

    public Store store() {
        return store;
    }

    public Documents documents() {
        return new Documents(store);
    }

    public Scratch scratch() {
        return scratch;
    }

    public Report report() {
        return report;
    }

    private Optional<byte[]> depend(String key, boolean partner) {
        Optional<byte[]> bytes = store.read(key).map(Store.Blob::bytes);
        dependencies.put(
                key, new RunRecord.Dependency(key, "", bytes.map(Digest::of).orElse(""), partner));
        return bytes;
    }

    /** A file under {@code config/}, whose change makes this run stale. */
    public Optional<byte[]> config(String key) {
        store.head(key).ifPresent(entry -> Limit.DOCUMENT_BYTES.check((double) entry.size(), key));
        return depend(key, false);
    }

    /** The key under which a kind of this instrument's coefficients has its newest version. */
    public String latest(String kind) {
        return "coefficients/" + upload.instrument() + "/" + kind + "/latest.json";
    }

    /** The newest coefficients of a kind, whose change makes this run stale. */
    public Optional<JsonNode> coefficients(String kind) {
        Optional<JsonNode> found = depend(latest(kind), false).map(Json::parse);
        found.ifPresent(document -> versions.put(kind, document.path("version").asText()));
        return found;
    }

    /** Another upload that this one needs; this run is repeated when that arrives or changes. */
    public Optional<InputFile> partner(Upload other) {
        Optional<Store.Entry> entry = store.head(other.key());
        dependencies.put(
                other.key(),
                new RunRecord.Dependency(
                        other.key(), entry.map(Store.Entry::version).orElse(""), "", true));
        return entry.map(found -> {
            Path file = store.fetch(found, scratch).orElseThrow(Attempt.Replaced::new);
            dependencies.put(
                    other.key(), new RunRecord.Dependency(other.key(), found.version(), Digest.of(file), true));
            return new InputFile(file, other.name(), scratch).unpacked();
        });
    }

    /** The entries, by upload name, of a ledger that lists partners; this run is repeated when it changes. */
    public <T> SortedMap<String, T> partners(String ledger, Class<T> type) {
        SortedMap<String, T> entries = new TreeMap<>();
        depend(ledger, true)
                .map(Json::parse)
                .ifPresent(document -> document.path(ENTRIES)
                        .properties()
                        .forEach(entry -> entries.put(entry.getKey(), Json.as(entry.getValue(), type))));
        return entries;
    }

    /** The key of one of this instrument's ledgers. */
    public String ledger(String name) {
        return "state/ledgers/" + upload.instrument() + "/" + name + ".json";
    }

    /** The last part of a ledger's name. */
    public static String nameOf(String ledger) {
        return ledger.substring(ledger.lastIndexOf('/') + 1, ledger.length() - ".json".length());
    }

    /** The key of a series' point that belongs to this upload alone, and so costs the same however many there are. */
    public String point(String series, double time) {
        return "monitor/" + upload.instrument() + "/" + series + "/" + Times.date(time) + "/" + Digest.of(upload.key())
                + ".json";
    }

    /**
     * Sets this upload's entry in some ledgers, by key. Whatever it added to other ledgers on an earlier run is withdrawn
     * when this one ends; the keys are noted first, so that this holds after a crash too.
     */
    public void contribute(Map<String, ?> entries) {
        ledgers.addAll(entries.keySet());
        if (noted().addAll(entries.keySet())) {
            saveNote();
        }
        entries.forEach((ledger, entry) -> setEntry(ledger, Optional.of(entry)));
    }

    private void setEntry(String ledger, Optional<?> entry) {
        documents().edit(ledger, ENTRIES, unused -> Map.of(upload.name(), entry));
    }

    private String noteKey() {
        return "state/contributions/" + Digest.of(upload.key()) + ".json";
    }

    private SortedSet<String> noted() {
        if (noted == null) {
            SortedSet<String> keys = new TreeSet<>();
            documents().read(noteKey()).ifPresent(note -> note.path("ledgers").forEach(key -> keys.add(key.asText())));
            noted = keys;
        }
        return noted;
    }

    private void saveNote() {
        ObjectNode note = Json.object().put("format", Json.FORMAT);
        noted().forEach(note.putArray("ledgers")::add);
        store.write(noteKey(), Json.bytes(note));
    }

    /** Takes back the contributions that this run did not renew, or all of them. */
    void withdraw(Job job, boolean all) {
        if (all) {
            ledgers.clear();
        }
        Set<String> gone = new TreeSet<>(noted());
        gone.removeAll(ledgers);
        if (!gone.isEmpty()) {
            gone.forEach(ledger -> setEntry(ledger, Optional.empty()));
            job.publish(this, gone);
            noted().removeAll(gone);
            saveNote();
        }
    }

    /** Publishes coefficients as an immutable version, named by the hash of its content, and as the latest; returns them. */
    public JsonNode publish(String kind, Function<Documents.Sources, Object> content) {
        AtomicReference<JsonNode> published = new AtomicReference<>(Json.object());
        documents().derive(latest(kind), sources -> {
            ObjectNode body = (ObjectNode) Json.tree(content.apply(sources));
            byte[] compact = Json.bytes(body);
            String version = Digest.of(compact);
            ObjectNode head = Json.object()
                    .put("format", Json.FORMAT)
                    .put("version", version)
                    .put("instrument", upload.instrument())
                    .put("kind", kind);
            ObjectNode document = head.deepCopy().setAll(body);
            byte[] bytes = compact.length < 1 << 16 ? Json.pretty(document) : Json.joined(head, compact);
            String key = latest(kind).replace("latest.json", version + ".json");
            if (store.head(key).isEmpty()) {
                store.write(key, bytes);
            }
            published.set(document);
            return Optional.of(bytes);
        });
        wake(latest(kind));
        JsonNode document = requireNonNull(published.get());
        figures.withObjectProperty("published")
                .put(kind, document.path("version").asText());
        return document;
    }

    /** Has the uploads that wait for a key, or follow it, run again. */
    public void wake(String key) {
        waiters.wake(key);
    }

    /** The path to write a product to. Products reach the store whole, when the run ends. */
    public Path product(String name) {
        return products.computeIfAbsent(name, unused -> scratch.newFile());
    }

    public void product(String name, byte[] bytes) {
        try {
            Files.write(product(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sets a top-level field of the result. */
    public void figure(String name, @Nullable Object value) {
        figures.set(name, Json.tree(value));
    }

    /** Sets a field of a top-level object of the result. */
    public void figureIn(String object, String name, Object value) {
        figures.withObjectProperty(object).set(name, Json.tree(value));
    }

    /** Adds a warning, formatted as by {@link Text#of}. */
    public void warn(String pattern, Object... arguments) {
        warnings.add(
                warnings.size() < MOST_WARNINGS
                        ? Text.of(pattern, arguments)
                        : "There are more warnings than are listed.");
    }

    /** The values of a table's good rows, with a warning for each bad one. */
    public <T> List<T> goodRows(List<Table.Parsed<T>> rows) {
        rows.stream()
                .filter(row -> row.value().isEmpty())
                .forEach(row -> warn("{} The row is left out.", row.problem()));
        figure("rows", rows.size());
        figure(
                "bad_lines",
                rows.stream()
                        .filter(row -> row.value().isEmpty())
                        .map(Table.Parsed::line)
                        .toList());
        return rows.stream().flatMap(row -> row.value().stream()).toList();
    }
}
