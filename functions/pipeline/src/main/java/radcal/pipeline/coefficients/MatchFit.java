package radcal.pipeline.coefficients;

import java.util.Optional;
import radcal.core.matchup.SpectralMatch;
import radcal.pipeline.document.Inline;

/** A band's spectral matching, fitted to the user's spectra, if there are any. It replaces the profile's. */
public record MatchFit(@Inline Optional<SpectralMatch> match) {
    public static Kind<MatchFit> kind(String band) {
        return new Kind<>("spectral-match-" + band, MatchFit.class);
    }
}
