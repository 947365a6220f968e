package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Store;

/**
 * An S3 store's place.
 *
 * @param prefix blank, or ending in a slash
 */
public record Bucket(String name, String prefix) {
    /** From {@code s3://bucket[/prefix]}. */
    public static Bucket of(String location) {
        Matcher parts =
                Pattern.compile("s3://([a-z0-9][a-z0-9.-]{1,62})(?:/(.*?)/*)?").matcher(location);
        if (!parts.matches()) {
            throw InputException.of(
                    "{} is not a store. Write it as s3://bucket or s3://bucket/prefix.", Text.quote(location));
        }
        return new Bucket(
                parts.group(1),
                parts.group(2) == null || parts.group(2).isEmpty() ? "" : Store.checked(parts.group(2)) + "/");
    }

    /** The name of a function's queue; a queue's name cannot hold dots. */
    public String queue(String function) {
        return name.replace('.', '-') + "-" + function;
    }

    /** The event that S3 would send for a key. */
    public String event(String key) {
        Map<String, Object> s3 =
                Map.of("bucket", Map.of("name", name), "object", Map.of("key", URLEncoder.encode(prefix + key, UTF_8)));
        return new String(
                Json.bytes(Map.of("Records", List.of(Map.of("eventName", "ObjectCreated:Put", "s3", s3)))), UTF_8);
    }
}
