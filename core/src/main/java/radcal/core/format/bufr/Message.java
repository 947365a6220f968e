package radcal.core.format.bufr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.Region;

/**
 * Where one message's data lies in its file, and what it holds.
 *
 * @param number from 1
 * @param subsets its reports, which for a sounder are footprints
 */
public record Message(int number, int[] descriptors, int subsets, boolean compressed, long dataStart, int dataBytes) {
    /** A bulletin's heading, or a record's marks, may stand before a message. */
    public static final int LONGEST_HEADING = 512;

    private static final int MOST_DESCRIPTORS = 40_000;

    /** The category of a message that holds tables. */
    private static final int TABLES = 11;

    /** The messages of a file that have reports. */
    public static List<Message> all(Region file) throws IOException {
        List<Message> messages = new ArrayList<>();
        int number = 0;
        for (long at = 0; at < file.size(); ) {
            String ahead = new String(file.bytes(at, (int) Math.min(LONGEST_HEADING, file.size() - at)), ISO_8859_1);
            int start = ahead.indexOf("BUFR");
            number++;
            if (start < 0) {
                // Only padding and a bulletin's end may follow the last message.
                if (at + ahead.length() < file.size() || ahead.matches("(?s).*BU?F?")) {
                    throw damaged(number, "it does not start with BUFR");
                }
                break;
            }
            at += start;
            int length = at + 8 > file.size() ? 0 : unsigned(file, at + 4, 3);
            if (length < 8 || at + length > file.size()) {
                throw damaged(number, "the file ends within it");
            }
            Limit.FOOTPRINTS.check(number);
            Optional.of(read(
                            file,
                            at,
                            length,
                            number,
                            messages.isEmpty() ? new int[0] : messages.get(messages.size() - 1).descriptors))
                    .filter(message -> message.subsets > 0)
                    .ifPresent(messages::add);
            at += length;
        }
        return messages;
    }

    private static Message read(Region file, long start, int length, int number, int[] earlier) throws IOException {
        int edition = unsigned(file, start + 7, 1);
        if (edition != 3 && edition != 4) {
            throw InputException.of("its BUFR edition is {}. Convert it to edition 3 or 4.", edition)
                    .at("message " + number);
        }
        long end = start + length - 4;
        if (!new String(file.bytes(end, 4), ISO_8859_1).equals("7777")) {
            throw damaged(number, "it does not end with 7777");
        }
        long at = start + 8;
        int first = section(file, at, end, 17, number);
        if (unsigned(file, at + (edition == 3 ? 8 : 10), 1) == TABLES) {
            throw InputException.of(
                    "this BUFR starts with NCEP's own tables, and so is in NCEP's local layout. Upload the product in WMO's layout, as NESDIS or EUMETSAT distributes it, or convert this file to IODA.");
        }
        boolean local = (unsigned(file, at + (edition == 3 ? 7 : 9), 1) & 0x80) != 0;
        at += first;
        at += local ? section(file, at, end, 4, number) : 0;
        int third = section(file, at, end, 9, number);
        if (third > 2 * MOST_DESCRIPTORS) {
            throw damaged(number, "it has over " + MOST_DESCRIPTORS + " descriptors");
        }
        ByteBuffer about = ByteBuffer.wrap(file.bytes(at, third));
        int[] descriptors = IntStream.range(0, (third - 7) / 2)
                .map(i -> about.getShort(7 + 2 * i) & 0xffff)
                .map(bits -> (bits >> 14) * 100_000 + ((bits >> 8) & 0x3f) * 1000 + (bits & 0xff))
                .toArray();
        at += third;
        return new Message(
                number,
                Arrays.equals(descriptors, earlier) ? earlier : descriptors,
                about.getShort(4) & 0xffff,
                (about.get(6) & 0x40) != 0,
                at + 4,
                section(file, at, end, 4, number) - 4);
    }

    /** The length of the section that starts somewhere. */
    private static int section(Region file, long at, long end, int shortest, int number) throws IOException {
        int length = at + shortest > end ? 0 : unsigned(file, at, 3);
        if (length < shortest || at + length > end) {
            throw damaged(number, "its sections do not fit in it");
        }
        return length;
    }

    private static int unsigned(Region file, long at, int bytes) throws IOException {
        int value = 0;
        for (byte one : file.bytes(at, bytes)) {
            value = (value << 8) | (one & 0xff);
        }
        return value;
    }

    static InputException damaged(int number, String why) {
        return InputException.of("the BUFR is cut short or damaged: {}. Fetch the file again, in binary mode.", why)
                .at("message " + number);
    }

    /** Its data, with room to read whole words at the end. */
    public ByteBuffer data(Region file) throws IOException {
        return ByteBuffer.wrap(Arrays.copyOf(file.bytes(dataStart, dataBytes), dataBytes + Long.BYTES));
    }
}
