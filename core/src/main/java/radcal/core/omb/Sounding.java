package radcal.core.omb;

import java.util.List;
import java.util.Optional;

/**
 * A sounder's granule.
 *
 * @param layout the name of the format that it came in
 * @param background the simulated spectra, where the same file has them
 * @param notes what the reader had to assume
 */
public record Sounding(
        String layout, Footprints footprints, Spectra observed, Optional<Spectra> background, List<String> notes) {}
