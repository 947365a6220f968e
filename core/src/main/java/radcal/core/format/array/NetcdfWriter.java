package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Region;

/** Writes 64-bit offset netCDF. Declare everything, call {@link #create}, then write large variables in any order from any thread. */
public final class NetcdfWriter implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 18;
    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(BUFFER_BYTES));
    private static final int DIMENSIONS = 10;
    private static final int VARIABLES = 11;
    private static final int ATTRIBUTES = 12;
    private final Map<String, Integer> dimensions = new LinkedHashMap<>();
    private final Map<String, Object> attributes = new LinkedHashMap<>(Map.of("Conventions", "CF-1.8"));
    private final List<Slot> slots = new ArrayList<>();
    private @Nullable FileChannel channel;

    public NetcdfWriter dimension(String name, int length) {
        if (length < 1) {
            throw new IllegalArgumentException("classic netCDF has no empty dimension: " + name);
        }
        dimensions.put(name, length);
        return this;
    }

    /** A global attribute: a String, Double, Float, Integer, Short or short[]. */
    public NetcdfWriter attribute(String name, Object value) {
        attributes.put(name, value);
        return this;
    }

    /** Declares a variable of one of the six classic types. */
    public Slot variable(String name, NumberType type, String... axes) {
        Slot slot = new Slot(name, type, List.of(axes));
        slots.add(slot);
        return slot;
    }

    /** Writes the header, and the values given so far. */
    public NetcdfWriter create(Path path) {
        try {
            long position = header().length;
            for (Slot slot : slots) {
                // Only the last variable may pass 4 GiB.
                if (!slot.equals(slots.get(slots.size() - 1))) {
                    Limit.PRODUCT_VARIABLE_BYTES.check((double) slot.bytes());
                }
                slot.begin = position;
                position += slot.bytes();
            }
            channel = FileChannel.open(
                    path, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE);
            Region.write(channel, ByteBuffer.allocate(1), position - 1);
            Region.write(channel, ByteBuffer.wrap(header()), 0);
        } catch (IOException e) {
            close();
            throw new UncheckedIOException(e);
        }
        for (Slot slot : slots) {
            slot.write(0, slot.values);
        }
        return this;
    }

    private byte[] header() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeBytes("CDF\2");
        out.writeInt(0);
        list(out, DIMENSIONS, dimensions.size());
        for (Map.Entry<String, Integer> dimension : dimensions.entrySet()) {
            text(out, dimension.getKey());
            out.writeInt(dimension.getValue());
        }
        attributes(out, attributes);
        list(out, VARIABLES, slots.size());
        List<String> order = List.copyOf(dimensions.keySet());
        for (Slot slot : slots) {
            text(out, slot.name);
            out.writeInt(slot.axes.size());
            for (String axis : slot.axes) {
                out.writeInt(order.indexOf(axis));
            }
            attributes(out, slot.own);
            out.writeInt(slot.type.code());
            out.writeInt((int) Math.min(slot.bytes(), 0xffffffffL));
            out.writeLong(slot.begin);
        }
        return bytes.toByteArray();
    }

    private static void list(DataOutputStream out, int tag, int count) throws IOException {
        out.writeInt(count == 0 ? 0 : tag);
        out.writeInt(count);
    }

    private static void text(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
        out.write(new byte[-bytes.length & 3]);
    }

    private static void attributes(DataOutputStream out, Map<String, Object> all) throws IOException {
        list(out, ATTRIBUTES, all.size());
        for (Map.Entry<String, Object> attribute : all.entrySet()) {
            text(out, attribute.getKey());
            if (attribute.getValue() instanceof String value) {
                out.writeInt(NumberType.CHAR.code());
                text(out, value);
            } else {
                List<Object> items = new ArrayList<>();
                Attributes.flatten(attribute.getValue(), items);
                Object first = items.get(0);
                NumberType type = first instanceof Double
                        ? NumberType.DOUBLE
                        : first instanceof Float
                                ? NumberType.FLOAT
                                : first instanceof Short ? NumberType.SHORT : NumberType.INT;
                ByteBuffer bytes = ByteBuffer.allocate((items.size() * type.size + 3) & ~3);
                items.forEach(item -> put(bytes, type, ((Number) item).doubleValue()));
                out.writeInt(type.code());
                out.writeInt(items.size());
                out.write(bytes.array());
            }
        }
    }

    private static void put(ByteBuffer bytes, NumberType type, double value) {
        switch (type) {
            case DOUBLE -> bytes.putDouble(value);
            case FLOAT -> bytes.putFloat((float) value);
            case INT -> bytes.putInt((int) value);
            case SHORT -> bytes.putShort((short) value);
            default -> bytes.put((byte) value);
        }
    }

    @Override
    public void close() {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A declared variable. Positions count elements in row-major order. */
    public final class Slot {
        private final String name;
        private final NumberType type;
        private final List<String> axes;
        private final Map<String, Object> own = new LinkedHashMap<>();
        private double[] values = {};
        private long begin;

        private Slot(String name, NumberType type, List<String> axes) {
            this.name = name;
            this.type = type;
            this.axes = axes;
        }

        public Slot attribute(String key, Object value) {
            own.put(key, value);
            return this;
        }

        /** Sets {@code long_name}, and {@code units} unless blank. */
        public Slot described(String longName, String units) {
            own.put("long_name", longName);
            return units.isEmpty() ? this : attribute("units", units);
        }

        /** All values, to be written by {@link NetcdfWriter#create}. */
        public Slot values(double... all) {
            values = all;
            return this;
        }

        public Slot values(int[] all) {
            return values(Arrays.stream(all).asDoubleStream().toArray());
        }

        public void write(long position, double[] from) {
            write(position, from.length, (buffer, at, count) -> {
                for (int i = 0; i < count; i++) {
                    put(buffer, type, from[at + i]);
                }
            });
        }

        /** Writes part of a float variable. */
        public void write(long position, float[] from, int offset, int length) {
            write(
                    position,
                    length,
                    (buffer, at, count) -> buffer.asFloatBuffer().put(from, offset + at, count));
        }

        /** Writes part of a short variable. */
        public void write(long position, short[] from, int offset, int length) {
            write(
                    position,
                    length,
                    (buffer, at, count) -> buffer.asShortBuffer().put(from, offset + at, count));
        }

        private void write(long position, int length, Filler filler) {
            ByteBuffer buffer = BUFFER.get();
            try {
                for (int at = 0; at < length; at += BUFFER_BYTES / type.size) {
                    int count = Math.min(length - at, BUFFER_BYTES / type.size);
                    filler.fill(buffer.clear(), at, count);
                    Region.write(
                            requireNonNull(channel, "create comes first"),
                            buffer.position(0).limit(count * type.size),
                            begin + (position + at) * type.size);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private long bytes() {
            long bytes = type.size;
            for (String axis : axes) {
                bytes *= requireNonNull(dimensions.get(axis), axis);
            }
            return (bytes + 3) & ~3L;
        }
    }

    private interface Filler {
        void fill(ByteBuffer buffer, int at, int count);
    }
}
