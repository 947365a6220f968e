package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.monitoring.Figure;

/**
 * Records to trees and back. A component {@code stdK} is the field {@code std_k}, and an empty {@link Optional} is a field
 * that is left out. What an older document lacks reads as blank, empty, zero, NaN or, for a record, null.
 */
public final class Binding {
    private static final Map<Class<?>, Map<String, RecordComponent>> COMPONENTS = new ConcurrentHashMap<>();
    private final boolean strict;

    private Binding(boolean strict) {
        this.strict = strict;
    }

    private static Map<String, RecordComponent> components(Class<?> type) {
        return COMPONENTS.computeIfAbsent(type, unused -> {
            Map<String, RecordComponent> named = new LinkedHashMap<>();
            for (RecordComponent component : type.getRecordComponents()) {
                StringBuilder name = new StringBuilder();
                for (char c : component.getName().toCharArray()) {
                    name.append(Character.isUpperCase(c) ? "_" : "").append(Character.toLowerCase(c));
                }
                component.getAccessor().setAccessible(true);
                named.put(name.toString(), component);
            }
            return named;
        });
    }

    static JsonNode toTree(@Nullable Object value) {
        if (value == null || value instanceof JsonNode) {
            return value == null ? NullNode.instance : (JsonNode) value;
        }
        if (value instanceof Tree tree) {
            return tree.node;
        }
        if (value instanceof Number number) {
            return value instanceof Double || value instanceof Float
                    ? DoubleNode.valueOf(number.doubleValue())
                    : LongNode.valueOf(number.longValue());
        }
        if (value instanceof Boolean flag) {
            return BooleanNode.valueOf(flag);
        }
        if (value instanceof Collection<?> || value.getClass().isArray()) {
            Object items = value instanceof Collection<?> collection ? collection.toArray() : value;
            ArrayNode array = JsonNodeFactory.instance.arrayNode(Array.getLength(items));
            for (int i = 0; i < Array.getLength(items); i++) {
                array.add(toTree(items instanceof double[] numbers ? (Object) numbers[i] : Array.get(items, i)));
            }
            return array;
        }
        ObjectNode object = Json.object();
        if (value instanceof Map<?, ?> map) {
            new TreeMap<Object, Object>(map).forEach((key, item) -> object.set(key.toString(), toTree(item)));
        } else if (value.getClass() == Figure.class || value.getClass().isAnnotationPresent(Positional.class)) {
            return toTree(components(value.getClass()).values().stream()
                    .map(component -> get(component, value))
                    .toList());
        } else if (value instanceof Record) {
            components(value.getClass())
                    .forEach((name, component) -> put(object, name, component, get(component, value)));
        } else {
            return TextNode.valueOf(value.toString());
        }
        return object;
    }

