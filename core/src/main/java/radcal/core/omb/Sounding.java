package radcal.core.omb;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import radcal.core.InputException;

/**
 * A sounder's granule.
 *
 * @param layout the name of the format that it came in
 * @param background the simulated spectra, where the same file has them
 * @param notes what the reader had to assume
 * @param flagged what each quality flag removed, by its name in the file
 * @param variables the variable that served for each role, where a format has a choice
 */
public record Sounding(
        String layout,
        Footprints footprints,
        Spectra observed,
        Optional<Spectra> background,
        List<String> notes,
        SortedMap<String, Sounding.Removed> flagged,
        SortedMap<String, String> variables) {
    /** So many values were removed, in so many footprints. */
    public record Removed(int footprints, long values) {}

    /** Refuses a granule in which every observed value is missing, with what removed them. */
    public void requireValues() {
        float[] row = new float[observed.wavenumbers().length];
        for (int f = 0; f < footprints.count(); f++) {
            observed.rows().read(f, row);
            if (IntStream.range(0, row.length).anyMatch(k -> !Float.isNaN(row[k]))) {
                return;
            }
        }
        List<String> flags =
                notes.stream().filter(note -> note.startsWith("The flag ")).toList();
        throw InputException.of(
                "no value is usable. {} Upload a granule with data.",
                flags.isEmpty() ? "Each is a fill value, or lies outside the valid range." : String.join(" ", flags));
    }
}
