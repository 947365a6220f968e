package radcal.core.format.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.Region;

/** The numeric tags of the first image of a TIFF or BigTIFF file. */
final class TiffTags {
    private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    final ByteOrder order;
    private final Region file;
    private final boolean big;
    private final Map<Integer, ByteBuffer> entries = new HashMap<>();

    TiffTags(Region file) throws IOException {
        this.file = file;
        order = file.bytes(0, 1)[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        ByteBuffer head = at(0, 16);
        big = head.getShort(2) == 43;
        long directory = word(head, big ? 8 : 4);
        long count = big ? at(directory, 8).getLong() : at(directory, 2).getChar();
        Limit.VARIABLES.check((double) count);
        for (long e = 0; e < count; e++) {
            ByteBuffer entry = big ? at(directory + 8 + 20 * e, 20) : at(directory + 2 + 12 * e, 12);
            entries.put((int) entry.getChar(0), entry);
        }
    }

    private ByteBuffer at(long position, int length) throws IOException {
        return ByteBuffer.wrap(file.bytes(position, length)).order(order);
    }

    private long word(ByteBuffer bytes, int at) {
        return big ? bytes.getLong(at) : Integer.toUnsignedLong(bytes.getInt(at));
    }

    /** A tag's values; none if it is absent. */
    double[] all(int tag) throws IOException {
        ByteBuffer entry = entries.get(tag);
        if (entry == null) {
            return new double[0];
        }
        int type = entry.getChar(2);
        if (!Set.of(1, 3, 4, 12, 16).contains(type)) {
            throw InputException.of(
                    "TIFF tag {} has the type {}, which is not a number that it may have: the file is damaged. Upload it again.",
                    tag,
                    type);
        }
        Limit.CHUNKS.check((double) word(entry, 4));
        int count = (int) word(entry, 4);
        int inline = big ? 12 : 8;
        ByteBuffer data = count * TYPE_BYTES[type] <= entry.limit() - inline
                ? entry.slice(inline, entry.limit() - inline).order(order)
                : at(word(entry, inline), count * TYPE_BYTES[type]);
        return IntStream.range(0, count)
                .mapToDouble(i -> switch (type) {
                    case 1 -> data.get(i) & 0xff;
                    case 3 -> data.getChar(2 * i);
                    case 4 -> (double) Integer.toUnsignedLong(data.getInt(4 * i));
                    case 12 -> data.getDouble(8 * i);
                    default -> (double) data.getLong(8 * i);
                })
                .toArray();
    }

    /** A tag's text, if it is short; otherwise blank. */
    String text(int tag) throws IOException {
        ByteBuffer entry = entries.get(tag);
        long count = entry == null ? 0 : word(entry, 4);
        if (entry == null || entry.getChar(2) != 2 || count < 1 || count > 32) {
            return "";
        }
        int inline = big ? 12 : 8;
        return ISO_8859_1
                .decode(
                        count <= entry.limit() - inline
                                ? entry.slice(inline, (int) count)
                                : at(word(entry, inline), (int) count))
                .toString()
                .trim();
    }

    /** A tag's first value. */
    int first(int tag, int fallback) throws IOException {
        double[] values = all(tag);
        return values.length == 0 ? fallback : (int) values[0];
    }
}
