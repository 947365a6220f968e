package radcal.pipeline.coefficients;

import java.util.Optional;
import radcal.core.matchup.SpectralMatch;

/** A band's spectral matching with one reference, fitted to the user's spectra, if there are any. It replaces the profile's. */
public record MatchFit(
        Optional<Double> slope, Optional<Double> offset, Optional<Double> uncertaintyK, Optional<String> reference) {
    public static MatchFit of(SpectralMatch match, String reference) {
        return new MatchFit(
                Optional.of(match.slope()),
                Optional.of(match.offset()),
                Optional.of(match.uncertaintyK()),
                Optional.of(reference));
    }

    public Optional<SpectralMatch> match() {
        return slope.map(found -> new SpectralMatch(found, offset.orElse(Double.NaN), uncertaintyK.orElse(Double.NaN)));
    }

    public static Kind<MatchFit> kind(String band) {
        return new Kind<>("spectral-match-" + band, MatchFit.class);
    }
}
