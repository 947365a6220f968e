package radcal.core.omb;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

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

    /** Without flags or a choice of variables. */
    public Sounding(
            String layout, Footprints footprints, Spectra observed, Optional<Spectra> background, List<String> notes) {
        this(layout, footprints, observed, background, notes, new TreeMap<>(), new TreeMap<>());
    }
}
