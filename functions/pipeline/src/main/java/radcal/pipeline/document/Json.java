package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.pipeline.store.Background;

/**
 * JSON as trees, with NaN written as null. Equal trees give equal bytes on every Java version, since versions are hashes of
 * them.
 */
public final class Json {
    /** The version of a stored JSON document, unless its record has a {@link Format}. */
    public static final int FORMAT = 1;
    /** The only later one that JSON has, since format 2 is of the O−B sums. */
    private static final int NEWEST_FORMAT = 3;

    private static final Set<Class<?>> PREPARED = ConcurrentHashMap.newKeySet();

    private Json() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** A record, map, list, array or plain value as a tree. Names are in snake case, and maps in the order of their keys. */
    public static JsonNode tree(@Nullable Object value) {
        return value instanceof Tree tree ? tree.node : Binding.MAPPER.valueToTree(value);
    }

    /** The reverse of {@link #tree}, for what the store holds. Fields that the type lacks are passed over, and null is NaN. */
    public static <T> T as(JsonNode node, Class<T> type) {
        if (type == Tree.class && !node.isNull()) {
            return type.cast(new Tree(node));
        }
        try {
            return UserValues.lenient(node, type, "the document");
        } catch (InputException e) {
            throw new UncheckedIOException(new IOException("a stored document is damaged: " + e.getMessage(), e));
        }
    }

    /** The same without a tree between, for a large document that is known to be whole. */
    public static <T> T as(byte[] bytes, Class<T> type) {
        try {
            return Binding.MAPPER.readValue(bytes, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Has another core work out how some types are read and written, which in a new process takes longer than doing it. */
    public static void prepare(Class<?>... types) {
        if (PREPARED.addAll(List.of(types))) {
            Background.run(() -> {
                for (Class<?> type : types) {
                    Binding.MAPPER.writerFor(type);
                    Binding.MAPPER.readerFor(type);
                }
            });
        }
    }

    /** Compact JSON. */
    public static byte[] bytes(Object value) {
        return write(value, false);
    }

    /** The format of the documents that hold some type. */
    public static int formatOf(Class<?> type) {
        return Optional.ofNullable(type.getAnnotation(Format.class))
                .map(Format::value)
                .orElse(FORMAT);
    }

    /** A record as a stored document, which starts with its format version. */
    public static Tree document(Object value) {
        return new Tree(object().put("format", FORMAT)).with(value);
    }

    /** A record's fields followed by those of another that is written already; neither may be empty. */
    public static byte[] joined(Object head, byte[] rest) {
        byte[] start = bytes(head);
        start[start.length - 1] = ',';
        return ByteBuffer.allocate(start.length + rest.length - 1)
                .put(start)
                .put(rest, 1, rest.length - 1)
                .array();
    }

    /** Indented JSON. */
    public static byte[] pretty(Object value) {
        return write(value, true);
    }

    private static byte[] write(Object value, boolean pretty) {
        try {
            return (pretty ? Binding.MAPPER.writerWithDefaultPrettyPrinter() : Binding.MAPPER.writer())
                    .writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Parses what the store holds, refusing a format from a later release. */
    public static JsonNode parse(byte[] bytes) {
        try {
            JsonNode node = Binding.MAPPER.readTree(bytes);
            refuseLater(node.path("format").asInt(FORMAT));
            return node;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same for a document under a key, which must be whole. Every release has written its format, so one without was emptied or replaced. */
    static JsonNode stored(String key, byte[] bytes) {
        JsonNode document = Damaged.unless(key, () -> parse(bytes));
        if (!document.path("format").isIntegralNumber()) {
            throw Damaged.garbled(key);
        }
        return document;
    }

    /** The entries under a field of such a document, by name, without a tree between. */
    static <T> SortedMap<String, T> entries(String key, byte[] bytes, String field, Class<T> type) {
        ObjectReader reader = Binding.MAPPER.readerFor(type);
        return entries(key, bytes, field, reader::readValue);
    }

    /** The same as they are written, for passing them on. */
    static SortedMap<String, String> written(String key, byte[] bytes, String field) {
        return entries(key, bytes, field, in -> {
            int from = (int) in.currentTokenLocation().getByteOffset();
            in.skipChildren().finishToken();
            return new String(bytes, from, (int) in.currentLocation().getByteOffset() - from, UTF_8);
        });
    }

    private static <T> SortedMap<String, T> entries(
            String key, byte[] bytes, String field, Binding.Reading<T> reading) {
        return Damaged.unless(key, () -> {
            SortedMap<String, T> entries = new TreeMap<>();
            boolean hasFormat = false;
            try (JsonParser in = Binding.parserOfEntries(bytes)) {
                in.nextToken();
                for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                    JsonToken first = in.nextToken();
                    if (name.equals("format") && first == JsonToken.VALUE_NUMBER_INT) {
                        refuseLater(in.getIntValue());
                        hasFormat = true;
                    } else if (name.equals(field) && first == JsonToken.START_OBJECT) {
                        for (String entry = in.nextFieldName(); entry != null; entry = in.nextFieldName()) {
                            in.nextToken();
                            entries.put(entry, reading.from(in));
                        }
                    }
                    in.skipChildren();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            if (!hasFormat) {
                throw Damaged.garbled(key);
            }
            return entries;
        });
    }

    private static void refuseLater(int format) {
        if (format > FORMAT && format != NEWEST_FORMAT) {
            throw new LaterFormat(format);
        }
    }

    /** A document that a later release wrote. */
    static final class LaterFormat extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        LaterFormat(int format) {
            super(new IOException("the store holds format " + format + ", from a later release; upgrade radcal"));
        }
    }

    /** The next value of a JSON or YAML parser. */
    public static JsonNode read(JsonParser in) throws IOException {
        return Objects.<JsonNode>requireNonNullElse(Binding.MAPPER.readTree(in), NullNode.instance);
    }
}
