package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import radcal.pipeline.document.Json;

/** Reads the events of AWS, MinIO, Ceph and SeaweedFS, also inside the envelopes of SNS and EventBridge. It tells them apart by their content. */
public record Events(Bucket bucket) {
    private static final Set<String> SEAWEED_WRITES = Set.of("create", "update", "rename");

    /** The keys within the store that a body says were written; empty if it is no known event. A test event, a removal and another bucket give no keys. */
    public Optional<List<String>> created(String body) {
        try {
            return Optional.ofNullable(body).flatMap(text -> created(Json.parse(text.getBytes(UTF_8))));
        } catch (UncheckedIOException notJson) {
            return Optional.empty();
        }
    }

    private Optional<List<String>> created(JsonNode event) {
        if (event.path("Records").isArray()) {
            List<Optional<List<String>>> records =
                    event.path("Records").valueStream().map(this::ofRecord).toList();
            return records.stream().allMatch(Optional::isPresent)
                    ? Optional.of(records.stream()
                            .flatMap(keys -> keys.orElseThrow().stream())
                            .toList())
                    : Optional.empty();
        }
        if (event.path("Message").isTextual()) {
            return created(event.path("Message").asText());
        }
        if (event.at("/detail/object/key").isTextual()) {
            // Whether this key is encoded is not documented. The spelling that names no upload does no harm.
            String key = event.at("/detail/object/key").asText();
            return Optional.of(own(
                    event.path("detail-type").asText("Created").contains("Created"),
                    event.at("/detail/bucket/name").asText(),
                    key,
                    decoded(key)));
        }
        if (event.has("event_type") && event.path("key").isTextual()) {
            String type = event.path("event_type").asText();
            String path = type.equals("rename")
                    ? event.at("/message/new_parent_path").asText() + "/"
                            + event.at("/message/new_entry/name").asText()
                    : event.path("key").asText();
            String[] parts = path.split("/", 4);
            return Optional.of(
                    parts.length < 4
                            ? List.of()
                            : own(
                                    SEAWEED_WRITES.contains(type)
                                            && !event.at("/message/new_entry/is_directory")
                                                    .asBoolean(),
                                    parts[2],
                                    parts[3]));
        }
        return Optional.of(List.<String>of())
                .filter(unused -> event.path("Event").asText().equals("s3:TestEvent"));
    }

    private Optional<List<String>> ofRecord(JsonNode record) {
        if (record.has("Sns")) {
            return created(record.path("Sns"));
        }
        String key = record.at("/s3/object/key").asText();
        return Optional.of(own(
                        record.path("eventName").asText("ObjectCreated").contains("ObjectCreated"),
                        record.at("/s3/bucket/name").asText(),
                        record.path("eventSource").asText().equals("ceph:s3") ? key : decoded(key)))
                .filter(unused -> !key.isEmpty());
    }

    private static String decoded(String key) {
        try {
            return URLDecoder.decode(key, UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return key;
        }
    }

    private List<String> own(boolean written, String name, String... keys) {
        return Stream.of(keys)
                .filter(key -> written && name.equals(bucket.name()) && key.startsWith(bucket.prefix()))
                .map(key -> key.substring(bucket.prefix().length()))
                .distinct()
                .toList();
    }
}
