package radcal.core.format.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.table.Decoded;

/** A file whose format is being sought. What one probe has read or opened serves the others, and then the reader. */
public final class Candidate implements AutoCloseable {
    /** Enough for a table's header under 200 lines of titles and comments. */
    private static final int HEAD_BYTES = 1 << 15;

    private final InputFile file;
    private final InputFile.Kind kind;
    private final Function<List<String>, List<InputFile>> beside;
    private final byte[] head;
    private final List<Runnable> closers = new ArrayList<>();
    private @Nullable ArrayFile arrays;
    private @Nullable List<String> lines;

    /** With {@code beside} giving the files of some names that lie beside this one. */
    public Candidate(InputFile file, Function<List<String>, List<InputFile>> beside) {
        this.file = file;
        this.beside = beside;
        kind = file.kind();
        head = kind == InputFile.Kind.OTHER ? file.head(HEAD_BYTES) : new byte[0];
    }

    /** A file that is open already. */
    public Candidate(ArrayFile open) {
        this(open.source(), names -> List.of());
        arrays = open;
    }

    public InputFile file() {
        return file;
    }

    public boolean is(InputFile.Kind other) {
        return kind == other;
    }

    public boolean isArray() {
        return is(InputFile.Kind.HDF5) || is(InputFile.Kind.CLASSIC);
    }

    /** Whether the file's name matches a pattern in any letter case, with or without the ending of gzip. */
    public boolean named(String pattern) {
        return file.name().matches("(?is)(" + pattern + ")(\\.gz)?");
    }

    /** Whether some bytes, given as characters, stand at an offset of a file that is of no {@link InputFile.Kind}. */
    public boolean hasAt(int offset, String signature) {
        return head.length >= offset + signature.length()
                && new String(head, offset, signature.length(), ISO_8859_1).equals(signature);
    }

    /** Whether a pattern of bytes, given as characters, occurs near the start of a file that is of no {@link InputFile.Kind}. */
    public boolean startsWithin(int bytes, String pattern) {
        return Pattern.compile(pattern)
                .matcher(new String(head, 0, Math.min(bytes, head.length), ISO_8859_1))
                .find();
    }

    /** Whether this may be a table: text, or a workbook. */
    public boolean isTable() {
        return is(InputFile.Kind.ZIP) ? file.isWorkbook() : !lines().isEmpty();
    }

    /** Whether one of a text's first lines has all of some words, whatever their case and the gaps within them. */
    public boolean hasColumns(String... names) {
        return lines().stream()
                .anyMatch(line -> Stream.of(names).allMatch(name -> line.contains(name.replace("_", ""))));
    }

    private List<String> lines() {
        if (lines == null) {
            String text = Decoded.of(head).text();
            lines = text.indexOf('\0') >= 0
                    ? List.of()
                    : text.toLowerCase(Locale.ROOT)
                            .replace("_", "")
                            .replace(" ", "")
                            .lines()
                            .toList();
        }
        return lines;
    }

    /** Whether this is netCDF or HDF5 that passes a test. */
    public boolean arrays(Predicate<ArrayFile> test) {
        return isArray() && test.test(arrays());
    }

    /** The file as netCDF or HDF5, open until this closes. */
    public ArrayFile arrays() {
        return arrays(() -> file);
    }

    /** The same for a file that a reader first turns into netCDF. */
    public ArrayFile arrays(Supplier<InputFile> converted) {
        if (arrays == null) {
            arrays = ArrayFile.open(converted.get());
        }
        return arrays;
    }

    /** Has something that a reader opened closed with this file. */
    public void onClose(Runnable closer) {
        closers.add(closer);
    }

    /** The files of some names beside this one. Where one has not arrived, the run waits. */
    public List<InputFile> beside(List<String> names) {
        return beside.apply(names);
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
        if (arrays != null) {
            arrays.close();
        }
    }
}
