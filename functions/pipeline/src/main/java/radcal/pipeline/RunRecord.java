package radcal.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radcal.pipeline.store.Store;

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
     * @param version of its content then; blank if it was absent
     * @param partner whether a change runs the upload again, and does not just make it stale
     */
    public record Dependency(String key, String version, boolean partner) {}

    /** An upload's record, if it has one. */
    public static Optional<RunRecord> read(Store store, Upload upload) {
        return store.read(upload.product(FILE)).map(blob -> new RunRecord(upload, Json.parse(blob.bytes())));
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