    private static void put(ObjectNode object, String name, RecordComponent component, @Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            optional.ifPresent(present -> put(object, name, component, present));
        } else if (component.isAnnotationPresent(Inline.class)) {
            object.setAll((ObjectNode) toTree(value));
        } else {
            object.set(name, toTree(value));
        }
    }

    private static @Nullable Object get(RecordComponent component, Object record) {
        try {
            return component.getAccessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(component.toString(), e);
        }
    }

    static <T> T lenient(JsonNode node, Class<T> type) {
        return type.cast(requireNonNull(new Binding(false).bind(node, type, "the document")));
    }

    /** Binds what a person wrote at some path of keys: one that is unknown, missing or of the wrong kind is named. */
    public static <T> T strict(JsonNode node, Class<T> type, String path) {
        return type.cast(requireNonNull(new Binding(true).bind(node, type, path)));
    }

    private @Nullable Object bind(JsonNode node, Type type, String path) {
        Class<?> raw = (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
        boolean absent = node.isNull() || node.isMissingNode();
        if (raw == double.class || raw == Double.class) {
            return absent
                    ? Double.NaN
                    : expect(node.isNumber(), node, "a number", path).asDouble();
        }
        if (raw == Optional.class) {
            return absent ? Optional.empty() : Optional.ofNullable(bind(node, argument(type, 0), path));
        }
        if (raw == Tree.class) {
            return absent ? Tree.empty() : new Tree(node);
        }
        if (absent && !strict) {
            return raw.isRecord() || raw == LocalDate.class ? null : bind(nothing(raw), type, path);
        }
        if (raw == LocalDate.class) {
            return date(node, path);
        }
        if (raw.isEnum()) {
            return Arrays.stream(raw.getEnumConstants())
                    .filter(constant -> constant.toString().equals(node.asText()))
                    .findFirst()
                    .orElseThrow(() -> InputException.of(
                            "{} is {}. Give one of {}.",
                            path,
                            Text.quote(node.asText()),
                            List.of(raw.getEnumConstants())));
        }
        if (raw == int.class || raw == Integer.class) {
            return expect(node.canConvertToExactIntegral() && node.canConvertToInt(), node, "a whole number", path)
                    .asInt();
        }
        if (raw == long.class || raw == Long.class) {
            return expect(node.isIntegralNumber(), node, "a whole number", path).asLong();
        }
        if (raw == boolean.class || raw == Boolean.class) {
            return expect(node.isBoolean(), node, "true or false", path).asBoolean();
        }
        if (raw == String.class) {
            return expect(node.isValueNode(), node, "text", path).asText();
        }
        if (raw.isArray() || raw == List.class) {
            Object items = Array.newInstance(
                    raw.isArray() ? raw.getComponentType() : Object.class,
                    expect(node.isArray(), node, "a list in square brackets", path)
                            .size());
            for (int i = 0; i < node.size(); i++) {
                Array.set(
                        items, i, bind(node.get(i), raw.isArray() ? raw.getComponentType() : argument(type, 0), path));
            }
            return raw.isArray() ? items : List.of((Object[]) items);
        }
        if ((raw == Figure.class || raw.isAnnotationPresent(Positional.class)) && node.isArray()) {
            ObjectNode named = Json.object();
            components(raw).keySet().forEach(name -> named.set(name, node.path(named.size())));
            return record(named, raw, path);
        }
        expect(node.isObject(), node, "keys with values", path);
        if (raw.isRecord()) {
            return record(node, raw, path);
        }
        Map<Object, @Nullable Object> map = raw == SortedMap.class ? new TreeMap<>() : new LinkedHashMap<>();
        node.properties()
                .forEach(field -> map.put(
                        argument(type, 0) == Integer.class ? (Object) Integer.valueOf(field.getKey()) : field.getKey(),
                        bind(field.getValue(), argument(type, 1), path + "." + field.getKey())));
        return map;
    }

    private static JsonNode nothing(Class<?> type) {
        if (type.isArray() || type == List.class) {
            return JsonNodeFactory.instance.arrayNode();
        }
        if (Map.class.isAssignableFrom(type)) {
            return Json.object();
        }
        return type == String.class
                ? TextNode.valueOf("")
                : type == boolean.class ? BooleanNode.FALSE : LongNode.valueOf(0);
    }

    private static LocalDate date(JsonNode node, String path) {
        try {
            return LocalDate.parse(node.asText());
        } catch (DateTimeParseException e) {
            throw InputException.of("{} is {}. Give a date such as 2024-03-31.", path, Text.quote(node.asText()))
                    .because(e);
        }
    }

    /** The fields that an inline component takes: its record's own, or for a tree all that no other component names. */
    private static JsonNode inline(ObjectNode node, Type type, Set<String> named) {
        Type inner = type instanceof ParameterizedType ? argument(type, 0) : type;
        ObjectNode own = Json.object().setAll(node);
        own.remove(named);
        boolean absent = !inner.equals(type)
                && components((Class<?>) inner).keySet().stream().noneMatch(own::has);
        return absent ? NullNode.instance : own;
    }

    private static Type argument(Type type, int index) {
        return ((ParameterizedType) type).getActualTypeArguments()[index];
    }

    private static JsonNode expect(boolean fits, JsonNode node, String kind, String path) {
        if (!fits) {
            throw InputException.of(
                    "{} is {}. Give {}.",
                    path,
                    Text.quote(node.isValueNode() ? node.asText() : new String(Json.bytes(node), UTF_8)),
                    kind);
        }
        return node;
    }

    private Object record(JsonNode node, Class<?> type, String path) {
        Map<String, RecordComponent> components = components(type);
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            if (strict && !components.containsKey(field.getKey())) {
                throw InputException.of(
                        "the key {} is unknown in {}. Use one of {}.",
                        Text.quote(field.getKey()),
                        path,
                        components.keySet());
            }
        }
        List<@Nullable Object> values = new ArrayList<>();
        components.forEach((name, component) -> {
            if (component.isAnnotationPresent(Inline.class)) {
                Set<String> others = new HashSet<>(components.keySet());
                others.remove(name);
                values.add(bind(
                        inline((ObjectNode) node, component.getGenericType(), others),
                        component.getGenericType(),
                        path));
                return;
            }
            if (strict && !node.has(name) && component.getType() != Optional.class) {
                throw InputException.of("the key {}.{} is missing. Add it.", path, name);
            }
            values.add(bind(node.path(name), component.getGenericType(), path + "." + name));
        });
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    components.values().stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(values.toArray());
        } catch (ReflectiveOperationException e) {
            throw e.getCause() instanceof InputException invalid ? invalid.at(path) : new IllegalStateException(e);
        }
    }
}
