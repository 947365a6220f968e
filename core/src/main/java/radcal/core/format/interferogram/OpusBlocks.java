package radcal.core.format.interferogram;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Text;

/** The blocks of a file in Bruker's OPUS format, by their type. All numbers are little-endian. */
final class OpusBlocks {
    static final String MAGIC = "\n\nþþ";

    private static final int HEADER_BYTES = 24;
    private static final int DIRECTORY_AT = 12;
    private static final int ENTRIES_AT = 20;
    private static final int ENTRY_BYTES = 12;

    /** Some versions of OPUS set this bit in every type. */
    private static final int VERSION_BIT = 1 << 30;

    private static final Charset TEXT = Charset.forName("windows-1252");

    private final Map<Integer, ByteBuffer> blocks = new TreeMap<>();

    /** One block's parameters by their three letters, as numbers and text. */
    record Parameters(Map<String, Object> values) {
        /** NaN if it is absent. */
        double number(String name) {
            return values.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
        }

        /** Blank if it is absent. */
        String text(String name) {
            return values.get(name) instanceof String text ? text : "";
        }
    }

    OpusBlocks(byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        part(file, 0, HEADER_BYTES, "the header");
        int entries = file.getInt(ENTRIES_AT);
        ByteBuffer directory = part(file, file.getInt(DIRECTORY_AT), (long) ENTRY_BYTES * entries, "the directory");
        for (int entry = 1; entry <= entries; entry++) {
            int type = directory.getInt() & ~VERSION_BIT;
            long length = 4L * directory.getInt();
            int offset = directory.getInt();
            if (type != 0) {
                blocks.putIfAbsent(type, part(file, offset, length, "block " + entry + " of " + entries));
            }
        }
    }

    private static ByteBuffer part(ByteBuffer file, int offset, long length, String what) {
        if (offset < 0 || length < 0 || offset + length > file.capacity()) {
            throw InputException.of(
                    "{} should end at byte {}, and the file has {}. It is cut short or damaged. Upload it again.",
                    what,
                    offset + length,
                    Text.count(file.capacity(), "byte"));
        }
        return file.slice(offset, (int) length).order(ByteOrder.LITTLE_ENDIAN);
    }

    boolean has(int type) {
        return blocks.containsKey(type);
    }

    Optional<ByteBuffer> block(int type) {
        return Optional.ofNullable(blocks.get(type))
                .map(block -> block.duplicate().order(ByteOrder.LITTLE_ENDIAN));
    }

    /** The parameters of a block; none if it is absent. Each is three letters and a NUL, a kind, a size in 2-byte words, and the value. */
    Parameters parameters(int type) {
        Map<String, Object> values = new HashMap<>();
        ByteBuffer block = block(type).orElse(ByteBuffer.allocate(0));
        while (block.remaining() >= 8) {
            String name = text(block, 4);
            if (name.equals("END")) {
                break;
            }
            int kind = block.getShort();
            int size = 2 * block.getShort();
            if (!name.matches("[ -~]{3}") || size < (kind == 0 ? 4 : kind == 1 ? 8 : 0) || size > block.remaining()) {
                throw InputException.of("the parameter {} is damaged. Upload the file again.", Text.quote(name));
            }
            int next = block.position() + size;
            values.put(
                    name,
                    kind == 0 ? (Object) block.getInt() : kind == 1 ? (Object) block.getDouble() : text(block, size));
            block.position(next);
        }
        return new Parameters(values);
    }

    private static String text(ByteBuffer block, int size) {
        byte[] bytes = new byte[size];
        block.get(bytes);
        String text = new String(bytes, TEXT);
        return text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0'));
    }
}
