package radcal.core.format.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * A text file's characters.
 *
 * @param guess the name of the code page if it is none of Unicode's; otherwise blank
 */
public record Decoded(String text, String guess) {
    public static Decoded of(byte[] bytes) {
        try {
            String name = Objects.requireNonNullElse(
                    UniversalDetector.detectCharset(new ByteArrayInputStream(bytes)), "UTF-8");
            return new Decoded(
                    new String(bytes, name).replace("\uFEFF", ""), name.matches("UTF-.*|US-ASCII") ? "" : name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
