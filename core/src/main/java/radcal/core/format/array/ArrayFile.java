package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Region;

/** A netCDF or HDF5 file, told apart by content. Variables are found by path, in any letter case. */
public abstract sealed class ArrayFile implements AutoCloseable permits ClassicFile, Hdf5File {
    final InputFile file;
    final Attributes attributes = new Attributes();
    final Map<String, Supplier<Variable.Stored>> variables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    /** The variables that hold no numbers, as text. */
    final Map<String, Supplier<List<String>>> texts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    final Region region;

    ArrayFile(InputFile file) throws IOException {
        this.file = file;
        region = file.region();
    }

    public static ArrayFile open(InputFile file) {
        return file.reading(() -> {
            Limit.FILE_BYTES.check((double) file.size());
            ArrayFile opened =
                    switch (file.kind()) {
                        case HDF5 -> new Hdf5File(file);
                        case CLASSIC -> new ClassicFile(file);
                        default -> throw notAnArray(file);
                    };
            boolean indexed = false;
            try {
                opened.index();
                indexed = true;
                file.inventory()
                        .format(opened instanceof Hdf5File ? "netCDF-4 or HDF5" : "classic netCDF", opened.names());
                return opened;
            } finally {
                if (!indexed) {
                    opened.close();
                }
            }
        });
    }

    /** The refusal of a file that should be netCDF or HDF5, and is not. */
    public static InputException notAnArray(InputFile file) {
        return InputException.of("{}", describe(file)).in(file.name());
    }

    private static String describe(InputFile file) {
        String head = new String(file.head(16), ISO_8859_1);
        if (head.isEmpty()) {
            return "the file is empty. Upload it again.";
        }
        if (head.startsWith("MATLAB 5")) {
            return "this MATLAB file is older than version 7.3. Save it with save(..., '-v7.3').";
        }
        return "the file is not netCDF or HDF5: it starts with " + Text.quote(head)
                + ". Save it in one of those formats; tables belong under in/ebb/ or in/matchup/.";
    }

    /** Reads the names of the variables and attributes. */
    abstract void index() throws IOException;

    public InputFile source() {
        return file;
    }

    public Attributes attributes() {
        return attributes;
    }

    /** The paths of all variables. */
    public List<String> names() {
        return List.copyOf(variables.keySet());
    }

    /** Whether any of the paths is a variable. */
    public boolean has(String... paths) {
        for (String path : paths) {
            if (variables.containsKey(path)) {
                return true;
            }
        }
        return false;
    }

    /** The first of the paths that is a variable. */
    public Optional<Variable> find(String... paths) {
        for (String path : paths) {
            Supplier<Variable.Stored> found = variables.get(path);
            if (found != null) {
                return Optional.of(new Variable(found.get()).noted());
            }
        }
        return Optional.empty();
    }

    Variable.Stored stored(String path) {
        return requireNonNull(variables.get(path)).get();
    }

    /** The same for measured values, of which those are missing that the file's own CF flags mark as bad. */
    public Variable measured(String... paths) {
        Variable variable = require(paths);
        return file.reading(() -> variable.without(Flag.of(this, Declared.of(stored(variable.name())))));
    }

    /** The first of the paths, of which one must be a variable. */
    public Variable require(String... paths) {
        return find(paths)
                .orElseThrow(() -> fault(
                        "the variable {} is missing; the file has {}. Add it and upload again.",
                        String.join(" or ", paths),
                        names()));
    }

    /** A fault of this file, for its reader to throw. */
    public InputException fault(String pattern, Object... arguments) {
        return InputException.of(pattern, arguments).in(file.name());
    }

    @Override
    public void close() {
        region.close();
    }
}
