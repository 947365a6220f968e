package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Once;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.array.chunks.Layout;

/** Classic netCDF in its 32-bit, 64-bit offset and 64-bit data forms. */
final class ClassicFile extends ArrayFile {
    private static final int HEADER_BYTES = 16 << 20;
    private final ByteBuffer header;
    private final int version;

    private record Entry(String name, int[] ids, Attributes attributes, NumberType type, long begin) {}

    ClassicFile(InputFile file) throws IOException {
        super(file);
        header = region.start(HEADER_BYTES);
        version = header.getInt() & 0xff;
    }

    @Override
    void index() throws IOException {
        int records = count();
        List<String> names = new ArrayList<>();
        List<Integer> lengths = new ArrayList<>();
        for (int left = list(); left > 0; left--) {
            names.add(text(count()));
            lengths.add(count());
        }
        readAttributes(attributes);
        List<Entry> entries = new ArrayList<>();
        for (int left = list(); left > 0; left--) {
            entries.add(entry(names.size()));
        }

        Predicate<Entry> grows = entry -> entry.ids.length > 0 && lengths.get(entry.ids[0]) == 0;
        ToDoubleFunction<Entry> slabBytes = entry -> Arrays.stream(entry.ids)
                .mapToDouble(id -> Math.max(1, lengths.get(id)))
                .reduce(entry.type.size, (a, b) -> a * b);
        double[] slabs = entries.stream().filter(grows).mapToDouble(slabBytes).toArray();
        double recordBytes = slabs.length == 1
                ? slabs[0]
                : Arrays.stream(slabs).map(bytes -> 4 * Math.ceil(bytes / 4)).sum();
        for (Entry entry : entries) {
            int[] shape = Arrays.stream(entry.ids)
                    .map(id -> lengths.get(id) == 0 ? records : lengths.get(id))
                    .toArray();
            boolean growing = grows.test(entry);
            if (Arrays.stream(entry.ids).skip(1).anyMatch(id -> lengths.get(id) == 0)) {
                throw damaged("a misplaced unlimited dimension");
            }
            if (!growing || records > 0) {
                region.require(entry.begin, (long)
                        (slabBytes.applyAsDouble(entry) + (growing ? (records - 1) * recordBytes : 0)));
            }
            Supplier<Layout> layout = new Once<>(() -> growing
                    ? byRecord(entry, shape, (long) recordBytes)
                    : Layout.contiguous(region::copy, shape, entry.type.size, entry.begin));
            Variable.Stored stored = new Variable.Stored(
                    file,
                    entry.name,
                    shape,
                    Arrays.stream(entry.ids).mapToObj(names::get).toList(),
                    entry.attributes,
                    entry.type,
                    ByteOrder.BIG_ENDIAN,
                    false,
                    layout);
            variables.put(entry.name, () -> stored);
        }
    }

    private Layout byRecord(Entry entry, int[] shape, long recordBytes) {
        Limit.CHUNKS.check(shape[0]);
        int[] chunk = shape.clone();
        chunk[0] = 1;
        return new Layout(
                region::copy,
                shape,
                chunk,
                entry.type.size,
                LongStream.range(0, shape[0])
                        .map(r -> entry.begin + r * recordBytes)
                        .toArray(),
                new BitSet());
    }

    private Entry entry(int dimensions) {
        String name = text(count());
        int rank = count();
        Limit.NESTING.check(rank);
        int[] ids = new int[rank];
        for (int a = 0; a < rank; a++) {
            ids[a] = count();
            if (ids[a] >= dimensions) {
                throw damaged("an unknown dimension");
            }
        }
        Attributes own = new Attributes();
        readAttributes(own);
        NumberType type = type();
        take(version == 5 ? 8 : 4);
        return new Entry(name, ids, own, type, version == 1 ? header.getInt() : header.getLong());
    }

    private void readAttributes(Attributes into) {
        for (int left = list(); left > 0; left--) {
            String name = text(count());
            NumberType type = type();
            int count = count();
            ByteBuffer bytes = take((long) count * type.size);
            into.type(name, type);
            into.put(name, () -> {
                Limit.DOCUMENT_BYTES.check(bytes.remaining());
                return type == NumberType.CHAR
                        ? UTF_8.decode(bytes.duplicate()).toString()
                        : IntStream.range(0, count)
                                .mapToDouble(i -> type.get(bytes, i))
                                .toArray();
            });
        }
    }

    private int list() {
        header.getInt();
        int count = count();
        Limit.VARIABLES.check(count);
        return count;
    }

    private int count() {
        long count = version == 5 ? header.getLong() : header.getInt();
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw damaged("a length of " + count);
        }
        return (int) count;
    }

    private NumberType type() {
        int code = header.getInt();
        if (code < 1 || code > NumberType.values().length) {
            throw damaged("the type code " + code);
        }
        return List.of(NumberType.values()).get(code - 1);
    }

    private String text(int length) {
        return Text.printable(UTF_8.decode(take(length)).toString());
    }

    private ByteBuffer take(long length) {
        long padded = (length + 3) / 4 * 4;
        if (padded > header.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer part = header.slice(header.position(), (int) length);
        header.position(header.position() + (int) padded);
        return part;
    }

    private InputException damaged(String what) {
        return InputException.of("the netCDF header has {}: the file is damaged. Write it again.", what)
                .at("byte " + header.position());
    }
}
