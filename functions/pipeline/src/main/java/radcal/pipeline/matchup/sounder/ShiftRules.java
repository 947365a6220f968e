package radcal.pipeline.matchup.sounder;

import java.util.LinkedHashMap;
import java.util.Map;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;

/** Imports and compares a spectral scale. */
public final class ShiftRules implements KindRules<SpectralScale> {
    /** Beyond this, the laser's wavelength in the files is wrong, and is the thing to correct. */
    private static final double LARGEST_PPM = 1000;

    /** The RMS change of a clear scene's unapodised long-wave spectrum for one ppm, as a rule of thumb. */
    private static final double KELVIN_PER_PPM = 0.015;

    @Override
    public Kind<SpectralScale> kind() {
        return SpectralScale.KIND;
    }

    @Override
    public SpectralScale read(Run run, Tree json) {
        SpectralScale given = json.asUsers(SpectralScale.class);
        if (given.bands().isEmpty()) {
            throw InputException.of(
                    "there are no bands. Give a list such as \"bands\": [{\"from_cm\": 680, \"to_cm\": 1130, \"ppm\": 20}].");
        }
        for (SpectralScale.Band band : given.bands()) {
            KindRules.within("from_cm", band.fromCm(), 10, 20_000);
            KindRules.within("to_cm", band.toCm(), band.fromCm(), 20_000);
            KindRules.within("ppm", band.ppm(), -LARGEST_PPM, LARGEST_PPM);
            band.fovPpm().values().forEach(ppm -> KindRules.within("fov_ppm", ppm, -LARGEST_PPM, LARGEST_PPM));
        }
        return given;
    }

    @Override
    public Map<String, Double> changeK(Run run, SpectralScale from, SpectralScale to) {
        Map<String, Double> changes = new LinkedHashMap<>();
        for (SpectralScale.Band band : to.bands()) {
            from.within(new double[] {band.fromCm(), band.toCm()})
                    .ifPresent(old -> changes.put(
                            Text.of(
                                    "{} to {} cm⁻¹, roughly, as the RMS over a clear scene's channels",
                                    band.fromCm(),
                                    band.toCm()),
                            KELVIN_PER_PPM * Math.abs(band.ppm() - old.ppm())));
        }
        return changes;
    }
}
