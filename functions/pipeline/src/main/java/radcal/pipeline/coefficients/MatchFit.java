package radcal.pipeline.coefficients;

import java.util.Optional;
import radcal.core.matchup.SpectralMatch;

/** A band's spectral matching, fitted to the user's spectra, if there are any. It replaces the profile's. */
public record MatchFit(Optional<Double> slope, Optional<Double> offset, Optional<Double> uncertaintyK) {
    public static MatchFit of(Optional<SpectralMatch> match) {
        return new MatchFit(
                match.map(SpectralMatch::slope),
                match.map(SpectralMatch::offset),
                match.map(SpectralMatch::uncertaintyK));
    }

    public Optional<SpectralMatch> match() {
        return slope.map(found -> new SpectralMatch(found, offset.orElse(Double.NaN), uncertaintyK.orElse(Double.NaN)));
    }

    public static Kind<MatchFit> kind(String band) {
        return new Kind<>("spectral-match-" + band, MatchFit.class);
    }
}
