package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * A text file's characters.
 *
 * @param guess the name of the code page if nothing marked it; otherwise blank
 */
public record Decoded(String text, String guess) {
    /** By byte-order mark, then as UTF-16, UTF-8, GBK and Windows-1252, whichever the bytes fit first. */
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
        return strictly(bytes, UTF_8)
                .map(Decoded::marked)
                .or(() -> looksChinese(bytes)
                        ? strictly(bytes, Charset.forName("GB18030")).map(text -> new Decoded(text, "GBK"))
                        : Optional.empty())
                .orElseGet(() -> new Decoded(new String(bytes, Charset.forName("windows-1252")), "Windows-1252"));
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

    /** Common Chinese characters are two high bytes, where a Western accent or degree sign stands alone. */
    private static boolean looksChinese(byte[] bytes) {
        int balance = 0;
        for (int i = 0; i < bytes.length; i += bytes[i] < 0 ? 2 : 1) {
            if (bytes[i] < 0) {
                balance += i + 1 < bytes.length && bytes[i + 1] < 0 ? 1 : -1;
            }
        }
        return balance > 0;
    }
}
