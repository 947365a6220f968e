package radcal.pipeline.engine;

import java.util.Map;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.interferogram.GranuleReader;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.profile.InterferometerProfile;

/** What lab and orbit read: a granule with the settings of its band. */
public record Interferograms(
        String band, InterferometerProfile.SpectralBand profile, Granule granule, Settings settings) {
    public static Interferograms read(Run run, ArrayFile file) {
        InterferometerProfile instrument = run.profile().interferometer();
        String stated = GranuleReader.band(file);
        Map.Entry<String, InterferometerProfile.SpectralBand> named = instrument.bands().entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(stated))
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "the attribute band is {}, and the profile has {}. Correct it, or add the band to the profile.",
                        Text.quote(stated),
                        instrument.bands().keySet()));
        InterferometerProfile.SpectralBand band = named.getValue();
        Granule granule = GranuleReader.read(
                file, band.curve(), instrument.laserWavelengthUm(), instrument.modulationEfficiency());
        if (!file.has("emissivity") && band.emissivity()[0] == 1) {
            run.warn("Neither the file nor the profile gives the blackbody's emissivity, so it is taken as 1.");
        }
        Map<String, String> defaults = GranuleReader.defaults(file);
        defaults.forEach((name, assumed) -> run.warn("The file has no {}, so {}.", name, assumed));
        run.figure("defaults", defaults);
        GranuleReader.doubts(granule).forEach(doubt -> run.warn("{}", doubt));
        InterferometerProfile.OrbitSettings orbit = run.profile().orbit();
        run.figure("band", stated);
        return new Interferograms(
                stated,
                band,
                granule,
                new Settings(
                        ChannelGrid.between(band.wideCm()[0], band.wideCm()[1], instrument.stepCm()),
                        ChannelGrid.between(band.validCm()[0], band.validCm()[1], instrument.stepCm()),
                        Mode.of(orbit.mode()),
                        orbit.sigma(),
                        orbit.windowS(),
                        orbit.largestSlip(),
                        orbit.imaginaryLimit(),
                        instrument.blackbodyUncertaintyK(),
                        instrument.emissivityUncertainty(),
                        orbit.dcUncertainty(),
                        run.profile().lab().responseAboveK(),
                        instrument.plainTransform(),
                        instrument.freeRunning(),
                        Polarity.of(instrument.polarity())));
    }

    /** The kind of this band's coefficients. */
    public String kind() {
        return "nonlinearity-" + band;
    }
}
