package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A text file's characters.
 *
 * @param guess the name of the code page if nothing marked it; otherwise blank
 */
public record Decoded(String text, String guess) {
    private static final String WESTERN = "Windows-1252";
    /** What the decoder puts for bytes that are not UTF-8. */
    private static final int BROKEN = 0xfffd;

    /** By byte-order mark, then as UTF-16 or UTF-8, then in the code page that the bytes suggest. */
    public static Decoded of(byte[] bytes) {
        int[] zeros = new int[2];
        int sample = Math.min(bytes.length, 4096);
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
        if (zeros[0] > sample / 5 && zeros[1] > sample / 3 && mark == 0xfffe) {
            return marked(new String(bytes, Charset.forName("UTF-32LE")));
        }
        if (mark == 0xfffe || (mark != 0xfeff && zeros[1] > sample / 4)) {
            return marked(new String(bytes, StandardCharsets.UTF_16LE));
        }
        if (mark == 0xfeff || zeros[0] > sample / 4) {
            return marked(new String(bytes, StandardCharsets.UTF_16BE));
        }
        String utf8 = new String(bytes, UTF_8);
        // A stray byte among good UTF-8 spoils only its own character.
        if (utf8.indexOf(BROKEN) < 0
                || 4 * utf8.chars().filter(c -> c == BROKEN).count()
                        < utf8.chars().filter(c -> c > 127).count()) {
            return marked(utf8);
        }
        String page = codePage(bytes);
        return strictly(bytes, Charset.forName(page))
                .map(text -> new Decoded(text, page.replace("GB18030", "GBK")))
                .orElseGet(() -> new Decoded(new String(bytes, Charset.forName(WESTERN)), WESTERN));
    }

    private static Decoded marked(String text) {
        return new Decoded(text.replace("\uFEFF", ""), "");
    }

    private static Optional<String> strictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /**
     * A Western accent or degree sign is a high byte on its own. In pairs of high bytes, common Chinese characters start in
     * the middle of the range, small Cyrillic letters at its top, and Japanese at its bottom.
     */
    private static String codePage(byte[] bytes) {
        List<String> pages = List.of(WESTERN, "GB18030", "Windows-1251", "Windows-31J");
        int[] votes = new int[pages.size()];
        for (int i = 0; i < bytes.length; i += bytes[i] < 0 ? 2 : 1) {
            int lead = bytes[i] & 0xff;
            boolean pair = i + 1 < bytes.length && bytes[i + 1] < 0;
            if (lead > 127) {
                votes[lead == 0x82 || lead == 0x83 || (pair && lead < 0xa0) ? 3 : !pair ? 0 : lead < 0xe0 ? 1 : 2]++;
            }
        }
        return pages.get(IntStream.range(0, votes.length)
                .reduce((a, b) -> votes[b] > votes[a] ? b : a)
                .orElseThrow());
    }
}
