package radcal.core.format.content;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;

/**
 * A file format. Probing is apart from reading, so that a file can be called by its name wherever it was uploaded.
 *
 * @param name as the table of formats in the manual has it
 * @param probe looks at no more than the file's start, or the names of its variables
 * @param companions the names of the files that must lie beside a file of some name
 */
public record Format<T>(
        String name,
        Content<T> content,
        Function<Candidate, Answer> probe,
        Function<Candidate, T> reader,
        Function<String, List<String>> companions) {

    /** A format whose files stand alone. */
    public static <T> Format<T> of(
            String name, Content<T> content, Function<Candidate, Answer> probe, Function<Candidate, T> reader) {
        return new Format<>(name, content, probe, reader, unused -> List.of());
    }

    /** A layout of netCDF or HDF5. */
    public static Format<ArrayFile> ofArrays(String name, Content<ArrayFile> content, Predicate<ArrayFile> probe) {
        return of(name, content, file -> Answer.of(file.arrays(probe)), Candidate::arrays);
    }

    /** A format that no function takes, with what to do about that. */
    public static Format<InputFile> foreign(String name, Predicate<Candidate> probe, String remedy) {
        return of(name, new Content<>(name, List.of(), remedy), file -> Answer.of(probe.test(file)), Candidate::file);
    }

    /** This format, but not for the files that pass a test. */
    public Format<T> unless(Predicate<Candidate> other) {
        return new Format<>(
                name, content, file -> other.test(file) ? Answer.of(false) : probe.apply(file), reader, companions);
    }
}
