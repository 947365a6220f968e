package radcal.core.format.content;

import java.util.List;
import radcal.core.InputException;
import radcal.core.format.InputFile;

/** An open file with its format. */
public record Recognised(Candidate candidate, Format<?> format) implements AutoCloseable {
    public boolean holds(Content<?> content) {
        return format.content().equals(content);
    }

    /** Reads the file, which must {@link #holds hold} that content. */
    @SuppressWarnings("unchecked") // A format's reader gives the type of its content.
    public <T> T read(Content<T> content) {
        if (!holds(content)) {
            throw InputException.of("this is {}, where {} are expected.", format.name(), content.name())
                    .in(candidate.file().name());
        }
        return candidate.file().reading(() -> (T) format.reader().apply(candidate));
    }

    /** The files that the format needs beside this one. */
    public List<InputFile> companions() {
        String name = candidate.file().name();
        return candidate.beside(format.companions().apply(name).stream()
                .map(companion -> companion.substring(companion.lastIndexOf('/') + 1))
                .toList());
    }

    @Override
    public void close() {
        candidate.close();
    }
}
