package radcal.pipeline.document;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.databind.type.ReferenceType;
import com.fasterxml.jackson.databind.util.NameTransformer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radcal.core.monitoring.Figure;
import radcal.core.monitoring.Point;

/**
 * How Jackson binds records. A component {@code stdK} is the field {@code std_k}, an empty {@link Optional} is a field that is left
 * out, and NaN is null. What an older document lacks reads as blank, empty, zero, NaN or, for a record, null.
 */
final class Binding {
    private static final Pattern CAPITAL = Pattern.compile("[A-Z]");
    static final JsonMapper MAPPER = mapper();

    private Binding() {}

    /** Parsers of one factory share a table of names, and copy it to add one. Dates and uploads' names would make that large. */
    static JsonParser parserOfEntries(byte[] bytes) throws IOException {
        return MAPPER.getFactory().copy().setCodec(MAPPER).createParser(bytes);
    }

    private static JsonMapper mapper() {
        SimpleModule module = new SimpleModule()
                .addSerializer(LocalDate.class, ToStringSerializer.instance)
                .addSerializer(Instant.class, ToStringSerializer.instance);
        Plain<Double> number =
                new Plain<>(Double.class, Double.NaN, in -> in.currentToken().isNumeric() ? in.getDoubleValue() : null);
        Plain<Integer> whole = new Plain<>(
                Integer.class,
                0,
                in -> in.currentToken().isNumeric() && in.getDoubleValue() == (int) in.getDoubleValue()
                        ? in.getIntValue()
                        : null);
        module.addDeserializer(double.class, number)
                .addDeserializer(Double.class, number)
                .addDeserializer(int.class, whole)
                .addDeserializer(Integer.class, whole)
                .addDeserializer(double[].class, new Plain<>(double[].class, new double[0], Binding::numbers))
                .addDeserializer(
                        LocalDate.class, new Plain<>(LocalDate.class, null, in -> LocalDate.parse(in.getText())))
                .addDeserializer(
                        Tree.class,
                        new Plain<>(
                                Tree.class,
                                new Tree(JsonNodeFactory.instance.objectNode()),
                                in -> new Tree(in.readValueAsTree())))
                .addSerializer(Tree.class, new Tree.Writer(false));
        module.setDeserializerModifier(new BeanDeserializerModifier() {
            @Override
            public JsonDeserializer<?> modifyReferenceDeserializer(
                    DeserializationConfig config, ReferenceType type, BeanDescription bean, JsonDeserializer<?> usual) {
                return new EmptyWhenAbsent(usual);
            }
        });
        JsonMapper.Builder builder = JsonMapper.builder(JsonFactory.builder()
                        .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                        .addDecorator((factory, out) -> new FiniteNumbers(out))
                        .build())
                .addModules(new Jdk8Module(), module)
                .propertyNamingStrategy(new SnakeCase())
                .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
                .enable(
                        SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS,
                        SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
                .enable(
                        DeserializationFeature.USE_LONG_FOR_INTS,
                        DeserializationFeature.READ_ENUMS_USING_TO_STRING,
                        DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .withConfigOverride(
                        Optional.class,
                        type -> type.setIncludeAsProperty(
                                JsonInclude.Value.construct(JsonInclude.Include.NON_ABSENT, null)));
        for (Class<?> row : List.of(Figure.class, Point.class)) {
            builder.withConfigOverride(row, type -> type.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY)));
        }
        for (Class<?> container : List.of(
                String.class, List.class, Map.class, SortedMap.class, int[].class, long[].class, double[][].class)) {
            builder.withConfigOverride(
                    container, type -> type.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)));
        }
        return builder.build();
    }

    private static double @Nullable [] numbers(JsonParser in) throws IOException {
        if (!in.isExpectedStartArrayToken()) {
            return null;
        }
        double[] values = new double[8];
        int count = 0;
        while (in.nextToken() != JsonToken.END_ARRAY) {
            if (!in.currentToken().isNumeric() && !in.hasToken(JsonToken.VALUE_NULL)) {
                throw JsonMappingException.wrapWithPath(
                        MismatchedInputException.from(in, Double.class, "wrong kind of value"), values, count);
            }
            values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
            values[count++] = in.hasToken(JsonToken.VALUE_NULL) ? Double.NaN : in.getDoubleValue();
        }
        return Arrays.copyOf(values, count);
    }

    /** Unlike Jackson's own, it parts capitals that follow each other. */
    private static final class SnakeCase extends PropertyNamingStrategies.NamingBase {
        private static final long serialVersionUID = 1;

        @Override
        public String translate(String name) {
            return CAPITAL.matcher(name).replaceAll("_$0").toLowerCase(Locale.ROOT);
        }
    }

    /** Gives null for a value of the wrong kind. */
    interface Reading<T> {
        @Nullable
        T from(JsonParser in) throws IOException;
    }

    /** A type with a value that stands for null and for a missing field. */
    private static final class Plain<T> extends JsonDeserializer<T> {
        private final Class<T> type;
        private final @Nullable T absent;
        private final Reading<T> reading;

        Plain(Class<T> type, @Nullable T absent, Reading<T> reading) {
            this.type = type;
            this.absent = absent;
            this.reading = reading;
        }

        @Override
        public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            T value = reading.from(in);
            if (value == null) {
                throw MismatchedInputException.from(in, type, "wrong kind of value");
            }
            return value;
        }

        @Override
        public @Nullable T getNullValue(DeserializationContext context) {
            return absent;
        }

        @Override
        public JsonDeserializer<T> unwrappingDeserializer(NameTransformer names) {
            return new Plain<>(type, absent, reading);
        }
    }

    /** An absent {@link Optional} is empty, whatever stands for an absent value of its content's type. */
    private static final class EmptyWhenAbsent extends DelegatingDeserializer {
        private static final long serialVersionUID = 1;

        EmptyWhenAbsent(JsonDeserializer<?> usual) {
            super(usual);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> usual) {
            return new EmptyWhenAbsent(usual);
        }

        @Override
        public Object getNullValue(DeserializationContext context) {
            return Optional.empty();
        }

        @Override
        public Object getAbsentValue(DeserializationContext context) {
            return Optional.empty();
        }
    }

    /** Writes floats as doubles, and null for what is not finite. */
    private static final class FiniteNumbers extends JsonGeneratorDelegate {
        FiniteNumbers(JsonGenerator out) {
            super(out, false);
        }

        @Override
        public void writeNumber(double value) throws IOException {
            if (Double.isFinite(value)) {
                super.writeNumber(value);
            } else {
                writeNull();
            }
        }

        @Override
        public void writeNumber(float value) throws IOException {
            writeNumber((double) value);
        }

        @Override
        public void writeArray(double[] values, int from, int count) throws IOException {
            writeStartArray();
            for (int i = from; i < from + count; i++) {
                writeNumber(values[i]);
            }
            writeEndArray();
        }
    }
}
