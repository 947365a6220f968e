package radcal.pipeline.document;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

/** A stored document that is cut, garbled or gone. Trying again does not help, and other instruments are not concerned. */
public final class Damaged extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    private Damaged(String key, String how) {
        super(new IOException(key + " is " + how + ". Run radcal rebuild, which makes it again from the uploads."));
    }

    public static Damaged missing(String key) {
        return new Damaged(key, "missing, though it was stored before");
    }

    public static Damaged garbled(String key) {
        return new Damaged(key, "damaged: it is cut short, or not as radcal wrote it");
    }

    /** Decodes what is stored under a key, from memory. A format from a later release is no damage. */
    public static <T> T unless(String key, Supplier<T> decode) {
        try {
            return decode.get();
        } catch (Damaged | Json.LaterFormat e) {
            throw e;
        } catch (RuntimeException e) {
            Damaged damaged = garbled(key);
            damaged.addSuppressed(e);
            throw damaged;
        }
    }
}
