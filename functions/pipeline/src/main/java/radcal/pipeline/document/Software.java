package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** This build. */
public final class Software {
    /** The name and version that every record and product carries. */
    public static final String VERSION = "radcal " + resource("version.txt").strip();

    private Software() {}

    /** A text resource, by a path relative to {@code radcal/pipeline} or from the root. */
    public static String resource(String name) {
        try (InputStream in = requireNonNull(
                Software.class.getResourceAsStream(name.startsWith("/") ? name : "/radcal/pipeline/" + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
