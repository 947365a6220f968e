package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.NameTransformer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;

/** Part of a stored document that is passed on whole by code that does not know its type. */
public final class Tree {
    final JsonNode node;

    Tree(JsonNode node) {
        this.node = node;
    }

    /** A record, map, list, array or plain value. */
    public static Tree of(@Nullable Object value) {
        return new Tree(Json.tree(value));
    }

    public static Tree empty() {
        return new Tree(Json.object());
    }

    /** What the store holds. */
    public static Tree parse(byte[] bytes) {
        return new Tree(Json.parse(bytes));
    }

    /** The document under a key as a record; one that is not whole is {@link Damaged}. */
    public static <T> T stored(String key, byte[] bytes, Class<T> type) {
        return Damaged.unless(key, () -> Json.as(Json.stored(key, bytes), type));
    }

    /** The same as {@link #parse}, but empty for a document that was cut short. */
    public static Optional<Tree> parseIfWhole(byte[] bytes) {
        try {
            return Optional.of(parse(bytes)).filter(tree -> tree.node.isObject());
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof JsonProcessingException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    public <T> T as(Class<T> type) {
        return Json.as(node, type);
    }

    /** A JSON file that a person wrote. */
    public static Tree ofUser(String text) {
        try {
            return parse(text.getBytes(UTF_8));
        } catch (UncheckedIOException e) {
            throw InputException.of(
                            "this is not JSON that can be read ({}). Start from the output of radcal coefficients show.",
                            Text.quote(
                                    String.valueOf(requireNonNull(e.getCause()).getMessage())))
                    .because(e);
        }
    }

    /** As {@link #as}, where a value of the wrong kind is the user's to mend. */
    public <T> T asUsers(Class<T> type) {
        return UserValues.lenient(node, type, "the document");
    }

    /** These fields followed by a record's, which replace those of the same name. */
    public Tree with(Object fields) {
        ObjectNode both = Json.object().setAll((ObjectNode) node);
        return new Tree(both.setAll((ObjectNode) Json.tree(fields)));
    }

    /** The fields of an object, in order; none for anything else. */
    public Map<String, Tree> fields() {
        Map<String, Tree> fields = new LinkedHashMap<>();
        node.properties().forEach(field -> fields.put(field.getKey(), new Tree(field.getValue())));
        return fields;
    }

    /** The items of a list; none for anything else. */
    public List<Tree> items() {
        return node.isArray() ? node.valueStream().map(Tree::new).toList() : List.of();
    }

    /** A number as a {@link Double}, and text or a truth value as text; empty for anything else. */
    public Optional<Object> value() {
        return node.isNumber()
                ? Optional.of(node.asDouble())
                : node.isValueNode() && !node.isNull() ? Optional.of(node.asText()) : Optional.empty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tree tree && node.equals(tree.node);
    }

    @Override
    public int hashCode() {
        return node.hashCode();
    }

    @Override
    public String toString() {
        return new String(Json.pretty(node), UTF_8);
    }

    /** Writes a tree as it is, or as an {@link Inline} component its fields alone. */
    static final class Writer extends JsonSerializer<Tree> {
        private final boolean inline;

        Writer(boolean inline) {
            this.inline = inline;
        }

        @Override
        public void serialize(Tree tree, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (!inline) {
                tree.node.serialize(out, provider);
                return;
            }
            for (Map.Entry<String, JsonNode> field : tree.node.properties()) {
                provider.defaultSerializeField(field.getKey(), field.getValue(), out);
            }
        }

        @Override
        public JsonSerializer<Tree> unwrappingSerializer(NameTransformer names) {
            return new Writer(true);
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return inline;
        }
    }
}
