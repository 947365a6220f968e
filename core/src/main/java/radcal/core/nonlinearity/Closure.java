package radcal.core.nonlinearity;

import java.util.Optional;

/**
 * The proof of a detector's coefficients: what remains when a campaign's own sources are calibrated with them. Each figure is the
 * RMS over the sources, in kelvin, of the mean error over the band.
 *
 * @param paperMu from the paper's fit of the counts at zero path difference, which a filter behind the detector makes too low
 * @param inBand whether the coefficients come from the fit inside the band instead, because that closes better
 * @param cubic the terms that serve in place of μ, where the sources show a cubic one
 * @param kelvin with the coefficients that serve
 * @param paperKelvin with the paper's μ
 * @param uncorrectedKelvin with none
 * @param bySourceKelvin calibrated less stated temperature of each source, over {@link Lab.Result#kelvins}
 * @param fromArtefacts whether the coefficients come from the artefacts outside the band, because the sources are in doubt
 * @param inBandMu of the best fit to the sources
 * @param artefactMu of the artefacts; NaN where there are none
 */
public record Closure(
        Mu paperMu,
        boolean inBand,
        Optional<Terms> cubic,
        double kelvin,
        double paperKelvin,
        double uncorrectedKelvin,
        double[] bySourceKelvin,
        boolean fromArtefacts,
        double inBandMu,
        double artefactMu) {}
