package radcal.pipeline.engine;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radcal.core.format.Scratch;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A {@code result.json}: written last, and the commit of a run. */
public record RunRecord(Upload upload, JsonNode json) {
    public static final String FILE = "result.json";
    public static final String REPORT = "report.html";
    public static final String DONE = "done";
    public static final String WAITING = "waiting";
    public static final String REJECTED = "rejected";

    /**
     * A key that a run read, or looked for.
     *
     * @param version the store's, for an upload; it saves reading one that is untouched
     * @param digest of its content then; blank if it was absent
     * @param partner whether a change runs the upload again, and does not just make it stale
     */
    public record Dependency(String key, String version, String digest, boolean partner) {
        /** Whether the key's content is no longer what it was. */
        boolean changed(Store store) {
            if (!key.startsWith("in/")) {
                return !store.read(key)
                        .map(blob -> Digest.of(blob.bytes()))
                        .orElse("")
                        .equals(digest);
            }
            Optional<Store.Entry> entry = store.head(key);
            if (entry.map(Store.Entry::version).orElse("").equals(version)) {
                return false;
            }
            try (Scratch scratch = store.scratch()) {
                return digest.isEmpty()
                        || !entry.flatMap(found -> store.fetch(found, scratch))
                                .map(Digest::of)
                                .orElse("")
                                .equals(digest);
            }
        }
    }

    /** An upload's record, if it has one. One that a power cut has left unreadable counts as none. */
    public static Optional<RunRecord> read(Store store, Upload upload) {
        try {
            return store.read(upload.product(FILE))
                    .map(blob -> new RunRecord(upload, Json.parse(blob.bytes())))
                    .filter(record -> !record.status().isEmpty());
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof JsonProcessingException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    public String status() {
        return json.path("status").asText();
    }

    public String message() {
        return json.path("message").asText();
    }

    public List<String> warnings() {
        return texts("warnings");
    }

    /** The names of the files beside the record. */
    public List<String> products() {
        return texts("products");
    }

    List<Dependency> dependencies() {
        List<Dependency> all = new ArrayList<>();
        for (JsonNode one : json.path("dependencies")) {
            all.add(new Dependency(
                    one.path("key").asText(),
                    one.path("version").asText(),
                    one.path("digest").asText(),
                    one.path("partner").asBoolean()));
        }
        return all;
    }

    /** The dependencies whose change runs the upload again unaided. */
    List<Dependency> followed() {
        return dependencies().stream()
                .filter(one -> one.partner || status().equals(WAITING))
                .toList();
    }

    private List<String> texts(String field) {
        List<String> texts = new ArrayList<>();
        json.path(field).forEach(node -> texts.add(node.asText()));
        return texts;
    }
}
