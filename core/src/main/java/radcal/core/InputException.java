package radcal.core;

import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message names the file, the place, the cause and the remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final String file;
    private final String place;
    private final String reason;

    private InputException(String file, String place, String reason, @Nullable Throwable cause) {
        super(compose(file, place, reason), cause);
        this.file = file;
        this.place = place;
        this.reason = reason;
    }

    /** A fault of the input as a whole; the arguments are formatted as by {@link Text#of}. */
    public static InputException of(String pattern, Object... arguments) {
        return new InputException("", "", Text.of(pattern, arguments), null);
    }

    /** The same fault at a place such as "line 14", unless it has a place already. */
    public InputException at(String where) {
        return place.isEmpty() && file.isEmpty() ? new InputException(file, where, reason, getCause()) : this;
    }

    /** The same fault in a named file, unless it names one already. */
    public InputException in(String name) {
        return file.isEmpty() ? new InputException(name, place, reason, getCause()) : this;
    }

    /** The same fault with what revealed it. */
    public InputException because(Throwable cause) {
        return new InputException(file, place, reason, cause);
    }

    /** The file that is at fault; blank if none is named. */
    public String file() {
        return file;
    }

    private static String compose(String file, String place, String reason) {
        String where = file.isEmpty() || place.isEmpty() ? file + place : file + ", " + place;
        return where.isEmpty() ? reason : where + ": " + reason;
    }
}
