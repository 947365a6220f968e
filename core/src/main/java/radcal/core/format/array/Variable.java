package radcal.core.format.array;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.ViewCache;
import radcal.core.format.InputFile;
import radcal.core.format.Inventory;
import radcal.core.format.Quantity;
import radcal.core.format.array.chunks.Layout;

/** A numeric array, read whole or row by row from any thread. Values come unpacked, with NaN for what is missing. */
public final class Variable {

    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(Layout.BUFFER_BYTES));
    private final Stored stored;
    private final int[] axes;
    private final int[] shape;
    private final NumberType type;
    private final Packing packing;
    private final List<Flag> flags;
    private final List<Flag.Aligned> aligned;

    /** A variable as its file describes it; {@code layout} is asked only when data is read, and remembers its answer. */
    record Stored(
            InputFile file,
            String name,
            int[] shape,
            List<String> dimensions,
            Attributes attributes,
            NumberType type,
            ByteOrder order,
            boolean columnMajor,
            Supplier<Layout> layout) {}

    Variable(Stored stored) {
        this(stored, IntStream.range(0, stored.shape.length).toArray());
    }

    Variable(Stored stored, int[] axes) {
        this(stored, axes, null, List.of());
    }

    /** Without a packing, that of its attributes. */
    private Variable(Stored stored, int[] axes, @Nullable Packing known, List<Flag> flags) {
        this.stored = stored;
        this.axes = axes.length == 0 ? new int[] {-1} : axes;
        shape = new int[this.axes.length];
        for (int a = 0; a < shape.length; a++) {
            shape[a] = this.axes[a] < 0 ? 1 : stored.shape[this.axes[a]];
        }
        type = typeOf(stored);
        packing = known != null ? known : guarded(() -> new Packing(stored.attributes, type, true));
        this.flags = flags;
        aligned = flags.stream().map(flag -> flag.along(this.axes)).toList();
    }

    /** With these stored axes, of which -1 has length 1. */
    Variable turned(int[] order) {
        return new Variable(stored, order, packing, flags);
    }

    /** With some axes of another variable that it {@link Declared#along fits}. An axis that it lacks, or -1, has length 1. */
    public Variable along(Declared other, int... order) {
        int[] own = Declared.of(stored).along(other).orElseThrow();
        return turned(
                Arrays.stream(order).map(axis -> axis < 0 ? -1 : own[axis]).toArray());
    }

    Variable without(List<Flag> more) {
        return new Variable(
                stored,
                axes,
                packing,
                Stream.concat(flags.stream(), more.stream()).toList());
    }

    /** This variable with only the values for which a flag of the same shape is 0. */
    public Variable where(Variable zero) {
        return without(List.of(new Flag(
                zero.stored,
                Declared.of(zero.stored)
                        .along(Declared.of(stored))
                        .orElseThrow(() -> zero.fault(
                                "its shape {} does not fit {}. Give it the same dimensions.", zero.shape, name())),
                value -> value == 0)));
    }

    /** The names of the flags that are applied. */
    public List<String> flags() {
        return flags.stream().map(flag -> flag.stored().name()).toList();
    }

    /** This variable with the values that its flags mark as bad. */
    public Variable unflagged() {
        return new Variable(stored, axes, packing, List.of());
    }

    private static NumberType typeOf(Stored stored) {
        String unsigned = stored.attributes.text("_Unsigned").toLowerCase(Locale.ROOT);
        return stored.type.whole() && unsigned.matches("true|false")
                ? NumberType.integer(stored.type.size, unsigned.equals("false")).orElseThrow()
                : stored.type;
    }

    /** Enters this variable in its file's inventory. */
    Variable noted() {
        List<String> lengths = new ArrayList<>();
        for (int a = 0; a < stored.shape.length; a++) {
            lengths.add((stored.dimensions.get(a) + " " + stored.shape[a]).strip());
        }
        inventory()
                .read(
                        name(),
                        type.name().toLowerCase(Locale.ROOT) + (packing.scaled ? ", packed" : "") + " ["
                                + String.join(", ", lengths) + "]",
                        attributes().text("units"));
        return this;
    }

    private Inventory inventory() {
        return stored.file.inventory();
    }

    public String name() {
        return stored.name;
    }

    public Attributes attributes() {
        return stored.attributes;
    }

    public int[] shape() {
        return shape.clone();
    }

    public int length(int axis) {
        return shape[axis];
    }

    /** The number of elements, at most {@link Integer#MAX_VALUE}. */
    public int size() {
        return (int) Layout.elements(shape);
    }

    /** This variable with the given axes in the given order, whatever order the file has. */
    public Variable as(Axis... wanted) {
        return guarded(() -> {
            Limit.NESTING.check(2.0 * stored.shape.length);
            int[] order = Axis.match(stored.shape, stored.dimensions, stored.columnMajor, wanted);
            Axis.guessed(stored.shape, stored.dimensions, order, wanted)
                    .ifPresent(names ->
                            assume("The axes of {} are taken as {}, by their lengths and order.", name(), names));
            return turned(order);
        });
    }

    /** Whether {@link #as} would find these axes. */
    public boolean has(Axis... wanted) {
        return Axis.possible(stored.shape, stored.dimensions, wanted);
    }

    /** This variable without its scale and offset, as counts that index a table. */
    public Variable unscaled() {
        return new Variable(stored, axes, new Packing(stored.attributes, type, false), flags);
    }

    /** A fault of this variable, for its reader to throw. */
    public InputException fault(String pattern, Object... arguments) {
        return InputException.of(pattern, arguments).at("variable " + name()).in(stored.file.name());
    }

    /** Notes a choice that the file left open about this variable, as {@link Inventory#assume} does. */
    public void assume(String pattern, Object... arguments) {
        inventory().assume(pattern, arguments);
    }

    /** The conversion from this variable's unit. */
    public DoubleUnaryOperator unit(Quantity quantity) {
        DoubleUnaryOperator conversion =
                guarded(() -> quantity.from(attributes().text("units")));
        inventory().measures(name(), quantity, attributes().text("units"));
        return conversion;
    }

    /** All values, in row-major order. */
    public double[] values() {
        double[] all = new double[checkedSize()];
        forEachRow((index, offset) -> read(index, 0, shape[shape.length - 1], into(all, offset)));
        return all;
    }

    private Run into(double[] out, int offset) {
        return (bytes, at, count) -> {
            for (int i = 0; i < count; i++) {
                out[offset + at + i] = bytes == null ? Double.NaN : packing.unpack(type.get(bytes, i));
            }
        };
    }

    /** Fills {@code out} from a row in full precision. A last axis that the file lacks repeats its one value. */
    public void read(double[] out, int from, int... leading) {
        if (axes[axes.length - 1] >= 0) {
            read(leading, from, out.length, into(out, 0));
        } else if (out.length > 0) {
            read(leading, 0, 1, into(out, 0));
            Arrays.fill(out, out[0]);
        }
    }

    /** All values in a quantity's standard unit. */
    public double[] values(Quantity quantity) {
        return converted(unit(quantity));
    }

    /** All values as seconds since 1970, by their CF unit. */
    public double[] times() {
        return times("");
    }

    /** The same, with a unit for a variable that has none. */
    public double[] times(String fallback) {
        return converted(clock(fallback));
    }

    /** The conversion of its values to seconds since 1970, which refuses an impossible time. */
    public DoubleUnaryOperator clock(String fallback) {
        String unit = attributes().has("units") ? attributes().text("units") : fallback;
        if (!attributes().has("units") && !fallback.isEmpty()) {
            assume("No unit is stated for {}, so {} is taken.", name(), Text.quote(fallback));
        }
        DoubleUnaryOperator seconds =
                guarded(() -> Times.from(unit, attributes().text("calendar")));
        return value -> {
            double time = seconds.applyAsDouble(value);
            if (!Double.isNaN(time) && !Times.plausible(time)) {
                throw fault("a time lies {} s from 1970, outside 1950 to 2200. Check its units.", time);
            }
            return time;
        };
    }

    private double[] converted(DoubleUnaryOperator conversion) {
        double[] all = values();
        for (int i = 0; i < all.length; i++) {
            all[i] = conversion.applyAsDouble(all[i]);
        }
        return all;
    }

    /** All values as stored, for integers with more digits than a double holds; -1 where never written. */
    public long[] longs() {
        long[] all = new long[checkedSize()];
        forEachRow((index, offset) -> read(index, 0, shape[shape.length - 1], (bytes, at, count) -> {
            for (int i = 0; i < count; i++) {
                all[offset + at + i] = bytes == null
                        ? -1
                        : type.size == 8 && type.whole() ? bytes.getLong(8 * i) : (long) type.get(bytes, i);
            }
        }));
        return all;
    }

    /** Fills {@code out} from the row with the given leading indices, starting at element {@code from} of the last axis. */
    public void read(float[] out, int from, int... leading) {
        read(leading, from, out.length, into(out));
    }

    private Run into(float[] out) {
        return (bytes, at, count) -> {
            if (bytes == null) {
                Arrays.fill(out, at, at + count, Float.NaN);
            } else if (type == NumberType.FLOAT) {
                bytes.asFloatBuffer().get(out, at, count);
                packing.unpack(out, at, at + count);
            } else {
                for (int i = 0; i < count; i++) {
                    out[at + i] = (float) packing.unpack(type.get(bytes, i));
                }
            }
        };
    }

    /** Fills {@code out} with the last two axes, of which the last has length 2, at the given leading indices. */
    public void readPairs(float[] out, int... leading) {
        int count = shape[shape.length - 2];
        int along = axes[axes.length - 2];
        int parts = axes[axes.length - 1];
        int[] turned = axes.clone();
        turned[turned.length - 2] = parts;
        turned[turned.length - 1] = along;
        Variable byPart = turned(turned);
        if (flags.isEmpty()
                && parts == stored.shape.length - 1
                && along == parts - 1
                && guarded(() -> stored.layout.get().chunk()[parts]) == 2) {
            byPart.read(Arrays.copyOf(leading, leading.length + 1), 0, count, 2, into(out));
            return;
        }
        float[] row = new float[count];
        for (int part = 0; part < 2; part++) {
            int[] index = Arrays.copyOf(leading, leading.length + 1);
            index[leading.length] = part;
            byPart.read(row, 0, index);
            for (int i = 0; i < count; i++) {
                out[2 * i + part] = row[i];
            }
        }
    }

    /** For a 16-bit variable, the value of each of its 65,536 codes; otherwise empty. */
    public Optional<float[]> codeTable() {
        if (type.size != 2 || !flags.isEmpty()) {
            return Optional.empty();
        }
        float[] table = new float[1 << 16];
        for (int code = 0; code < table.length; code++) {
            table[code] = (float) packing.unpack(type.signed ? (short) code : code);
        }
        return Optional.of(table);
    }

    /** Reads a row of a 16-bit variable without unpacking it; false if part of it was never written. */
    public boolean readCodes(short[] out, int... leading) {
        boolean[] whole = {true};
        read(leading, 0, out.length, (bytes, at, count) -> {
            if (bytes == null) {
                whole[0] = false;
            } else {
                bytes.asShortBuffer().get(out, at, count);
            }
        });
        return whole[0];
    }

    /** The lowest and highest value of an integer type; infinite for floats and for packed data, whose ends mean nothing. */
    public double[] rails() {
        if (!type.whole() || packing.scaled) {
            return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        }
        double span = Math.scalb(1.0, 8 * type.size);
        return type.signed ? new double[] {1 - span / 2, span / 2 - 1} : new double[] {0, span - 1};
    }

    /** Finds now where the data lies, and refuses a file that lacks some of it. */
    public Variable prepared() {
        guarded(() -> requireNonNull(stored.layout.get()));
        return this;
    }

    /** For radcal's own use: memory for a part of counts whose first axes are view and detector, where their chunks need it. */
    public Optional<ViewCache> viewCache() {
        Layout layout = guarded(() -> stored.layout.get());
        return axes.length < 2 ? Optional.empty() : layout.file().viewCache(layout.chunk(), axes[0], axes[1]);
    }

    private int checkedSize() {
        return guarded(() -> {
            Limit.VALUES.check(Layout.elements(shape));
            return size();
        });
    }

    private void forEachRow(ObjIntConsumer<int[]> action) {
        int[] index = new int[shape.length - 1];
        for (int offset = 0; offset < size(); offset += shape[shape.length - 1]) {
            action.accept(index, offset);
            for (int a = index.length - 1; a >= 0 && ++index[a] == shape[a]; a--) {
                index[a] = 0;
            }
        }
    }

    private interface Run {
        void take(@Nullable ByteBuffer bytes, int at, int count);
    }

    private void read(int[] leading, int from, int length, Run run) {
        read(leading, from, length, 1, run);
        for (Flag.Aligned flag : aligned) {
            guarded(() -> {
                flag.condemn(leading, from, length, (at, count) -> run.take(null, at, count));
                return length;
            });
        }
    }

    /** With a width over 1, each element brings the whole of the stored variable's last axis. */
    private void read(int[] leading, int from, int length, int width, Run run) {
        guarded(() -> {
            Layout layout = stored.layout.get();
            int[] index = new int[Math.max(1, stored.shape.length)];
            for (int a = 0; a < leading.length; a++) {
                if (axes[a] >= 0) {
                    index[axes[a]] = Objects.checkIndex(leading[a], shape[a]);
                }
            }
            Objects.checkFromIndexSize(from, length, shape[shape.length - 1]);
            int along = axes[axes.length - 1];
            ByteBuffer buffer = BUFFER.get().order(stored.order);
            for (int at = 0; at < length; ) {
                int count = 1;
                if (along >= 0) {
                    index[along] = from + at;
                    count = Math.min(
                            Math.min(length - at, Layout.BUFFER_BYTES / (type.size * width)), layout.run(index, along));
                }
                run.take(
                        layout.copy(index, width > 1 ? index.length - 1 : Math.max(along, 0), count * width, buffer)
                                ? buffer.flip()
                                : null,
                        at * width,
                        count * width);
                at += count;
            }
            return length;
        });
    }

    private <T> T guarded(InputFile.Work<T> work) {
        return stored.file.reading(() -> {
            try {
                return work.run();
            } catch (InputException e) {
                throw e.at("variable " + name());
            }
        });
    }
}
