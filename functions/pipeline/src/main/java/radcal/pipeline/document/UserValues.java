package radcal.pipeline.document;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Text;

/** Binds what a person wrote, and says in their terms what is wrong with it. */
public final class UserValues {
    private UserValues() {}

    /** Binds the keys at some path. One that is unknown, missing or of the wrong kind is named. */
    public static <T> T strict(JsonNode node, Class<T> type, String path) {
        checkKeys(node, Binding.MAPPER.constructType(type), path);
        return lenient(node, type, path);
    }

    private static void checkKeys(JsonNode node, JavaType type, String path) {
        if (type.isRecordType() && node.isObject()) {
            Map<String, JavaType> keys = new LinkedHashMap<>();
            Binding.MAPPER
                    .getSerializationConfig()
                    .introspect(type)
                    .findProperties()
                    .forEach(one -> keys.put(one.getName(), one.getPrimaryType()));
            node.fieldNames().forEachRemaining(key -> {
                if (!keys.containsKey(key)) {
                    throw InputException.of(
                            "the key {} is unknown in {}. Use one of {}.", Text.quote(key), path, keys.keySet());
                }
            });
            keys.forEach((key, own) -> {
                if (!node.has(key) && !own.hasRawClass(Optional.class)) {
                    throw InputException.of("the key {}.{} is missing. Add it.", path, key);
                }
                checkKeys(node.path(key), own, path + "." + key);
            });
        } else if (node.isNull()
                && !type.isReferenceType()
                && !List.of(double.class, Double.class, Tree.class).contains(type.getRawClass())) {
            throw wrong(node, type.getRawClass(), path);
        } else if (type.isReferenceType() && !node.isNull()) {
            checkKeys(node, type.getContentType(), path);
        } else if (type.isContainerType()) {
            node.properties()
                    .forEach(one -> checkKeys(one.getValue(), type.getContentType(), path + "." + one.getKey()));
            node.valueStream()
                    .filter(unused -> node.isArray())
                    .forEach(item -> checkKeys(item, type.getContentType(), path));
        }
    }

    /** The same, where unknown keys are passed over and missing ones are empty. */
    static <T> T lenient(JsonNode root, Class<T> type, String rootPath) {
        try {
            return Binding.MAPPER.treeToValue(root, type);
        } catch (JsonProcessingException e) {
            JsonNode node = root;
            StringBuilder path = new StringBuilder(rootPath);
            for (JsonMappingException.Reference step : ((JsonMappingException) e).getPath()) {
                node = step.getFieldName() == null ? node.path(step.getIndex()) : node.path(step.getFieldName());
                path.append(step.getFieldName() == null ? "" : "." + step.getFieldName());
            }
            if (e.getCause() instanceof InputException invalid) {
                throw invalid.at(path.toString());
            }
            throw wrong(
                            node,
                            e instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null
                                    ? mismatch.getTargetType()
                                    : e.getCause() instanceof DateTimeException ? LocalDate.class : Map.class,
                            path.toString())
                    .because(e);
        }
    }

    private static InputException wrong(JsonNode node, Class<?> type, String path) {
        String kind =
                switch (type.getSimpleName().toLowerCase(Locale.ROOT)) {
                    case "double" -> "a number";
                    case "int", "integer", "long" -> "a whole number";
                    case "boolean" -> "true or false";
                    case "string" -> "text";
                    case "localdate" -> "a date such as 2024-03-31";
                    default ->
                        type.isEnum()
                                ? Text.of("one of {}", List.of(type.getEnumConstants()))
                                : type.isArray() || List.class.isAssignableFrom(type)
                                        ? "a list in square brackets"
                                        : "keys with values";
                };
        return InputException.of(
                "{} is {}. Give {}.", path, Text.quote(node.isValueNode() ? node.asText() : node.toString()), kind);
    }
}
